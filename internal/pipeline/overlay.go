package pipeline

import "image/color"

// Overlay is lines of one colour that are drawn with a model but are no part of it, such as its outlines.
// They run between the model's own vertices, so they need no projecting of their own.
type Overlay struct {
	Color color.NRGBA
	// Draw gives the pen some of an instance's lines. The work is shared out in step with the triangles:
	// Draw is called once for each span of them, from several goroutines at once.
	Draw func(pen Pen, instance, fromTriangle, toTriangle int)
}

// Pen takes the lines of an overlay on one instance.
type Pen struct {
	binning *binning
	id      int
}

// Line draws a line between two of the instance's vertices. It is moved towards the camera
// as far as a line that is lift times as wide would be.
func (p Pen) Line(ends [2]uint32, lift float64) { p.binning.line(ends, p.id, lift) }
