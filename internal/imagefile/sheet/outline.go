package sheet

import (
	"cmp"
	"slices"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
)

const (
	// pixel is one pixel in the units of fixed.Int26_6, and scanlines is how many cross each.
	pixel, scanlines = 64, 16
	fullCoverage     = pixel * scanlines
	curveSteps       = 8
)

// outline is a shape made of straight edges, filled by the non-zero rule. It uses integers alone;
// x/image/vector flattens curves in floating point, which differs between processors.
type outline struct {
	edges [][2]fixed.Point26_6
	pen   fixed.Point26_6
}

func (o *outline) lineTo(p fixed.Point26_6) {
	o.edges, o.pen = append(o.edges, [2]fixed.Point26_6{o.pen, p}), p
}

func (o *outline) curveTo(control, end fixed.Point26_6) {
	start := o.pen
	for t := fixed.Int26_6(1); t <= curveSteps; t++ {
		at := func(a, b, c fixed.Int26_6) fixed.Int26_6 {
			rest := curveSteps - t
			return (rest*rest*a + 2*rest*t*b + t*t*c) / (curveSteps * curveSteps)
		}
		o.lineTo(fixed.Point26_6{X: at(start.X, control.X, end.X), Y: at(start.Y, control.Y, end.Y)})
	}
}

// addSegments adds a TrueType glyph, whose contours are closed and whose curves are quadratic.
func (o *outline) addSegments(segments sfnt.Segments, origin fixed.Point26_6) {
	for _, s := range segments {
		switch first := s.Args[0].Add(origin); s.Op {
		case sfnt.SegmentOpMoveTo:
			o.pen = first
		case sfnt.SegmentOpLineTo:
			o.lineTo(first)
		default:
			o.curveTo(first, s.Args[1].Add(origin))
		}
	}
}

// capsule is a box with fully rounded ends.
func capsule(left, right, top, bottom fixed.Int26_6) *outline {
	at := func(x, y fixed.Int26_6) fixed.Point26_6 { return fixed.Point26_6{X: x, Y: y} }
	radius := (bottom - top) / 2
	o := &outline{pen: at(left+radius, top)}
	o.lineTo(at(right-radius, top))
	o.curveTo(at(right, top), at(right, top+radius))
	o.curveTo(at(right, bottom), at(right-radius, bottom))
	o.lineTo(at(left+radius, bottom))
	o.curveTo(at(left, bottom), at(left, top+radius))
	o.curveTo(at(left, top), at(left+radius, top))
	return o
}

type crossing struct{ x, direction int }

// cover sets how much of each pixel in row y is inside, out of fullCoverage.
func (o *outline) cover(row []int, y int) {
	clear(row)
	var crossings []crossing
	for line := range scanlines {
		crossings = o.appendCrossings(crossings[:0], y*pixel+(2*line+1)*pixel/(2*scanlines))
		slices.SortFunc(crossings, func(a, b crossing) int { return cmp.Compare(a.x, b.x) })
		winding := 0
		for i, c := range crossings {
			if winding != 0 {
				addSpan(row, max(crossings[i-1].x, 0), min(c.x, len(row)*pixel))
			}
			winding += c.direction
		}
	}
}

func (o *outline) appendCrossings(crossings []crossing, y int) []crossing {
	for _, edge := range o.edges {
		ax, ay, bx, by := int(edge[0].X), int(edge[0].Y), int(edge[1].X), int(edge[1].Y)
		if (ay <= y) != (by <= y) {
			crossings = append(crossings, crossing{ax + (bx-ax)*(y-ay)/(by-ay), cmp.Compare(by, ay)})
		}
	}
	return crossings
}

func addSpan(row []int, from, to int) {
	for from < to {
		end := min(to, (from/pixel+1)*pixel)
		row[from/pixel] += end - from
		from = end
	}
}
