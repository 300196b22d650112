package shade

import (
	"softrender/internal/kernel"
	"softrender/internal/mesh"
)

// columns are a shader's working arrays. They hold no pointers, so Go aligns them to cache lines.
type columns struct {
	runs         kernel.Runs
	corners      [3]kernel.Ints
	pairs        [2]kernel.Gradient
	triples      [3]kernel.Gradient
	quads        [4]kernel.Gradient
	coords       kernel.TexCoords
	lookups      kernel.Lookups
	texel, color kernel.Colors
	surface      kernel.Surface
	unbumped     [3]kernel.Floats
	lit, scratch kernel.Floats
	slopes       kernel.Slopes
	taps         kernel.Taps
	faces        kernel.Faces
	codes, ids   kernel.Ints
	fragments    kernel.Fragments
}

// Shader is one worker's shading state.
type Shader struct {
	*columns
	// physicalColumns are made on first use.
	*physicalColumns
	kernels *kernel.Set

	// The batch in hand.
	uniforms        *Uniforms
	instance        *Instance
	count, runCount int

	// What the columns hold, so that it is not worked out twice.
	indices kernel.Indices
	uvSet   int
	sampled *sampler
	located location
	painted painted
	// wasMinified is what locateTexels found last.
	wasMinified bool

	// Kernels take even small parameters by address, and these fields keep them off the heap. line is most often
	// the slope and offset for Rescale.
	line                     [2]float32
	triple                   [3]float32
	normals                  [][3]float32
	glossAlbedo, sheenAlbedo kernel.AlbedoTable
	matte                    kernel.Matte
	rig                      kernel.LightRig
	even                     kernel.EvenMaterial
	pointLike                kernel.Light
	refraction               kernel.Refraction
	page                     kernel.Page
	traced                   TracedLight
}

// NewShader returns a shader with its buffers.
func NewShader(kernels *kernel.Set) *Shader { return &Shader{columns: new(columns), kernels: kernels} }

// Batch is at most kernel.Batch fragments of one instance and material.
type Batch struct {
	Instance *Instance
	Material *Material
	// Codes hold the pixels' numbers in the tile, and IDs the primitive numbers.
	Codes, IDs []int32
	// Origin is where the tile's first pixel is shaded, in the units of Instance.Placement.
	Origin [2]float32
}

// Shade returns the fragments' colours, valid until the next call.
func (s *Shader) Shade(uniforms *Uniforms, b Batch) *kernel.Colors {
	s.uniforms, s.instance = uniforms, b.Instance
	s.place(b.Codes, b.IDs, b.Origin)
	s.findPlanes()
	s.baseColor(b.Material, s.findWeightsAndBase(b.Material))
	switch {
	case uniforms.Mode == Normal:
		s.findNormals()
		s.kernels.ShowNormals(&s.surface.Normal, &s.color, s.count)
	case b.Material.Unlit && uniforms.Mode.HasLights():
	case uniforms.Mode == Lambert:
		s.findNormals()
		s.kernels.Lambert(&s.surface.Normal, &s.color, s.count)
	case uniforms.Mode == Studio:
		s.studio(b.Material)
	case uniforms.Mode.IsPhysical():
		s.physical(b.Material)
	}
	if uniforms.Wire.Width > 0 {
		s.kernels.Wire(&s.fragments, &s.runs, &uniforms.Wire, &s.color, s.count)
	}
	return &s.color
}

// Project samples a texture that a homography lays over the picture, at some of a tile's pixels.
func (s *Shader) Project(
	t *kernel.Texture, homography *[3]kernel.Row, pixels []int32, origin [2]float32,
) *kernel.Colors {
	s.place(pixels, nil, origin)
	s.kernels.ProjectCoords(&s.fragments, homography, &s.coords, s.count)
	s.filter(t, &s.texel)
	return &s.texel
}

// place starts a batch: it finds the fragments' positions, and the runs of them that share a triangle.
func (s *Shader) place(codes, ids []int32, origin [2]float32) {
	f := &s.fragments
	s.count = min(len(codes), kernel.Batch)
	f.OriginX, f.OriginY = origin[0], origin[1]
	numbers := asColumn(ids, &s.ids)
	s.kernels.FindRuns(f, asColumn(codes, &s.codes), numbers, s.count)
	s.runCount = 0
	if last := s.count - 1; last >= 0 {
		f.RunID[f.Run[last]], s.runCount = numbers[last], int(f.Run[last])+1
	}
	s.indices.Triples, s.uvSet, s.sampled = nil, -1, nil
	s.painted.instance = nil
}

// asColumn lets a kernel read a list where it lies, if it has a column's room, and otherwise from a copy.
func asColumn(list []int32, spare *kernel.Ints) *kernel.Ints {
	if cap(list) >= len(spare) {
		return (*kernel.Ints)(list[:len(spare)])
	}
	copy(spare[:], list)
	return spare
}

// findPlanes prepares for each fragment's perspective-correct barycentric weights. The visibility buffer holds only
// a primitive number, so they come from the triangle's own corners, fetched again once for each run.
func (s *Shader) findPlanes() {
	m := s.instance.Mesh
	s.findCorners(m.Triangles)
	kernel.PrefetchCorners(m.Positions, &s.corners, s.runCount)
	if m.Normals.Corners == nil {
		kernel.PrefetchCorners(m.Normals.Values, &s.corners, s.runCount)
	}
	s.kernels.Planes(&s.instance.Placement, &s.corners, &s.runs, s.runCount)
	// A fragment is shaded at its pixel's centre, which may lie outside a triangle that covers only some samples.
	// Limiting the weights keeps a sliver from extrapolating to a wild colour there. Lambert is there to be
	// compared with OpenGL, which has no such limit. A confined fragment moves into its triangle instead.
	s.fragments.Beyond = 0.5
	if s.uniforms.Mode == Lambert || s.uniforms.confines() {
		s.fragments.Beyond = 1e4
	}
}

