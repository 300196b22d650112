package pipeline

import (
	"math"

	"softrender/internal/clip"
	"softrender/internal/kernel"
	"softrender/internal/raster"
)

// lifted moves a vertex of a line or point towards the camera, by about as much as the stroke is wide.
// A stroke is flat on the screen, so without that a surface it lies on would hide half of it.
func (v *View) lifted(vertex kernel.Vertex, width float64) kernel.Vertex {
	pixel, _ := v.Lateral(0)
	lift, reversedZ := float64(math.Abs(pixel)*(width+1)), float64(vertex.ReversedZ)
	if v.Camera.Orthographic {
		reversedZ += float64(lift * v.ToReversedZ[2])
	} else {
		reversedZ += float64((reversedZ + v.ToReversedZ[2]) * min(lift, 0.1))
	}
	vertex.ReversedZ = float32(min(reversedZ, kernel.MostReversedZ))
	return vertex
}

// line clips and bins a line. It is moved towards the camera as far as one that is lift times as wide would be.
func (b *binning) line(ends [2]uint32, id int, lift float64) {
	from, to := b.screen[ends[0]], b.screen[ends[1]]
	const low = (kernel.GuardMin + raster.StrokeMargin) * kernel.Subpixels
	const high = (kernel.GuardMax - raster.StrokeMargin) * kernel.Subpixels
	if (from.Outcode|to.Outcode)&kernel.MustClip != 0 || min(from.X, from.Y, to.X, to.Y) < low ||
		max(from.X, from.Y, to.X, to.Y) > high {
		whole := [2]clip.Vertex{b.toClipSpace(ends[0]), b.toClipSpace(ends[1])}
		whole[0].Trusted, whole[1].Trusted = false, false
		inside, shows := b.view.volume(raster.StrokeMargin).Line(whole)
		if !shows {
			return
		}
		from, to = b.toScreen(&inside[0]), b.toScreen(&inside[1])
	}
	width := b.view.LineWidth
	b.Line(b.view.lifted(from, width*lift), b.view.lifted(to, width*lift), width, id)
}

func (b *binning) lines(from, to int) {
	first := b.view.World.firstID(lines) + b.instance.first[lines]
	for i := from; i < to; i++ {
		b.line(b.instance.geometry.Lines[i], first+i, 1)
	}
}

func (b *binning) points(from, to int) {
	first := b.view.World.firstID(points) + b.instance.first[points]
	for i := from; i < to; i++ {
		if vertex := b.screen[b.instance.geometry.Points[i]]; vertex.Outcode&kernel.MustClip == 0 {
			b.Point(b.view.lifted(vertex, b.view.PointSize/2), first+i)
		}
	}
}
