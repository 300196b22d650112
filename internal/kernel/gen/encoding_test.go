package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// tool returns the path of a program that .ci/run installs, and skips the test without it.
func tool(t *testing.T, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		t.Skip(err)
	}
	return path
}

func run(t *testing.T, command *exec.Cmd) string {
	t.Helper()
	out, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %v\n%s", command, err, out)
	}
	return string(out)
}

func goForARM(args ...string) *exec.Cmd {
	command := exec.Command("go", args...)
	command.Dir, command.Env = "..", append(os.Environ(), "GOOS=linux", "GOARCH=arm64")
	return command
}

var encodedWord = regexp.MustCompile(`WORD \$0x(\w+)(?: // (.*))?`)

// checkEncodings holds the mnemonic beside each word of an assembly file against LLVM's reading of that word.
func checkEncodings(t *testing.T, source []byte) {
	t.Helper()
	words := encodedWord.FindAllStringSubmatch(string(source), -1)
	var input strings.Builder
	for _, word := range words {
		bits, _ := strconv.ParseUint(word[1], 16, 32)
		fmt.Fprintln(&input, bits&255, bits>>8&255, bits>>16&255, bits>>24)
	}
	// With no processor named, LLVM knows only ARMv8.0, which is all that we may use.
	command := exec.Command(tool(t, "llvm-mc-19"), "--disassemble", "-triple=aarch64")
	command.Stdin = strings.NewReader(input.String())
	lines := strings.Split(strings.TrimSpace(run(t, command)), "\n")[1:] // after ".text"
	if len(words) == 0 || len(lines) != len(words) {
		t.Fatalf("%d words gave %d lines", len(words), len(lines))
	}
	for i, word := range words {
		if got := strings.Join(strings.Fields(lines[i]), " "); got != word[2] {
			t.Fatalf("0x%s is %q, not %q", word[1], got, word[2])
		}
	}
}

func TestEveryWordIsItsMnemonic(t *testing.T) {
	for name, source := range outputs() {
		if strings.HasSuffix(name, "_arm64.s") {
			t.Run(name, func(t *testing.T) {
				text, err := source()
				if err != nil {
					t.Fatal(err)
				}
				checkEncodings(t, text)
			})
		}
	}
}

var (
	ourFunction = regexp.MustCompile(`kernel\.(\w+NEON|copyRowsUnchecked|prefetch)\.abi0$`)
	forbidden   = regexp.MustCompile(`\b([xw](18|27|28|29|30)|fn?m(l[as]|add|sub))\b`)
	// frameKeeping is how Go's own prologues and epilogues use the reserved registers.
	frameKeeping = regexp.MustCompile(`\[x28, #0x10\]|(ld|st)u?[rp]\s+x(29|30), .*\[(sp|x20)|x29, sp, #|mov\s+x3, x30`)
)

// checkLinked reads the linked code, since Go's assembler may turn one instruction into several that use R27.
func checkLinked(t *testing.T, binary string) {
	t.Helper()
	objdump := tool(t, "llvm-objdump-19")
	var symbols []string
	for line := range strings.Lines(run(t, exec.Command(objdump, "--syms", binary))) {
		if fields := strings.Fields(line); ourFunction.MatchString(strings.TrimSpace(line)) {
			symbols = append(symbols, fields[len(fields)-1])
		}
	}
	if len(symbols) == 0 {
		t.Fatal("found no assembly")
	}
	listing := run(t, exec.Command(objdump, "--disassemble-symbols="+strings.Join(symbols, ","), binary))
	for line := range strings.Lines(listing) {
		if forbidden.MatchString(line) && !frameKeeping.MatchString(line) {
			t.Error(line)
		}
	}
}

func TestNoReservedRegisterOrFusedInstruction(t *testing.T) {
	tool(t, "llvm-objdump-19")
	binary := filepath.Join(t.TempDir(), "kernel.test")
	run(t, goForARM("test", "-c", "-o", binary))
	checkLinked(t, binary)
}
