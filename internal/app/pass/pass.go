// Package pass makes the data images that go with a picture: depth, normals, triangle and object
// numbers, and a mask. Each value is taken at a pixel's centre and never blended.
package pass

import (
	"io"

	"softrender/internal/imagefile"
	"softrender/internal/pipeline"
	"softrender/internal/sys/alloc"
)

// Kind names a data image.
type Kind string

// The kinds of data image.
const (
	Depth    Kind = "depth"
	Normal   Kind = "normal"
	Triangle Kind = "triangle"
	Object   Kind = "object"
	Mask     Kind = "mask"
)

// Names lists the kinds.
func Names() []string {
	return []string{string(Depth), string(Normal), string(Triangle), string(Object), string(Mask)}
}

// Images holds some of one frame's passes, row by row. The background is zero in all of them.
type Images struct {
	width, height    int
	depth, normal    []float32
	triangle, object []uint32
	// mask is always kept, because a depth of zero can be a surface to an orthographic camera.
	mask []uint8
}

// New returns empty images of the given kinds.
func New(width, height int, kinds []Kind) *Images {
	pixels := width * height
	m := &Images{width: width, height: height, mask: alloc.Make[uint8](pixels)}
	for _, kind := range kinds {
		switch {
		case kind == Depth && m.depth == nil:
			m.depth = alloc.Make[float32](pixels)
		case kind == Normal && m.normal == nil:
			m.normal = alloc.Make[float32](3 * pixels)
		case kind == Triangle && m.triangle == nil:
			m.triangle = alloc.Make[uint32](pixels)
		case kind == Object && m.object == nil:
			m.object = alloc.Make[uint32](pixels)
		}
	}
	return m
}

// Record stores the surface at one pixel. Different pixels may be recorded concurrently.
func (m *Images) Record(x, y int, hit pipeline.Hit) {
	i := y*m.width + x
	m.mask[i] = 0xff
	if m.depth != nil {
		m.depth[i] = float32(hit.Depth)
	}
	if m.normal != nil {
		*(*[3]float32)(m.normal[3*i:]) = hit.Normal.Narrow()
	}
	if m.triangle != nil {
		m.triangle[i] = hit.Triangle
	}
	if m.object != nil {
		m.object[i] = hit.Object
	}
}

// WriteNPY writes one of the kinds given to New as a NumPy array.
func (m *Images) WriteNPY(w io.Writer, kind Kind) error {
	switch kind {
	case Depth:
		return imagefile.WriteNPY(w, m.depth, m.height, m.width)
	case Normal:
		return imagefile.WriteNPY(w, m.normal, m.height, m.width, 3)
	case Triangle:
		return imagefile.WriteNPY(w, m.triangle, m.height, m.width)
	case Object:
		return imagefile.WriteNPY(w, m.object, m.height, m.width)
	}
	return imagefile.WriteNPY(w, m.mask, m.height, m.width)
}
