package golden

import (
	"fmt"
	"image"

	"softrender/internal/imagefile"
	"softrender/internal/imagefile/compare"
)

// Comparison is how two pictures, animations or arrays differ.
type Comparison struct {
	// Difference is that of an animation's worst frame, except that Match covers the whole.
	compare.Difference
	// Frame is the number of that frame, from 0. A still has none.
	Frame *int `json:"frame,omitempty"`
	// Expected and Actual are the pictures that Difference is about.
	Expected image.Image `json:"-"`
	Actual   image.Image `json:"-"`
	// summary, if set, says more than the Difference can.
	summary string
}

func (c Comparison) String() string {
	if c.summary != "" {
		return c.summary
	}
	return c.Difference.String()
}

// UnreadableError says which of two files cannot be compared.
type UnreadableError struct {
	// Side is 0 for the expected file and 1 for the actual one.
	Side  int
	Cause error
}

func (e *UnreadableError) Error() string { return e.Cause.Error() }

// both reads the two sides of a comparison in the same way.
func both[From, To any](sides [2]From, read func(From) (To, error)) (results [2]To, err error) {
	for side, from := range sides {
		if results[side], err = read(from); err != nil {
			return results, &UnreadableError{side, err}
		}
	}
	return results, nil
}

// Compare holds two PNG, JPEG, APNG, GIF or NPY files against each other. Its error is an *UnreadableError.
func Compare(expected, actual []byte, tolerance compare.Tolerance) (Comparison, error) {
	files := [2][]byte{expected, actual}
	if imagefile.IsNPY(expected) || imagefile.IsNPY(actual) {
		arrays, err := both(files, imagefile.ReadNPY)
		if err != nil {
			return Comparison{}, err
		}
		return compareArrays(arrays[0], arrays[1], tolerance), nil
	}
	frames, err := both(files, imagefile.ReadFrames)
	if err != nil {
		return Comparison{}, err
	}
	return compareFrames(frames[0], frames[1], tolerance)
}

// compareFrames gives each frame the whole tolerance.
func compareFrames(expected, actual []imagefile.Frame, tolerance compare.Tolerance) (worst Comparison, err error) {
	shared, failed, retimed := min(len(expected), len(actual)), 0, false
	for i := range shared {
		pictures, err := both([2]imagefile.Frame{expected[i], actual[i]}, func(f imagefile.Frame) (image.Image, error) {
			return f.Decode()
		})
		if err != nil {
			return worst, err
		}
		d := compare.Pictures(pictures[0], pictures[1], tolerance)
		if !d.Match {
			failed++
		}
		if i == 0 || isWorse(d, worst.Difference) {
			worst = Comparison{Difference: d, Frame: &i, Expected: pictures[0], Actual: pictures[1]}
		}
		retimed = retimed || expected[i].Control != actual[i].Control
	}
	switch {
	case len(expected) != len(actual):
		worst.Match, worst.summary = false, fmt.Sprintf("the frames differ in number: expected %d, actual %d",
			len(expected), len(actual))
	case shared == 1:
		worst.Frame = nil
	case retimed && failed == 0:
		worst.Match, worst.summary = false, "the frames match, but their timing does not"
	case worst.Worst != nil:
		worst.summary = fmt.Sprintf("%d of %d frames differ; frame %d: %v",
			failed, shared, *worst.Frame, worst.Difference)
	}
	return worst, nil
}

func isWorse(a, b compare.Difference) bool {
	if a.Match != b.Match {
		return b.Match
	}
	return a.Pixels > b.Pixels || (a.Pixels == b.Pixels && a.Max > b.Max)
}

// firstPicture shows a file that has nothing to be compared with.
func firstPicture(data []byte) (image.Image, error) {
	if imagefile.IsNPY(data) {
		c, err := Compare(data, data, compare.Tolerance{})
		return c.Actual, err
	}
	frames, err := imagefile.ReadFrames(data)
	if err != nil {
		return nil, err
	}
	return frames[0].Decode()
}
