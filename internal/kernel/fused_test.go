package kernel

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

// fusedInputs is everything that the fused kernels and their parts read and write.
type fusedInputs struct {
	Fragments Fragments
	Runs      Runs
	UVs       [2]Gradient
	Normals   [3]Gradient
	Texture   Texture
	Matte     Matte
	Coords    TexCoords
	Lookups   Lookups
	Normal    [3]Floats
	Color     Colors
	Packed    Ints
}

func randomFusedInputs(seed uint64) *fusedInputs {
	a, in := &arguments{random: rand.New(rand.NewPCG(seed, 2)), wild: seed%2 == 1}, new(fusedInputs)
	a.randomize(reflect.ValueOf(in).Elem())
	a.makePlausible(&in.Fragments)
	a.makePlausible(&in.Texture)
	in.Fragments.Beyond, in.Matte.Color = 1e4, [3]float32{0.9, 0.9, 0.9}
	if seed%3 > 0 {
		in.Matte.Color[seed%3] = 0.2
	}
	t := &in.Texture
	t.Axes[0].Size, t.Axes[1].Size, t.LastLevel, t.NearestBelow = 1.3, 1.2, 9, 0
	return in
}

// light runs the separate kernels that follow the base colour.
func (in *fusedInputs) light(k *Set) {
	opaque := float32(1)
	k.Spread(&opaque, &in.Color[3], Batch)
	k.Directions(&in.Fragments, &in.Normals, &in.Matte.Normals, &in.Normal, Batch)
	k.Lambert(&in.Normal, &in.Color, Batch)
	k.Encode(&in.Color, &in.Packed, Batch)
}

func TestFusedKernelsEqualTheirParts(t *testing.T) {
	k := Best()
	for seed := range uint64(6) {
		parts, fused := randomFusedInputs(seed), randomFusedInputs(seed)
		k.Weights(&parts.Fragments, &parts.Runs, Batch)
		for i := range 3 {
			k.Spread(&parts.Matte.Color[i], &parts.Color[i], Batch)
		}
		parts.light(k)
		paint := k.PaintPlain
		if seed%3 == 0 {
			paint = k.PaintGrey
		}
		paint(&fused.Fragments, &fused.Runs, &fused.Normals, &fused.Matte, &fused.Packed, Batch)
		if fused.Packed != parts.Packed {
			t.Errorf("seed %d: the plain colour differs", seed)
		}

		k.TexCoords(&parts.Fragments, &parts.Runs, &parts.UVs, &parts.Coords, Batch)
		k.LocatePlain(&parts.Texture, &parts.Coords, &parts.Lookups, Batch)
		k.FindFootprints(&parts.Texture, &parts.Lookups, Batch)
		k.Filter(&parts.Texture, &parts.Lookups, &parts.Color, Batch)
		for i, factor := range parts.Matte.Color {
			k.Rescale(&[2]float32{factor, 0}, &parts.Color[i], &parts.Color[i], Batch)
		}
		parts.light(k)
		k.LocateTexels(&fused.Fragments, &fused.Runs, &fused.UVs, &fused.Texture, &fused.Lookups, Batch)
		k.PaintTextured(&fused.Fragments, &fused.Matte, &fused.Normals, &fused.Texture, &fused.Lookups,
			&fused.Packed, Batch)
		if fused.Packed != parts.Packed {
			t.Errorf("seed %d: LocateTexels and PaintTextured differ", seed)
		}
		if minified := fused.Lookups.Minified; minified == 0 || minified == Batch {
			t.Errorf("seed %d: %d lookups are minified, so one of the branches was not tried", seed, minified)
		}

		finest := randomFusedInputs(seed)
		k.LocateFinest(&finest.Fragments, &finest.Runs, &finest.UVs, &finest.Texture, &finest.Lookups, Batch)
		k.FindFinest(&parts.Texture, &parts.Lookups, Batch)
		if got := &finest.Lookups; got.Footprints[0] != parts.Lookups.Footprints[0] || got.Minified != fused.Lookups.Minified {
			t.Errorf("seed %d: LocateFinest differs", seed)
		}

		fused.Lookups.Level = Ints{}
		k.PaintTextured(&fused.Fragments, &fused.Matte, &fused.Normals, &fused.Texture, &fused.Lookups,
			&parts.Packed, Batch)
		k.PaintMagnified(&fused.Fragments, &fused.Matte, &fused.Normals, &fused.Texture, &fused.Lookups,
			&fused.Packed, Batch)
		if fused.Packed != parts.Packed {
			t.Errorf("seed %d: PaintMagnified differs", seed)
		}
	}
}

func TestFacesAreLitAsTheirFragmentsWouldBe(t *testing.T) {
	k := Best()
	for seed := range uint64(4) {
		in, faces, packed := randomFusedInputs(seed), new(Faces), new(Ints)
		k.LocateTexels(&in.Fragments, &in.Runs, &in.UVs, &in.Texture, &in.Lookups, Batch)
		for i := range in.Normals {
			in.Normals[i].First, in.Normals[i].Second = Floats{}, Floats{3: float32(math.Copysign(0, -1))}
		}
		in.Normals[seed%3].First[Batch-1], in.Normals[2].Second[Batch-2] = 1e-40, float32(math.NaN())
		if k.LightFaces(&in.Normals, &in.Matte, faces, Batch); faces.Count != Batch-2 {
			t.Errorf("seed %d: %d runs have one normal", seed, faces.Count)
		}
		k.PaintTextured(&in.Fragments, &in.Matte, &in.Normals, &in.Texture, &in.Lookups, &in.Packed, Batch)
		k.PaintTexturedFaces(&in.Fragments, &in.Matte, faces, &in.Texture, &in.Lookups, packed, Batch)
		if !slices.Equal(packed[:Batch], in.Packed[:Batch]) {
			t.Errorf("seed %d: the colours differ", seed)
		}
	}
}

func TestStudioKernelsEqualTheirParts(t *testing.T) {
	type inputs struct {
		Fragments Fragments
		Rig       LightRig
		Material  EvenMaterial
		Surface   Surface
		Color     Colors
	}
	k := Best()
	for seed := range uint64(4) {
		a, in := &arguments{random: rand.New(rand.NewPCG(seed, 3))}, new(inputs)
		a.randomize(reflect.ValueOf(in).Elem())
		m, even := &in.Material, seed%2 == 1
		if even {
			k.Spread(&m.Roughness, &in.Surface.Roughness, Batch)
			k.Spread(&m.Metallic, &in.Surface.Metallic, Batch)
			for i := range 3 {
				k.Spread(&m.Color[i], &in.Color[i], Batch)
				k.Spread(&m.Emissive[i], &in.Surface.Radiance[i], Batch)
			}
		}
		parts, fused := in.Surface, in.Surface
		k.Environment(&in.Fragments, &in.Rig.Rays, &in.Color, &parts, Batch)
		for i := range in.Rig.Lights {
			k.DirectionalLight(&in.Rig.Lights[i], &parts.Direct, &parts, Batch)
		}
		if even {
			k.LightEven(&in.Fragments, &in.Rig, &fused, m, Batch)
		} else {
			k.LightStudio(&in.Fragments, &in.Rig, &fused, &in.Color, Batch)
		}
		if where, differs := difference(reflect.ValueOf(fused.Radiance), reflect.ValueOf(parts.Radiance), Batch); differs {
			t.Errorf("seed %d: radiance%s", seed, where)
		}
	}
}
