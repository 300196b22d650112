// Package sheet lays pictures out in a grid, each with a label under it.
package sheet

import (
	"fmt"
	"image"
	"image/color"
)

// MaxSide is the longest side that a sheet may have.
const MaxSide = 16384

// Sheet is a contact sheet that is being filled, by one goroutine at a time.
type Sheet struct {
	picture    *image.NRGBA
	background color.NRGBA
	cell       image.Point
	columns    int
	// textSize is the height of the labels' em square, in pixels.
	textSize int
}

// New returns an empty sheet for count pictures of one size, in a grid that is about square.
func New(count int, cell image.Point, background color.NRGBA) (*Sheet, error) {
	if count < 1 || min(cell.X, cell.Y) < 1 {
		return nil, fmt.Errorf("a sheet cannot be made of %d pictures of %dx%d", count, cell.X, cell.Y)
	}
	s := &Sheet{background: background, cell: cell, columns: columnsFor(count)}
	// A sheet is mostly seen scaled to fit a screen, so the labels grow with its cells.
	s.textSize = min(max(min(cell.X, cell.Y)/18, 11), 160)
	size := image.Pt(s.columns*cell.X, (count+s.columns-1)/s.columns*(cell.Y+s.bandHeight()))
	if max(size.X, size.Y) > MaxSide {
		return nil, fmt.Errorf("a sheet of %d pictures of %dx%d would be %dx%d, and a side may be at most %d: use a smaller size or fewer pictures",
			count, cell.X, cell.Y, size.X, size.Y, MaxSide)
	}
	s.picture = image.NewNRGBA(image.Rectangle{Max: size})
	copy(s.picture.Pix, []byte{background.R, background.G, background.B, background.A})
	for filled := 4; filled < len(s.picture.Pix); filled *= 2 {
		copy(s.picture.Pix[filled:], s.picture.Pix[:filled])
	}
	return s, nil
}

// columnsFor prefers a grid without gaps, if one is not much wider than a square.
func columnsFor(count int) int {
	square := 1
	for square*square < count {
		square++
	}
	for columns := square; columns <= square+1; columns++ {
		if count%columns == 0 {
			return columns
		}
	}
	return square
}

func (s *Sheet) bandHeight() int { return 2 * s.textSize }

// Place copies a picture into the cell of the given index, counted along the rows from 0,
// and writes its label. A label that is too long is shortened.
func (s *Sheet) Place(index int, picture *image.NRGBA, label string) error {
	corner := image.Pt(index%s.columns*s.cell.X, index/s.columns*(s.cell.Y+s.bandHeight()))
	if size := picture.Rect.Size(); size != s.cell || !corner.In(s.picture.Rect) {
		return fmt.Errorf("the sheet has no cell %d of %dx%d", index, size.X, size.Y)
	}
	for y := range s.cell.Y {
		copy(s.picture.Pix[s.picture.PixOffset(corner.X, corner.Y+y):], picture.Pix[y*picture.Stride:][:4*s.cell.X])
	}
	if label == "" {
		return nil
	}
	return s.writeLabel(image.Rect(0, s.cell.Y, s.cell.X, s.cell.Y+s.bandHeight()).Add(corner), label)
}

// Picture returns the sheet as it stands.
func (s *Sheet) Picture() *image.NRGBA { return s.picture }
