package main

import (
	"debug/elf"
	"fmt"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
)

const markFunction = "softrender/internal/kernel.traceMark"

type instruction struct {
	text     string // in a form that llvm-mca reads
	isBranch bool
	target   uint64
}

// code is the part of a binary that is traced.
type code struct {
	instructions map[uint64]instruction
	ranges       []string // as qemu's -dfilter takes them
	mark         uint64
}

var (
	kernelFunction = regexp.MustCompile(`^softrender/internal/kernel\.\w+(Portable|NEON\.abi0)$`)
	listingLine    = regexp.MustCompile(`(?m)^ *([0-9a-f]+):\s+(.*)$`)
	destination    = regexp.MustCompile(`0x([0-9a-f]+) <(.*)>`)
	branch         = regexp.MustCompile(`^(b|b\.\w+|bl?r|ret|[ct]bn?z)(\s|$)`)
)

// readKernels disassembles the kernels, and the functions that they call outside Go's runtime.
func readKernels(binary string) (*code, error) {
	file, err := elf.Open(binary)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	symbols, err := file.Symbols()
	if err != nil {
		return nil, err
	}
	c, unread, wanted := &code{instructions: map[uint64]instruction{}}, map[string]elf.Symbol{}, []string{markFunction}
	for _, s := range symbols {
		unread[s.Name] = s
		if kernelFunction.MatchString(s.Name) && elf.ST_TYPE(s.Info) == elf.STT_FUNC {
			wanted = append(wanted, s.Name)
		}
	}
	c.mark = unread[markFunction].Value
	for len(wanted) > 0 {
		var names []string
		for _, name := range wanted {
			if s, found := unread[name]; found && !strings.HasPrefix(name, "runtime.") {
				names, c.ranges = append(names, name), append(c.ranges, fmt.Sprintf("%#x+%#x", s.Value, s.Size))
				delete(unread, name)
			}
		}
		if wanted, err = c.disassemble(binary, names); err != nil {
			return nil, err
		}
	}
	return c, nil
}

func (c *code) disassemble(binary string, functions []string) (called []string, err error) {
	if len(functions) == 0 {
		return nil, nil
	}
	listing, err := output(exec.Command("llvm-objdump-19", "--no-show-raw-insn",
		"--disassemble-symbols="+strings.Join(functions, ","), binary))
	for _, line := range listingLine.FindAllStringSubmatch(listing, -1) {
		address, _ := strconv.ParseUint(line[1], 16, 64)
		text := line[2]
		if strings.HasPrefix(text, "bl\t") {
			// llvm-mca charges 100 cycles for a call, whose instructions the trace holds already.
			called, text = append(called, destination.FindStringSubmatch(text)[2]), "b"+text[2:]
		}
		i := instruction{text: destination.ReplaceAllString(text, "elsewhere"), isBranch: branch.MatchString(text)}
		if to := destination.FindStringSubmatch(text); to != nil {
			i.target, _ = strconv.ParseUint(to[1], 16, 64)
		}
		c.instructions[address] = i
	}
	return called, err
}

// block returns the instructions that qemu ran from start before it went on at next. It runs up to a branch, but
// cuts a block short at the end of a page or when it grows long.
func (c *code) block(start, next uint64) (texts []string) {
	const instructionBytes, pageBytes = 4, 4096
	for at := start; ; at += instructionBytes {
		i, found := c.instructions[at]
		if !found || at > start && at%pageBytes == 0 {
			break
		}
		texts = append(texts, i.text)
		if i.isBranch && i.target == next {
			return texts
		}
		if i.isBranch {
			break
		}
	}
	if ran := (next - start) / instructionBytes; next > start && ran < uint64(len(texts)) {
		return texts[:ran]
	}
	return texts
}
