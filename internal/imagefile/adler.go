package imagefile

const adlerModulus = 65521

// adler is the Adler-32 state of a run of bytes, in a form in which runs can be joined.
// The zero value is that of no bytes.
type adler struct {
	// sum adds the bytes; weighted counts the last byte once, the one before it twice, and so on.
	length, sum, weighted uint64
}

func (a adler) followedBy(b adler) adler {
	return adler{
		(a.length + b.length) % adlerModulus,
		(a.sum + b.sum) % adlerModulus,
		(a.weighted + a.sum*b.length + b.weighted) % adlerModulus,
	}
}

func (a adler) checksum() uint32 {
	return uint32((a.weighted+a.length)%adlerModulus<<16 | (a.sum+1)%adlerModulus)
}
