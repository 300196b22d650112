package collada

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"softrender/internal/exact"
	"softrender/internal/mesh"
	"softrender/internal/texture"
)

// sampling is a <texture>: an image, and how it is laid.
type sampling struct {
	// image is nil if the file has none for it.
	image *element
	mesh.Map
}

// addMap notes a property's texture, if it has one.
func (e *effect) addMap(l *look, p purpose, property *element) {
	t := property.child("texture")
	if t == nil {
		return
	}
	// A texture names a sampler. In 1.5 that names an image, and in 1.4 a surface that names one.
	// Exporters leave out any of these steps.
	reference := t.attribute("texture")
	sampler := e.params[reference].child("sampler2D")
	reference = cmp.Or(sampler.child("instance_image").attribute("url"), sampler.child("source").content(), reference)
	reference = cmp.Or(e.params[reference].child("surface").child("init_from").content(), reference)
	s := &sampling{image: e.findImage(reference), Map: *mesh.NewMap(nil)}
	if s.image == nil {
		e.warn(t, "the texture %q has no image in the file; drawn without it", reference)
	}
	s.WrapU, s.WrapV = wrapOf(sampler.child("wrap_s")), wrapOf(sampler.child("wrap_t"))
	s.Nearest = sampler.child("magfilter").content() == "NEAREST"
	s.place(t.child("extra"))

	name := t.attribute("texcoord")
	if !slices.Contains(l.uvNames, name) && len(l.uvNames) < len(mesh.Mesh{}.UVs) {
		l.uvNames = append(l.uvNames, name)
	}
	s.UVSet = max(slices.Index(l.uvNames, name), 0)
	l.maps[p] = s
}

func (r *reader) findImage(reference string) *element {
	if found := r.find("image", reference); found != nil || !r.spend(len(r.byName["image"])) {
		return found
	}
	for _, image := range r.byName["image"] {
		if reference != "" && image.attribute("name") == reference {
			return image
		}
	}
	return nil
}

func wrapOf(mode *element) texture.Wrap {
	switch strings.ToUpper(mode.content()) {
	case "MIRROR", "MIRROR_ONCE":
		return texture.Mirror
	case "CLAMP", "BORDER":
		return texture.Clamp
	}
	return texture.Repeat
}

// place applies the MAYA profile's placement, which 3ds Max's exporters write too. It turns the coordinates about
// the image's middle, after repeating and moving them.
func (s *sampling) place(extra *element) {
	if extra == nil {
		return
	}
	const largest = 1e9
	read := func(name string, absent float64) float64 {
		return min(max(extra.below(name).number(absent), -largest), largest)
	}
	repeatU, repeatV := cmp.Or(read("repeatU", 1), 1), cmp.Or(read("repeatV", 1), 1)
	sin, cos := exact.SinCos(read("rotateUV", 0) * (180 / math.Pi))
	// The file's v runs up and ours down. From the middle, (u, v) is at (repeatU·u + x, y - repeatV·v).
	x, y := read("offsetU", 0)-0.5, read("offsetV", 0)+repeatV-0.5
	s.Transform = [2][3]float32{
		{float32(cos * repeatU), float32(-sin * repeatV), float32(0.5 + float64(cos*x) + float64(sin*y))},
		{float32(sin * repeatU), float32(cos * repeatV), float32(0.5 + float64(sin*x) - float64(cos*y))},
	}
	if isTrue(extra.below("mirrorU")) {
		s.WrapU = texture.Mirror
	}
	if isTrue(extra.below("mirrorV")) {
		s.WrapV = texture.Mirror
	}
}

func isTrue(e *element) bool { return e.content() == "1" || strings.EqualFold(e.content(), "true") }

// showing returns the map of an image that is laid as s says.
func (s *sampling) showing(image *texture.Image) *mesh.Map {
	m := s.Map
	m.Image = image
	return &m
}
