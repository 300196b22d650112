package usd

import (
	"image"

	"softrender/internal/mesh"
	"softrender/internal/mesh/format/source"
	"softrender/internal/texture"
)

// studio turns textures into maps. Each of our slots reads fixed channels in a fixed encoding and multiplies them
// by a factor, where USD may read any channel and scale and bias it. Where the two differ, a new image is baked.
type studio struct {
	*reader
	pictures    map[asset]picture
	baked       map[bakeKey]*texture.Image
	maps        map[mesh.Map]*mesh.Map
	bakedPixels int64
}

// asset is a file's name as a layer has it.
type asset struct {
	from *source.File
	name string
}

func (use *textureUse) asset() asset { return asset{use.from, use.file} }

// picture is an image, or nil, and how many tiles of the plane of UVs it covers.
type picture struct {
	image *texture.Image
	tiles image.Point
}

// newStudio decodes, in parallel, the images of all the looks that are worn.
func (r *reader) newStudio() *studio {
	s := &studio{
		reader: r, pictures: map[asset]picture{}, baked: map[bakeKey]*texture.Image{}, maps: map[mesh.Map]*mesh.Map{},
	}
	var assets []asset
	var requests []source.ImageRequest
	for _, key := range r.variantsInOrder {
		for property := 0; key.look != nil && property < propertyCount; property++ {
			use := key.look.inputs[property].texture
			if use == nil {
				continue
			}
			if _, seen := s.pictures[use.asset()]; seen {
				continue
			}
			from, name := r.stage.Locate(use.from, use.file)
			if s.pictures[use.asset()] = s.tileSet(from, name); s.pictures[use.asset()].image == nil {
				assets = append(assets, use.asset())
				requests = append(requests, source.ImageRequest{From: from, Name: name})
			}
		}
	}
	for i, decoded := range r.loader.Images(requests) {
		s.pictures[assets[i]] = picture{decoded, image.Pt(1, 1)}
	}
	return s
}

func (s *studio) imageOf(use *textureUse) *texture.Image {
	if use == nil {
		return nil
	}
	return s.pictures[use.asset()].image
}

// mapOf returns the map for a slot, and the factors that go with it. With dropAlpha, the image's alpha must not count.
func (s *studio) mapOf(use *textureUse, slot mesh.Slot, uvSet int, dropAlpha bool) (*mesh.Map, [4]float64) {
	p := s.pictures[use.asset()]
	key, factors := recipeFor(use, p.image, slot)
	if uvSet == noCoordinates {
		// Without UVs a surface shows one texel all over, which is how some files store a plain colour.
		return nil, key.corner(slot, factors)
	}
	if !key.isPlain(slot) || slot == mesh.BaseSlot && dropAlpha && !p.image.Opaque() {
		key.opaque = slot == mesh.BaseSlot && dropAlpha
		if p.image = s.bake(key); p.image == nil {
			return nil, factors
		}
	}
	perTile := uvTransform{{1 / float64(p.tiles.X), 0, 0}, {0, 1 / float64(p.tiles.Y), 0}}
	m := mesh.Map{
		Image: p.image, UVSet: uvSet, WrapU: use.wrap[0], WrapV: use.wrap[1],
		Transform: perTile.after(use.transform).fromTop(),
	}
	if s.maps[m] == nil {
		s.maps[m] = &m
	}
	return s.maps[m], factors
}
