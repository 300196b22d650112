package imagefile

import (
	"bytes"

	"github.com/klauspost/compress/flate"
)

type stripEncoder struct {
	filtered []byte
	deflater *flate.Writer
}

// encode appends the compressed rows from top to bottom to dst.
func (e *stripEncoder) encode(dst []byte, r *raster, top, bottom int) strip {
	const filterUp = 2
	e.filtered = e.filtered[:0]
	for y := top; y < bottom; y++ {
		e.filtered = append(e.filtered, filterUp)
		for i, level := range r.row(y) {
			if y > 0 {
				level -= r.pix[(y-1)*r.stride+i]
			}
			if i%r.held < r.written {
				e.filtered = append(e.filtered, level)
			}
		}
	}
	sum := adler{length: uint64(len(e.filtered))}
	for _, b := range e.filtered {
		sum.sum += uint64(b)
		sum.weighted += sum.sum
	}
	out := bytes.NewBuffer(dst)
	if e.deflater == nil {
		e.deflater, _ = flate.NewWriter(out, flate.BestSpeed)
	}
	e.deflater.Reset(out)
	_, _ = e.deflater.Write(e.filtered)
	_ = e.deflater.Flush()
	return strip{out.Bytes(), sum}
}
