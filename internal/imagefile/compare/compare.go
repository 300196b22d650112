// Package compare measures how two pictures differ, and draws where.
package compare

import (
	"fmt"
	"image"
	"image/color"
	"strconv"
)

// Difference is how an actual picture departs from the expected one.
type Difference struct {
	// Match says that the sizes are equal and the differences within the tolerance.
	Match        bool `json:"match"`
	ExpectedSize Size `json:"expected_size"`
	ActualSize   Size `json:"actual_size"`
	// Total counts the pixels that either picture has.
	Total int `json:"total_pixels"`
	// Pixels counts those that differ by more than the tolerated levels; Tolerated, by less.
	Pixels    int `json:"different_pixels"`
	Tolerated int `json:"tolerated_pixels"`
	// Allowed is the most that Pixels may be.
	Allowed int `json:"allowed_pixels"`
	// Max is the largest difference in any channel, tolerated or not.
	Max Levels `json:"max_difference"`
	// Worst is the first pixel that differs by Max, or nil if the pictures are identical.
	Worst *Pixel `json:"worst,omitempty"`
}

// Size is a picture's width and height.
type Size struct {
	Width  int `json:"width"`
	Height int `json:"height"`
}

// SizeOf returns the size of a picture.
func SizeOf(picture image.Image) Size { return Size{picture.Bounds().Dx(), picture.Bounds().Dy()} }

func (s Size) String() string { return fmt.Sprintf("%dx%d", s.Width, s.Height) }

// union is the smallest size that holds both, with their top-left corners together.
func (s Size) union(t Size) Size { return Size{max(s.Width, t.Width), max(s.Height, t.Height)} }

// Pixel is one place in both pictures. A colour is #rrggbbaa, with four digits a channel
// where two would not be exact, and empty outside its picture.
type Pixel struct {
	X        int    `json:"x"`
	Y        int    `json:"y"`
	Expected string `json:"expected"`
	Actual   string `json:"actual"`
}

// Pictures holds all four channels of every pixel against each other, with alpha straight.
func Pictures(expected, actual image.Image, tolerance Tolerance) Difference {
	d := Difference{ExpectedSize: SizeOf(expected), ActualSize: SizeOf(actual)}
	expectedRows, actualRows := newRows(expected), newRows(actual)
	for y := range d.ExpectedSize.union(d.ActualSize).Height {
		a, b := expectedRows.at(y), actualRows.at(y)
		width := max(len(a), len(b))
		d.Total += width
		for x := range width {
			levels := distance(a, b, x)
			switch {
			case levels > tolerance.Levels:
				d.Pixels++
			case levels > 0:
				d.Tolerated++
			}
			if levels > d.Max {
				d.Max, d.Worst = levels, &Pixel{x, y, hexColor(a, x), hexColor(b, x)}
			}
		}
	}
	d.Allowed = tolerance.Pixels.of(d.Total)
	d.Match = d.ExpectedSize == d.ActualSize && d.Pixels <= d.Allowed
	return d
}

func hexColor(row []color.NRGBA64, x int) string {
	if x >= len(row) {
		return ""
	}
	c := row[x]
	if c.R%level|c.G%level|c.B%level|c.A%level != 0 {
		return fmt.Sprintf("#%04x%04x%04x%04x", c.R, c.G, c.B, c.A)
	}
	return fmt.Sprintf("#%02x%02x%02x%02x", c.R/level, c.G/level, c.B/level, c.A/level)
}

// String sums the difference up in one line.
func (d Difference) String() string {
	if d.ExpectedSize != d.ActualSize {
		return fmt.Sprintf("sizes differ: expected %v, actual %v", d.ExpectedSize, d.ActualSize)
	}
	if d.Worst == nil {
		return fmt.Sprintf("identical (%v)", d.ExpectedSize)
	}
	text := fmt.Sprintf("%d of %d pixels differ (%s%%)", d.Pixels, d.Total, percentage(d.Pixels, d.Total))
	if d.Match {
		text = "within tolerance: " + text
	}
	if d.Allowed > 0 {
		text += fmt.Sprintf(", %d allowed", d.Allowed)
	}
	if d.Tolerated > 0 {
		text += fmt.Sprintf(", %d more by a tolerated amount", d.Tolerated)
	}
	return fmt.Sprintf("%s; worst by %d/255 at (%d, %d): expected %s, actual %s",
		text, d.Max, d.Worst.X, d.Worst.Y, d.Worst.Expected, d.Worst.Actual)
}

// percentage keeps three figures and no exponent, so that one pixel in a million is not 0.00.
func percentage(part, whole int) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(float64(100*part)/float64(whole), 'g', 3, 64), 64)
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}
