package render

import (
	"slices"

	"softrender/internal/look"
	"softrender/internal/pipeline"
	"softrender/internal/sys/alloc"
	"softrender/internal/sys/parallel"
)

// Pass names a data image.
type Pass string

// The passes. Each fills the field of [Passes] that has its name.
const (
	DepthPass    Pass = "depth"
	NormalPass   Pass = "normal"
	TrianglePass Pass = "triangle"
	ObjectPass   Pass = "object"
	MaskPass     Pass = "mask"
)

// AllPasses lists the passes.
func AllPasses() []Pass { return []Pass{DepthPass, NormalPass, TrianglePass, ObjectPass, MaskPass} }

// Passes are data images, row by row from the top. Each value is that of the nearest surface at a pixel's centre,
// and is never blended with a neighbour's. The background is zero. A pass that was not asked for is nil.
type Passes struct {
	// Depth is the distance along the view direction.
	Depth []float32
	// Normal has three values a pixel: the world-space normal, of length 1 and facing the camera.
	Normal []float32
	// Triangle counts from 1 in the file's order, and is 0 on a line or a point.
	Triangle []uint32
	// Object counts from 1 through [Model.Objects].
	Object []uint32
	// Mask is 255 where there is a surface. It comes with any pass, because zero can be a surface's value.
	Mask []uint8
}

func (o Options) checkPasses() error {
	for _, pass := range o.Passes {
		if !slices.Contains(AllPasses(), pass) {
			return invalid("%s: %q is not one of %q", field("Passes"), pass, AllPasses())
		}
	}
	return nil
}

func (r *Renderer) drawPasses(team parallel.Team, f *look.Frame, wanted []Pass, p *Passes) error {
	pixels := f.Width * f.Height
	p.Depth = zeroed(p.Depth, pixels, slices.Contains(wanted, DepthPass))
	p.Normal = zeroed(p.Normal, 3*pixels, slices.Contains(wanted, NormalPass))
	p.Triangle = zeroed(p.Triangle, pixels, slices.Contains(wanted, TrianglePass))
	p.Object = zeroed(p.Object, pixels, slices.Contains(wanted, ObjectPass))
	p.Mask = zeroed(p.Mask, pixels, len(wanted) > 0)
	if len(wanted) == 0 {
		return nil
	}
	return r.engine.Survey(team, f, func(x, y int, hit pipeline.Hit) { p.record(y*f.Width+x, &hit) })
}

// zeroed returns n zeros, in old's memory if there is room, or nil if they are not wanted.
func zeroed[T any](old []T, n int, wanted bool) []T {
	switch {
	case !wanted:
		return nil
	case cap(old) < n:
		return alloc.Make[T](n)
	}
	clear(old[:n])
	return old[:n]
}

// record may be called for different pixels at once.
func (p *Passes) record(pixel int, hit *pipeline.Hit) {
	p.Mask[pixel] = 0xff
	if p.Depth != nil {
		p.Depth[pixel] = float32(hit.Depth)
	}
	if p.Normal != nil {
		*(*[3]float32)(p.Normal[3*pixel:]) = hit.Normal.Narrow()
	}
	if p.Triangle != nil {
		p.Triangle[pixel] = hit.Triangle
	}
	if p.Object != nil {
		p.Object[pixel] = hit.Object
	}
}
