package imagefile

import (
	"errors"
	"fmt"
	"image"
)

// Animation takes the frames of a looping animation, one at a time and all of one size.
type Animation interface {
	// Add takes the next frame, and keeps no reference to it.
	Add(frame *image.NRGBA) error
	// Close finishes the file, but does not close the writer under it.
	Close() error
}

// timeline holds an animation's frames to one size and to the count that was announced.
type timeline struct {
	frames, added int
	perSecond     float64
	size          image.Point
}

// The frame rates between which both formats can store a frame's duration.
const (
	slowestRate = 0.02
	fastestRate = 1000
)

func (t *timeline) add(frame *image.NRGBA) error {
	size := frame.Rect.Size()
	switch {
	case !(t.perSecond >= slowestRate && t.perSecond <= fastestRate):
		return fmt.Errorf("an animation runs at %v to %v frames a second, not %v", slowestRate, fastestRate, t.perSecond)
	case t.added >= t.frames:
		return fmt.Errorf("the animation was to have only %d frames", t.frames)
	case t.added > 0 && size != t.size:
		return fmt.Errorf("frame %d is %dx%d, but the first is %dx%d", t.added, size.X, size.Y, t.size.X, t.size.Y)
	}
	t.size = size
	t.added++
	return checkSize(size)
}

func (t *timeline) finish() error {
	if t.added == 0 {
		return errors.New("the animation has no frames")
	}
	if t.added < t.frames {
		return fmt.Errorf("the animation has %d of its %d frames", t.added, t.frames)
	}
	return nil
}

// ticks is how long a frame shows, by a clock of the given rate. Rounding each frame's start
// rather than its length keeps the whole to time.
func (t *timeline) ticks(frame int, perSecond float64) int {
	start := func(frame int) int { return int(float64(frame)*perSecond/t.perSecond + 0.5) }
	return start(frame+1) - start(frame)
}
