package threemf

import (
	"image"

	"softrender/internal/mesh"
	"softrender/internal/mesh/format/source"
	"softrender/internal/mesh/surface"
)

// Beyond these, layers and paint are drawn more coarsely.
const (
	maxBakedTextures = 4096
	maxBakedPixels   = 40_000_000
)

// studio holds the materials that are made up for a file's colours and textures.
type studio struct {
	compactor surface.Compactor
	solids    map[[4]float32]*mesh.Material
	flattened map[[maxLayers]coatKey]*mesh.Material
	finished  map[finishedKey]*mesh.Material

	bakedTextures, bakedPixels int
}

func newStudio() studio {
	return studio{
		finished: map[finishedKey]*mesh.Material{},
		solids:   map[[4]float32]*mesh.Material{}, flattened: map[[maxLayers]coatKey]*mesh.Material{},
	}
}

// solid returns the material of one colour. Alpha means nothing outside a stack of layers.
func (s *studio) solid(c [4]float32) *mesh.Material {
	if c[3] = 1; s.solids[c] == nil {
		s.solids[c] = colored("colour", c)
	}
	return s.solids[c]
}

// tintable returns the material that shows the colours of a triangle's corners.
func (s *studio) tintable() *mesh.Material { return s.solid(white) }

// reserve reports whether there is room for one more baked texture, and takes it.
func (s *studio) reserve(size image.Point) bool {
	if s.bakedTextures == maxBakedTextures || s.bakedPixels+size.X*size.Y > maxBakedPixels {
		return false
	}
	s.bakedTextures++
	s.bakedPixels += size.X * size.Y
	return true
}

// decodeTextures decodes, in parallel, the textures of the parts that the build uses.
func (r *reader) decodeTextures() error {
	var (
		sheets   []*sheet
		requests []source.ImageRequest
		seen     = map[*part]bool{}
		contents = map[string][]byte{}
	)
	for _, o := range r.built {
		if seen[o.part] {
			continue
		}
		seen[o.part] = true
		for _, s := range o.part.sheetsInOrder {
			data, read := contents[memberKey(s.path)]
			if !read {
				var err error
				if data, err = r.textureBytes(s.path); err != nil {
					return err
				}
				contents[memberKey(s.path)] = data
			}
			if data != nil {
				sheets, requests = append(sheets, s), append(requests, source.ImageRequest{From: r.file, Name: s.path, Data: data})
			}
		}
	}
	for i, decoded := range r.loader.Images(requests) {
		sheets[i].image = decoded
	}
	return r.loader.Err()
}

// textureBytes returns nil, with a warning, for a texture that is missing or damaged.
func (r *reader) textureBytes(name string) ([]byte, error) {
	if !r.has(name) {
		r.loader.Warn(r.file, 0, "texture %q is not in the archive; drawn without it", name)
		return nil, nil
	}
	m, err := r.member(name)
	if err != nil {
		return nil, err
	}
	data, err := m.bytes()
	if err != nil {
		r.loader.Warn(r.file, 0, "texture %q cannot be unpacked (%v); drawn without it", name, err)
		return nil, nil
	}
	return data, nil
}
