package neon

import (
	"fmt"
	"strings"
)

// general is a general register. It prints in Go's syntax.
type general uint32

// The first registers hold nothing from one step to the next.
const (
	temp0 general = iota
	temp1
	temp2
	// addressTemp is for an address on its way to a load or a store.
	addressTemp

	stackPointer general = 31
)

// freeGenerals returns the other registers that a function may use. macOS and Windows reserve R18. Go takes R27 for
// its assembler, R28 for the goroutine, R29 for the frame and R30 for the return address.
func freeGenerals() []general {
	return []general{4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 19, 20, 21, 22, 23, 24, 25, 26}
}

func (r general) String() string {
	if r == stackPointer {
		return "RSP"
	}
	return fmt.Sprint("R", uint32(r))
}

// x and w name all of the register and its low half in ARM's syntax.
func (r general) x() string {
	if r == stackPointer {
		return "sp"
	}
	return fmt.Sprint("x", uint32(r))
}

func (r general) w() string { return fmt.Sprint("w", uint32(r)) }

type address struct {
	base   general
	offset int
}

// code is the body of a function being written.
type code struct{ strings.Builder }

// line adds an instruction in Go's syntax.
func (c *code) line(format string, args ...any) { fmt.Fprintf(c, "\t"+format+"\n", args...) }

func (c *code) label(name string) { fmt.Fprintf(c, "\n%s:\n", name) }

// word adds an encoded instruction. Its mnemonic must be as LLVM's disassembler prints it.
func (c *code) word(bits uint32, mnemonic string, args ...any) {
	c.line("WORD $0x%08x // %s", bits, fmt.Sprintf(mnemonic, args...))
}

// immediateLimit bounds the number in an ADD, and a load's offset in units of its size. Go's assembler would take
// a greater one, but builds it in R27.
const immediateLimit = 1 << 12

// add returns a register that holds from + offset: from itself, or else into.
func (c *code) add(into, from general, offset int) general {
	for offset != 0 {
		part := max(offset, 1-immediateLimit)
		if offset >= immediateLimit {
			part = min(offset/immediateLimit, immediateLimit-1) * immediateLimit
		}
		if part > 0 {
			c.line("ADD $%d, %v, %v", part, from, into)
		} else {
			c.line("SUB $%d, %v, %v", -part, from, into)
		}
		from, offset = into, offset-part
	}
	return from
}

// split divides an offset into the part that a load of size bytes can hold, and the rest.
func split(offset, size int) (held, rest int) {
	held = max(offset, 0) % (immediateLimit * size) / size * size
	return held, offset - held
}

// reach returns the same address in a form that a load or a store of size bytes can hold.
func (c *code) reach(a address, size int) address {
	held, rest := split(a.offset, size)
	return address{c.add(addressTemp, a.base, rest), held}
}

// loadGeneral reads size bytes with the given one of Go's moves.
func (c *code) loadGeneral(move string, size int, into general, from address) {
	from = c.reach(from, size)
	c.line("%s %d(%v), %v", move, from.offset, from.base, into)
}
