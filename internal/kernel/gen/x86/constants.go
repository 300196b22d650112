package x86

import (
	"fmt"
	"math/bits"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// table is the address of read-only data, which is written out on first use.
func (f *File) table(name string, length int, entry func(i int) operand.Constant) operand.Mem {
	if _, ok := f.tables[name]; !ok {
		f.tables[name] = f.StaticGlobal(name)
		f.DataAttributes(build.RODATA | build.NOPTR)
		for i := range length {
			value := entry(i)
			f.AddDatum(i*value.Bytes(), value)
		}
	}
	return f.tables[name]
}

// Word is the address of a 32-bit constant.
func (f *File) Word(value uint32) operand.Mem {
	return f.table(fmt.Sprintf("word%08x", value), 1, func(int) operand.Constant { return operand.U32(value) })
}

// repeated is the address of a constant in each of width lanes.
func (f *File) repeated(value uint32, width int) operand.Mem {
	return f.table(fmt.Sprintf("word%08xtimes%d", value, width), width/2, func(int) operand.Constant {
		return operand.U64(uint64(value)<<32 | uint64(value))
	})
}

// sequence is first, first+step, and so on, for 16 lanes.
func (f *File) sequence(first, step int) operand.Mem {
	return f.table(fmt.Sprintf("from%dby%d", first, step), 16, func(i int) operand.Constant {
		return operand.U32(first + i*step)
	})
}

// threeWords is the AVX2 mask that loads 12 bytes.
func (f *File) threeWords() operand.Mem {
	return f.table("threeWords", 4, func(i int) operand.Constant {
		return operand.U32([]uint32{1 << 31, 1 << 31, 1 << 31, 0}[i])
	})
}

// setLanes lists, for each 8-bit mask, the numbers of its set bits, one to a byte.
func (f *File) setLanes() operand.Mem {
	return f.table("setLanes", 256, func(mask int) operand.Constant {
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
func (f *File) runningCounts() operand.Mem {
	return f.table("runningCounts", 256, func(mask int) operand.Constant {
		var packed uint64
		for lane := range 8 {
			packed |= uint64(bits.OnesCount(uint(mask&(2<<lane-1)))) << (8 * lane)
		}
		return operand.U64(packed)
	})
}

// lanesUpTo holds, for each of 16 lanes, the mask of it and the lanes before it.
func (f *File) lanesUpTo() operand.Mem {
	return f.table("lanesUpTo", 16, func(lane int) operand.Constant { return operand.U32(2<<lane - 1) })
}

// lastThirds keeps those lanes of one register that every third word of two registers fills, and fills the others
// from a third register.
func (f *File) lastThirds(first int) operand.Mem {
	return f.table(fmt.Sprintf("lastThirds%d", first), 16, func(lane int) operand.Constant {
		if word := first + 3*lane; word >= 32 {
			return operand.U32(word - 16)
		}
		return operand.U32(lane)
	})
}