// findWeightsAndBase works out the weights, filters the base map into color, and reports whether there is one.
func (s *Shader) findWeightsAndBase(material *Material) bool {
	if base := s.loneMap(material); base != nil {
		s.fetchCoords(base.uvSet)
		if !s.locateTexels(&base.Texture) {
			clear(s.lookups.Level[:])
		}
		s.kernels.Filter(&base.Texture, &s.lookups, &s.color, s.count)
		return true
	}
	s.kernels.Weights(&s.fragments, &s.runs, s.count)
	if s.uniforms.confines() {
		s.kernels.Confine(&s.fragments, &s.runs, &s.slopes, s.count)
	}
	textured := s.findCoords(material.maps[mesh.BaseSlot])
	if textured {
		s.read(material.maps[mesh.BaseSlot], &s.color)
	}
	return textured
}

func (s *Shader) findCorners(triples [][3]uint32) {
	if s.indices.Triples == nil || &s.indices.Triples[0] != &triples[0] {
		s.indices = kernel.Indices{Triples: triples, FirstID: s.instance.FirstID}
		s.kernels.Corners(&s.indices, &s.fragments.RunID, &s.corners, s.runCount)
	}
}

// noNormals makes every triangle flat, since all indices are clamped to its one zero normal.
var noNormals = make([][3]float32, 1)

func (s *Shader) findNormals() {
	s.fetchNormals()
	s.kernels.Directions(&s.fragments, &s.triples, &s.instance.Normals, &s.surface.Normal, s.count)
}

func (s *Shader) fetchNormals() {
	m := s.instance.Mesh
	s.normals = m.Normals.Values
	if len(s.normals) == 0 || s.uniforms.Flat {
		s.normals = noNormals
	} else {
		s.findCorners(m.Normals.Indices(m))
	}
	s.kernels.FetchNormals(&s.normals, &s.corners, &s.instance.Placement, &s.runs, &s.triples, s.runCount)
}

// findCoords reports whether the material and the mesh have what a map takes.
func (s *Shader) findCoords(use *sampler) bool { return use != nil && s.findSet(use.uvSet) }

// findSet interpolates one of the mesh's sets of texture coordinates, and reports whether it has that set.
func (s *Shader) findSet(set int) bool {
	m := s.instance.Mesh
	if set >= len(m.UVs) || len(m.UVs[set].Values) == 0 {
		return false
	}
	if s.uvSet != set {
		s.fetchCoords(set)
		s.kernels.TexCoords(&s.fragments, &s.runs, &s.pairs, &s.coords, s.count)
		s.uvSet, s.located = set, location{}
	}
	return true
}

func (s *Shader) fetchCoords(set int) {
	uvs := &s.instance.Mesh.UVs[set]
	s.findCorners(uvs.Indices(s.instance.Mesh))
	s.kernels.FetchPairs(&uvs.Values, &s.corners, &s.pairs, s.runCount)
}

// sample filters a map into texel, if it can.
func (s *Shader) sample(use *sampler) bool {
	found := s.findCoords(use)
	if found && s.sampled != use {
		s.read(use, &s.texel)
		s.sampled = use
	}
	return found
}

func (s *Shader) filter(t *kernel.Texture, out *kernel.Colors) {
	locate := s.kernels.Locate
	if t.IsPlain() {
		locate = s.kernels.LocatePlain
	}
	locate(t, &s.coords, &s.lookups, s.count)
	s.located = location{}
	s.fetch(t, out)
}

// fetch filters a texture at the places in lookups.
func (s *Shader) fetch(t *kernel.Texture, out *kernel.Colors) {
	find := s.kernels.FindFootprints
	if s.lookups.Minified == 0 {
		find = s.kernels.FindFinest
	}
	find(t, &s.lookups, s.count)
	s.kernels.Filter(t, &s.lookups, out, s.count)
}

// scaled sets out to factor, times a channel of the map if there is one.
func (s *Shader) scaled(out *kernel.Floats, factor float32, use *sampler, channel int) {
	s.line = [2]float32{factor, 0}
	if s.sample(use) {
		s.kernels.Rescale(&s.line, &s.texel[channel], out, s.count)
	} else {
		s.kernels.Spread(&s.line[0], out, s.count)
	}
}

// baseColor finishes the colour, which holds the base map if textured is set.
func (s *Shader) baseColor(material *Material, textured bool) {
	// What has passed a cut-out test is solid.
	channels := 3
	if material.Alpha == mesh.Blend || material.Alpha == mesh.Cutout && s.uniforms.Mode == AlphaOnly {
		channels = 4
	}
	for i, factor := range material.BaseColor {
		s.line = [2]float32{factor, 0}
		switch {
		case i == channels:
			s.scaled(&s.color[i], 1, nil, 0)
		case !textured:
			s.scaled(&s.color[i], factor, nil, 0)
		case factor != 1:
			s.kernels.Rescale(&s.line, &s.color[i], &s.color[i], s.count)
		}
	}
	if channels == 4 && !material.hasVeil() && s.sample(material.maps[mesh.OpacitySlot]) {
		s.kernels.Modulate(&s.texel[3], &s.color[3], s.count)
	}
	if s.instance.VertexColors {
		s.applyVertexColors(channels)
	}
	if material.hasVeil() {
		s.applyVeil(material)
	}
}
