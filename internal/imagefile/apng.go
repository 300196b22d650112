package imagefile

import (
	"encoding/binary"
	"image"
	"io"

	"softrender/internal/sys/parallel"
)

// NewAPNG starts an animated PNG of so many frames. Each is written as it comes, without loss.
func NewAPNG(w io.Writer, frames int, perSecond float64, team parallel.Team) Animation {
	return &apng{timeline: timeline{frames: frames, perSecond: perSecond}, out: chunkWriter{w: w}, team: team}
}

type apng struct {
	timeline
	out  chunkWriter
	team parallel.Team
	// sequence numbers the animation's chunks.
	sequence int
}

func (a *apng) Add(frame *image.NRGBA) error {
	if err := a.add(frame); err != nil {
		return err
	}
	emit := a.frameData
	if a.added == 1 {
		const loopForever = 0
		a.out.header(a.size, rgba8)
		a.out.chunk("acTL", bigEndian(a.frames, loopForever))
		// The first frame is also the still picture that older programs show.
		emit = a.out.imageData
	}
	const clockRate, disposeNone, blendReplace = 1000, 0, 0
	control := binary.BigEndian.AppendUint16(bigEndian(a.size.X, a.size.Y, 0, 0), uint16(a.ticks(a.added-1, clockRate)))
	control = append(binary.BigEndian.AppendUint16(control, clockRate), disposeNone, blendReplace)
	a.out.chunk("fcTL", a.nextNumber(), control)
	r := raster{frame.Pix, frame.Stride, a.size, rgba8}
	return r.compress(a.team, emit)
}

func (a *apng) frameData(data []byte) error {
	a.out.chunk("fdAT", a.nextNumber(), data)
	return a.out.err
}

func (a *apng) nextNumber() []byte {
	a.sequence++
	return bigEndian(a.sequence - 1)
}

func (a *apng) Close() error {
	if err := a.finish(); err != nil {
		return err
	}
	return a.out.end()
}
