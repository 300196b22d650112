package compare

import (
	"image"
	"image/color"
)

// The colours of a diff picture. Everything else in it is a pale grey.
var (
	differentColor = color.NRGBA{R: 0xff, A: 0xff}
	toleratedColor = color.NRGBA{R: 0xff, G: 0xc4, A: 0xff}
	frameColor     = color.NRGBA{G: 0x66, B: 0xff, A: 0xff}
)

// Highlight draws where two pictures differ: the expected one faded, differing pixels red,
// tolerated ones amber, and a blue frame round each cluster of red so that a lone pixel is seen.
func Highlight(expected, actual image.Image, tolerated Levels) *image.NRGBA {
	size := SizeOf(expected).union(SizeOf(actual))
	picture := image.NewNRGBA(image.Rect(0, 0, size.Width, size.Height))
	changes := newClusters(size)
	expectedRows, actualRows := newRows(expected), newRows(actual)
	for y := range size.Height {
		a, b := expectedRows.at(y), actualRows.at(y)
		for x := range size.Width {
			switch levels := distance(a, b, x); {
			case levels > tolerated:
				picture.SetNRGBA(x, y, differentColor)
				changes.add(x, y)
			case levels > 0:
				picture.SetNRGBA(x, y, toleratedColor)
			case x < len(a):
				picture.SetNRGBA(x, y, faded(a[x]))
			}
		}
	}
	thickness := changes.cell / 6
	for _, box := range changes.boxes() {
		drawFrame(picture, box.Inset(-changes.cell/2), thickness)
	}
	return picture
}

// faded lays a pixel's brightness over white at a third of its strength.
func faded(c color.NRGBA64) color.NRGBA {
	darkness := 0xffff - (2*int(c.R)+5*int(c.G)+int(c.B))/8
	grey := uint8(255 - darkness*int(c.A)/0xffff/level/3)
	return color.NRGBA{R: grey, G: grey, B: grey, A: 0xff}
}

// drawFrame draws along the inside of box, round any pixel that marks a difference.
func drawFrame(picture *image.NRGBA, box image.Rectangle, thickness int) {
	inner := box.Inset(thickness)
	for _, side := range []image.Rectangle{
		{box.Min, image.Pt(box.Max.X, inner.Min.Y)},
		{box.Min, image.Pt(inner.Min.X, box.Max.Y)},
		{image.Pt(box.Min.X, inner.Max.Y), box.Max},
		{image.Pt(inner.Max.X, box.Min.Y), box.Max},
	} {
		for y := side.Min.Y; y < side.Max.Y; y++ {
			for x := side.Min.X; x < side.Max.X; x++ {
				if c := picture.NRGBAAt(x, y); c != differentColor && c != toleratedColor {
					picture.SetNRGBA(x, y, frameColor)
				}
			}
		}
	}
}

// clusters groups points that fall in the same or in touching cells of a coarse grid.
type clusters struct {
	cell int
	grid image.Rectangle
	// extents holds, row by row, the box round each cell's points.
	extents []image.Rectangle
}

func newClusters(size Size) *clusters {
	// Frames grow with the picture, so that they still show when it is shrunk to fit a screen.
	cell := max(12, max(size.Width, size.Height)/32)
	grid := image.Rect(0, 0, size.Width/cell+1, size.Height/cell+1)
	return &clusters{cell, grid, make([]image.Rectangle, grid.Dx()*grid.Dy())}
}

func (c *clusters) add(x, y int) {
	extent := &c.extents[y/c.cell*c.grid.Dx()+x/c.cell]
	*extent = extent.Union(image.Rect(x, y, x+1, y+1))
}

// boxes empties the grid and returns the box round each cluster.
func (c *clusters) boxes() []image.Rectangle {
	var boxes []image.Rectangle
	for i := range c.extents {
		if box := c.take(image.Pt(i%c.grid.Dx(), i/c.grid.Dx())); !box.Empty() {
			boxes = append(boxes, box)
		}
	}
	return boxes
}

// take empties the cluster that a cell belongs to and returns its box.
func (c *clusters) take(cell image.Point) image.Rectangle {
	if !cell.In(c.grid) {
		return image.Rectangle{}
	}
	extent := &c.extents[cell.Y*c.grid.Dx()+cell.X]
	box := *extent
	if box.Empty() {
		return box
	}
	*extent = image.Rectangle{}
	for neighbour := range 9 {
		box = box.Union(c.take(cell.Add(image.Pt(neighbour%3-1, neighbour/3-1))))
	}
	return box
}
