package imagefile

import (
	"encoding/binary"
	"image"
	"sync"
	"sync/atomic"

	"softrender/internal/imagefile/deflate"
	"softrender/internal/sys/parallel"
)

// layout is a pixel format.
type layout struct {
	// held is the size of a pixel in memory and written its size in the file, in bytes.
	held, written    int
	depth, colorType byte
}

var (
	rgba8  = layout{4, 4, 8, 6}
	rgb8   = layout{4, 3, 8, 2}
	grey8  = layout{1, 1, 8, 0}
	grey16 = layout{2, 2, 16, 0}
)

// raster is the pixels of any picture that becomes a PNG.
type raster struct {
	pix    []byte
	stride int
	size   image.Point
	layout
}

func (r *raster) row(y int) []byte { return r.pix[y*r.stride:][:r.size.X*r.held] }

const (
	// stripPixels is about the size of a strip: large enough to pay for its Huffman tables,
	// and small enough that its working set stays in a core's second-level cache.
	stripPixels = 1 << 16
	// stripsInFlight, times the workers, bounds the compressed strips that wait to be written.
	stripsInFlight = 32
)

func (r *raster) stripHeight() int { return max(stripPixels/max(r.size.X, 1), 8) }

func (r *raster) isOpaque(team parallel.Team) bool {
	const alphas = 0xff000000_ff000000
	if len(r.pix) == 0 || r.pix[3] != 0xff {
		return false
	}
	var translucent atomic.Bool
	_ = team.Ranges(r.size.Y, 4*r.stripHeight(), func(_, from, to int) {
		for y := from; y < to && !translucent.Load(); y++ {
			row, all := r.row(y), uint64(alphas)
			for ; len(row) >= 32; row = row[32:] {
				all &= binary.LittleEndian.Uint64(row) & binary.LittleEndian.Uint64(row[8:]) &
					binary.LittleEndian.Uint64(row[16:]) & binary.LittleEndian.Uint64(row[24:])
			}
			for ; len(row) >= 4; row = row[4:] {
				all &= uint64(row[3]) * 0x01000000_01000000
			}
			if all != alphas {
				translucent.Store(true)
			}
		}
	})
	return !translucent.Load()
}

// strip is some rows, compressed on their own into deflate blocks that end on a byte boundary.
type strip struct {
	data []byte
	sum  adler
}

// encoders keeps the working memory of strip encoders between pictures.
var encoders = sync.Pool{New: func() any { return new(stripEncoder) }}

// compress passes the zlib stream of the filtered rows to emit, in pieces. Strips are compressed
// in parallel, and their height depends on the picture alone.
func (r *raster) compress(team parallel.Team, emit func([]byte) error) error {
	height := r.stripHeight()
	count := (r.size.Y + height - 1) / height
	strips := make([]strip, min(count, stripsInFlight*team.Workers()))
	piece, sum := []byte{0x78, 0x01}, adler{}
	for first := 0; first < count; first += len(strips) {
		round := strips[:min(len(strips), count-first)]
		err := team.Each(len(round), func(_, i int) {
			e, top := encoders.Get().(*stripEncoder), (first+i)*height
			round[i] = e.encode(round[i].data[:0], r, top, min(top+height, r.size.Y))
			encoders.Put(e)
		})
		if err != nil {
			return err
		}
		for _, s := range round {
			if len(piece) >= pieceSize {
				if err := emit(piece); err != nil {
					return err
				}
				piece = piece[:0]
			}
			piece, sum = append(piece, s.data...), sum.followedBy(s.sum).reduced()
		}
	}
	return emit(binary.BigEndian.AppendUint32(append(piece, deflate.FinalBlock...), sum.checksum()))
}

// pieceSize is the size from which joined strips are passed on.
const pieceSize = 1 << 15
