package fbx

import (
	"fmt"
	"slices"
	"strings"

	"softrender/internal/mesh"
	"softrender/internal/mesh/format/assemble"
)

// faceLayers names the layer in which version 6 gives faces their texture for a purpose.
var faceLayers = [...]struct {
	element string
	purpose purpose
}{
	{"LayerElementTexture", forColor}, {"LayerElementTransparentTextures", forOpacity},
	{"LayerElementEmissive_Textures", forEmission}, {"LayerElementEmissiveTextures", forEmission},
	{"LayerElementNormalMapTextures", forNormals}, {"LayerElementBumpTextures", forBumps},
}

// wardrobe is what a model offers its geometry's faces, which choose from it by number.
type wardrobe struct {
	materials, textures []*object
	// byMaterial and byTexture are the geometry's layers of those numbers.
	byMaterial *layer
	byTexture  [len(faceLayers)]*layer
}

// dress returns a geometry's mesh with a model's materials. Models with the same ones share it.
func (r *reader) dress(g *geometry, model *object) (*mesh.Mesh, error) {
	var (
		w   wardrobe
		key strings.Builder
	)
	for _, child := range model.children {
		switch {
		case child.is("Material"):
			w.materials = append(w.materials, child.object)
		case child.is("Texture"), child.is("LayeredTexture"):
			w.textures = append(w.textures, child.object)
		default:
			continue
		}
		fmt.Fprintf(&key, "%p", child.object)
	}
	if dressed := g.dressed[key.String()]; dressed != nil {
		return dressed, nil
	}
	if err := r.revisit(g.object); err != nil {
		return nil, err
	}
	w.byMaterial = r.layerOf(g.object.child("LayerElementMaterial"), "Materials", "", 1)
	for i, face := range faceLayers {
		w.byTexture[i] = r.layerOf(g.object.child(face.element), "TextureId", "", 1)
	}
	m := &mesh.Mesh{Origin: g.Origin, Positions: g.Positions, Triangles: g.Triangles, Points: g.Points,
		Normals: g.Normals}
	g.dressed[key.String()] = m
	if len(g.Points) > 0 {
		m.PointParts, m.Colors = []mesh.Part{{End: len(g.Points)}}, g.Colors
		return m, nil
	}
	return m, r.divide(g, m, &w)
}

// choice is a face's number for its material and for each of its textures, or -1 for none.
type choice struct {
	material int
	textures [len(faceLayers)]int
}

func (w *wardrobe) choiceOf(g *geometry, triangle int) choice {
	number := func(l *layer, limit int) int {
		if l == nil || limit == 0 {
			return -1
		}
		entry := l.entryAt(g, triangle, 0)
		if int64(entry) >= int64(l.count) {
			entry = 0
		}
		return indexBelow(l.values[entry], limit)
	}
	// A face that names no material, or one that is missing, has the first.
	c := choice{material: min(max(number(w.byMaterial, len(w.materials)), 0), len(w.materials)-1)}
	for i, l := range w.byTexture {
		c.textures[i] = number(l, len(w.textures))
	}
	return c
}

// divide gives m its parts, and the UVs and colours that their materials call for.
func (r *reader) divide(g *geometry, m *mesh.Mesh, w *wardrobe) error {
	var (
		made        = map[choice]*mesh.Material{}
		uvSets      []int
		latest      choice
		allTextured = true
	)
	for triangle := range g.Triangles {
		if triangle > 0 && g.polygons[triangle] == g.polygons[triangle-1] {
			m.TriangleParts[len(m.TriangleParts)-1].End++
			continue
		}
		c := w.choiceOf(g, triangle)
		if triangle > 0 && c == latest {
			m.TriangleParts[len(m.TriangleParts)-1].End++
			continue
		}
		if _, known := made[c]; !known {
			if err := r.spend(1024); err != nil {
				return err
			}
			surface := r.surfaceFor(g, w.keyOf(c), &uvSets)
			made[c], allTextured = surface.converted, allTextured && surface.textures[forColor] != nil
		}
		latest, m.TriangleParts = c, assemble.Extend(m.TriangleParts, mesh.Part{End: triangle + 1, Material: made[c]})
	}
	for slot, set := range uvSets {
		m.UVs[slot] = r.uvSet(g, set)
	}
	// Under a texture, colours are masks for a game's shaders more often than they are paint.
	if !allTextured {
		m.Colors = g.Colors
	}
	return r.spend(32 * len(m.TriangleParts))
}

func (w *wardrobe) keyOf(c choice) (key surfaceKey) {
	if c.material >= 0 {
		key.material = w.materials[c.material]
	}
	for i, number := range c.textures {
		if number >= 0 {
			key.textures[faceLayers[i].purpose] = w.textures[number]
		}
	}
	return key
}

// surfaceFor completes a key with the material's own textures, and finds each a place among the mesh's two UV sets.
func (r *reader) surfaceFor(g *geometry, key surfaceKey, uvSets *[]int) *material {
	if key == (surfaceKey{}) {
		return new(material)
	}
	key.painted = len(g.Colors.Values) > 0
	for p, connected := range r.texturesOf(key.material) {
		if connected != nil {
			key.textures[p] = connected
		}
		if key.textures[p] = r.fileTexture(key.textures[p]); key.textures[p] == nil || len(g.uvLayers) == 0 {
			key.textures[p] = nil
			continue
		}
		set := g.uvSetNamed(key.textures[p].text("UVSet"))
		if !slices.Contains(*uvSets, set) && len(*uvSets) < len(g.UVs) {
			*uvSets = append(*uvSets, set)
		}
		if key.uvSlots[p] = slices.Index(*uvSets, set); key.uvSlots[p] < 0 {
			r.warn(key.textures[p].record, "a mesh uses more than two sets of UVs; drawn without its texture %q",
				kept(key.textures[p].title))
			key.textures[p] = nil
		}
	}
	if r.surfaces[key] == nil {
		r.surfaces[key] = &material{surfaceKey: key, converted: mesh.NewMaterial(""), order: len(r.surfaces)}
	}
	return r.surfaces[key]
}

// uvSetNamed returns the first set if none has the name, which is often "default".
func (g *geometry) uvSetNamed(name string) int {
	const mostSets = 64
	return max(slices.IndexFunc(g.uvLayers[:min(len(g.uvLayers), mostSets)], func(layer *record) bool {
		return layer.child("Name").first().text == name
	}), 0)
}
