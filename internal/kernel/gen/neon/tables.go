package neon

import (
	"math/bits"
	"slices"
)

// literal returns the table and the offset at which a vector lies, and adds it if it is new.
func (f *File) literal(value row) (table string, offset int) {
	const name = "literals"
	if !slices.Contains(f.tables[name], value) {
		f.tables[name] = append(f.tables[name], value)
	}
	return name, vectorBytes * slices.Index(f.tables[name], value)
}

func repeated(word uint32) row { return row{word, word, word, word} }

// byMask adds a table with a row for each set of lanes, and returns its name.
func (f *File) byMask(name string, entry func(mask uint) row) string {
	if f.tables[name] == nil {
		for mask := range uint(1 << width) {
			f.tables[name] = append(f.tables[name], entry(mask))
		}
	}
	return name
}

// TBL picks bytes, so to pick word w it takes w·everyByte + firstWord.
const (
	everyByte = 0x04040404
	firstWord = 0x03020100
)

// packings make TBL move the lanes of a mask to the front.
func (f *File) packings() string {
	return f.byMask("packings", func(mask uint) (r row) {
		for lane := 0; mask != 0; lane, mask = lane+1, mask&(mask-1) {
			r[lane] = uint32(bits.TrailingZeros(mask))*everyByte + firstWord
		}
		return r
	})
}

// ranks hold how many bits of a mask are set up to each lane, less one.
func (f *File) ranks() string {
	return f.byMask("ranks", func(mask uint) (r row) {
		for lane := range r {
			r[lane] = uint32(bits.OnesCount(mask&(2<<lane-1)) - 1)
		}
		return r
	})
}

// runSpreads make TBL give each lane the word of its run. A run number rises by at most one from lane to lane, so the
// mask of the lanes whose number is odd says where each run starts.
func (f *File) runSpreads() string {
	return f.byMask("runSpreads", func(odd uint) (r row) {
		starts := (odd ^ odd<<1) &^ 1
		for lane := range r {
			r[lane] = uint32(bits.OnesCount(starts&(2<<lane-1)))*everyByte + firstWord
		}
		return r
	})
}

// liveLanes is a table of 16-bit ones, followed at edge by zeros. From n entries before that, n lanes read as live.
func (f *File) liveLanes() (table string, edge int) {
	const name, ones = "liveLanes", 1<<16 | 1
	f.tables[name] = []row{repeated(ones), repeated(ones), {}, {}}
	return name, 2 * vectorBytes
}
