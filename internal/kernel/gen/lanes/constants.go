package lanes

import (
	"fmt"
	"math/bits"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// Constants are the read-only data of one assembly file, each written out on first use.
type Constants map[string]operand.Mem

func (c Constants) table(name string, length int, entry func(i int) operand.Constant) operand.Mem {
	if _, ok := c[name]; !ok {
		c[name] = build.GLOBL(name, build.RODATA|build.NOPTR)
		for i := range length {
			value := entry(i)
			build.DATA(i*value.Bytes(), value)
		}
	}
	return c[name]
}

// Word is the address of a 32-bit constant.
func (c Constants) Word(value uint32) operand.Mem {
	return c.table(fmt.Sprintf("word%08x", value), 1, func(int) operand.Constant { return operand.U32(value) })
}

// repeated is the address of a constant in each of width lanes.
func (c Constants) repeated(value uint32, width int) operand.Mem {
	return c.table(fmt.Sprintf("word%08xtimes%d", value, width), width/2, func(int) operand.Constant {
		return operand.U64(uint64(value)<<32 | uint64(value))
	})
}

// sequence is first, first+step, and so on, for 16 lanes.
func (c Constants) sequence(first, step int) operand.Mem {
	return c.table(fmt.Sprintf("from%dby%d", first, step), 16, func(i int) operand.Constant {
		return operand.U32(first + i*step)
	})
}

// threeWords is the AVX2 mask that loads 12 bytes.
func (c Constants) threeWords() operand.Mem {
	return c.table("threeWords", 4, func(i int) operand.Constant {
		return operand.U32([]uint32{1 << 31, 1 << 31, 1 << 31, 0}[i])
	})
}

// setLanes lists, for each 8-bit mask, the numbers of its set bits, one to a byte.
func (c Constants) setLanes() operand.Mem {
	return c.table("setLanes", 256, func(mask int) operand.Constant {
		var packed uint64
		for lane := 7; lane >= 0; lane-- {
			if mask>>lane&1 != 0 {
				packed = packed<<8 | uint64(lane)
			}
		}
		return operand.U64(packed)
	})
}

// runningCounts lists, for each 8-bit mask, how many bits are set up to each lane, one to a byte.
func (c Constants) runningCounts() operand.Mem {
	return c.table("runningCounts", 256, func(mask int) operand.Constant {
		var packed uint64
		for lane := range 8 {
			packed |= uint64(bits.OnesCount(uint(mask&(2<<lane-1)))) << (8 * lane)
		}
		return operand.U64(packed)
	})
}

// lanesUpTo holds, for each of 16 lanes, the mask of it and the lanes before it.
func (c Constants) lanesUpTo() operand.Mem {
	return c.table("lanesUpTo", 16, func(lane int) operand.Constant { return operand.U32(2<<lane - 1) })
}
