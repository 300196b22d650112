package gltf

import (
	"testing"

	"softrender/internal/mesh"
)

// The numbers are OpenGL's, as glTF's schema lists them.
func TestMinificationFollowsTheSampler(t *testing.T) {
	for _, c := range []struct {
		sampler sampler
		nearest bool
		levels  mesh.Mipmaps
	}{
		{sampler{}, false, mesh.MixedMipmaps},
		{sampler{MinFilter: 9728}, true, mesh.NoMipmaps},
		{sampler{MinFilter: 9729}, false, mesh.NoMipmaps},
		{sampler{MinFilter: 9984}, true, mesh.NearestMipmap},
		{sampler{MinFilter: 9985}, false, mesh.NearestMipmap},
		{sampler{MinFilter: 9986, MagFilter: 9728}, true, mesh.MixedMipmaps},
		{sampler{MinFilter: 9986, MagFilter: 9729}, false, mesh.MixedMipmaps},
		{sampler{MinFilter: 9987, MagFilter: 9728}, false, mesh.MixedMipmaps},
	} {
		if nearest, levels := c.sampler.minification(); nearest != c.nearest || levels != c.levels {
			t.Errorf("%+v: got nearest %v and levels %d", c.sampler, nearest, levels)
		}
	}
}
