package scan

import (
	"bytes"

	"softrender/internal/sys/simd"
)

// replaceLoneReturns turns each \r that no \n follows into a \n.
func replaceLoneReturns(text []byte) {
	for at := 0; ; at++ {
		step := bytes.IndexByte(text[at:], '\r')
		if step < 0 {
			return
		}
		at += step
		if at+1 == len(text) || text[at+1] != '\n' {
			text[at] = '\n'
		} else if simd.AVX2 {
			// Where one line ends with \r\n they usually all do, and stopping at each would be slow.
			at += pairedLength(text[at+1:])
		}
	}
}
