package neon

import (
	"fmt"
	"math/bits"
)

// transfer is a load or a store of a vector register's first bytes, at a base plus an offset.
type transfer struct {
	name, register string
	size           int
	bits           uint32
}

var (
	loadWord    = transfer{"ldr", "s", 4, 0xbd400000}
	loadPair    = transfer{"ldr", "d", 8, 0xfd400000}
	loadVector  = transfer{"ldr", "q", 16, 0x3dc00000}
	storeVector = transfer{"str", "q", 16, 0x3d800000}
)

func (c *code) transfer(t transfer, v vector, at address) {
	at = c.reach(at, t.size)
	place := at.base.x()
	if at.offset != 0 {
		place += fmt.Sprint(", #", at.offset)
	}
	c.word(t.bits|fields(v, at.base, none)|uint32(at.offset/t.size)<<10, "%s %s%d, [%s]", t.name, t.register, v, place)
}

// loadElement reads one of an array's elements, which have the transfer's size. The index has 32 bits.
func (c *code) loadElement(t transfer, out vector, array, index general) {
	const toIndexed = 0x01205800 // the bits in which that form differs from the one with an offset
	c.word(t.bits^toIndexed|fields(out, array, index), "%s %s%d, [%s, %s, uxtw #%d]",
		t.name, t.register, out, array.x(), index.w(), bits.TrailingZeros(uint(t.size)))
}

// storeAt writes a vector some bytes past base.
func (c *code) storeAt(v vector, base, bytes general) {
	c.word(0x3ca06800|fields(v, base, bytes), "str q%d, [%s, %s]", v, base.x(), bytes.x())
}

// exactly puts an address in a register, for the loads that take no offset.
func (c *code) exactly(a address) general { return c.add(addressTemp, a.base, a.offset) }

func (c *code) loadBroadcast(out vector, from address) {
	base := c.exactly(from)
	c.word(0x4d40c800|fields(out, base, none), "ld1r { v%d.4s }, [%s]", out, base.x())
}

func (c *code) loadFirstFour(from general) {
	c.word(0x4c402000|fields(none, from, none), "ld1 %s, [%s]", firstFour, from.x())
}

// twoVectors loads or stores 32 bytes, less than a kilobyte past a base.
func (c *code) twoVectors(load bool, first, second vector, at address) {
	name, bits, place := "stp", uint32(0xad000000), at.base.x()
	if load {
		name, bits = "ldp", 0xad400000
	}
	if at.offset != 0 {
		place += fmt.Sprint(", #", at.offset)
	}
	bits |= fields(first, at.base, none) | uint32(second)<<10 | uint32(at.offset/vectorBytes)<<15
	c.word(bits, "%s q%d, q%d, [%s]", name, first, second, place)
}
