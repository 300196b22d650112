package imagefile

import "encoding/binary"

const adlerModulus = 65521

// adler is the Adler-32 state of a run of bytes, in a form in which runs can be joined.
// The zero value is that of no bytes. It holds some megabytes before it must be reduced.
type adler struct {
	// sum adds the bytes; weighted counts the last byte once, the one before it twice, and so on.
	length, sum, weighted uint64
}

func adlerOf(data []byte) adler {
	// A product's top 16 bits add up the four 16-bit lanes, each times a weight.
	const evenBytes, ones, evenWeights, oddWeights = 0x00ff00ff_00ff00ff, 0x00010001_00010001, 0x00080006_00040002, 0x00070005_00030001
	a := adlerOfVectors(data)
	data, a.length = data[a.length:], uint64(len(data))
	for ; len(data) >= 8; data = data[8:] {
		word := binary.LittleEndian.Uint64(data)
		even, odd := word&evenBytes, word>>8&evenBytes
		a.weighted += 8*a.sum + (even*evenWeights+odd*oddWeights)>>48
		a.sum += (even + odd) * ones >> 48
	}
	for _, b := range data {
		a.sum += uint64(b)
		a.weighted += a.sum
	}
	return a
}

func (a adler) followedBy(b adler) adler {
	return adler{a.length + b.length, a.sum + b.sum, a.weighted + a.sum*b.length + b.weighted}
}

func (a adler) reduced() adler {
	return adler{a.length % adlerModulus, a.sum % adlerModulus, a.weighted % adlerModulus}
}

func (a adler) checksum() uint32 {
	return uint32((a.weighted+a.length)%adlerModulus<<16 | (a.sum+1)%adlerModulus)
}
