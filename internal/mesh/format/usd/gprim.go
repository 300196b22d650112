package usd

import (
	"cmp"
	"fmt"
	"slices"

	"softrender/internal/mesh"
	"softrender/internal/mesh/format/assemble"
	"softrender/internal/mesh/format/usd/layer"
)

// recipe is all that a shape is built from. Its values are those of the layers themselves, so the copies of an
// asset have equal recipes and share one shape, whether or not the file marks them as instances.
type recipe struct {
	kind                           string
	points, counts, indices, holes *layer.Value
	leftHanded, smooth             bool
	normals, colors, opacities     primvar
	uvs                            [2]primvar
	solid                          solid
	curves                         curveStyle
	skin                           skin
	// subsets tells apart the ways in which the faces are shared out.
	subsets string
}

// subset is some of a mesh's faces and their material. A mesh's first subset has the faces that no other claims.
type subset struct {
	faces *layer.Value
	// colored is set if the material shows the shape's colours.
	colored bool
}

// outfit is a shape with a material for each of its subsets.
type outfit struct {
	shape     *shape
	keys      []variantKey
	materials []*mesh.Material
	made      *mesh.Mesh
}

type outfitKey struct {
	shape     *shape
	materials string
}

func (r *reader) drawGprim(p *prim, at place) {
	made := recipe{kind: p.TypeName}
	subsets, looks := []subset{{}}, []*look{nil}
	switch p.TypeName {
	case "Mesh":
		p.describeMesh(&made)
		for child := range p.children {
			if child.isMaterialSubset() {
				subsets, looks = append(subsets, subset{faces: child.value("indices")}), append(looks, r.lookOf(child))
			}
		}
	case "Points":
		made.points = p.value("points")
	case "BasisCurves":
		made.points, made.counts, made.curves = p.value("points"), p.value("curveVertexCounts"), p.curveStyle()
	default:
		made.solid = p.solid()
	}
	looks[0] = r.lookOf(p)
	keys := make([]variantKey, len(looks))
	for i, look := range looks {
		keys[i], subsets[i].colored = r.dress(p, look, &made)
	}
	made.subsets = fmt.Sprint(subsets)
	if made.points != nil {
		made.skin, at.matrix = r.skinOf(p, at)
	}
	worn := r.outfit(r.shape(p, made, subsets), keys)
	*at.into = append(*at.into, placement{name: p.Path, outfit: worn, matrix: at.matrix})
}

func (p *prim) describeMesh(made *recipe) {
	made.points, made.holes = p.value("points"), p.value("holeIndices")
	made.counts, made.indices = p.value("faceVertexCounts"), p.value("faceVertexIndices")
	made.leftHanded = p.text("orientation") == "leftHanded"
	// A mesh is a subdivision surface unless it says otherwise, and such a surface has no use for normals.
	// But exporters that write normals and no scheme mean those to be used.
	scheme := p.text("subdivisionScheme")
	if made.smooth = scheme != "none" && scheme != "bilinear"; !made.smooth || scheme == "" {
		made.normals = cmp.Or(p.ownPrimvar("primvars:normals"), p.ownPrimvar("normals"))
	}
}

func (p *prim) isMaterialSubset() bool {
	if p.TypeName != "GeomSubset" || cmp.Or(p.text("elementType"), "face") != "face" {
		return false
	}
	return len(p.ownBindings()) > 0 || p.text("familyName") == "materialBind"
}

// dress fits a look, or none, to a prim. It adds the primvars that this takes to the recipe, and reports whether
// the shape's colours are among them.
func (r *reader) dress(p *prim, l *look, made *recipe) (key variantKey, colored bool) {
	key = variantKey{look: l, tint: [4]float32{1, 1, 1, 1}}
	colorName, opacityName := "displayColor", "displayOpacity"
	if l != nil {
		colorName, opacityName = l.colorPrimvar, l.opacityPrimvar
		// The schema's default is single-sided too, but viewers seldom cull and many files count on that.
		key.singleSided = p.number("doubleSided", 1) == 0
		key.uvSets = r.assignCoordinates(p, l, made)
	} else if p.TypeName == "Mesh" && made.uvs[0].values == nil {
		made.uvs[0] = p.ownPrimvar("primvars:st") // a scene may give the mesh a texture
	}
	if colorName != "" {
		colors := p.primvar(colorName)
		if color, uniform := r.uniformValue(colors); uniform {
			key.tinted, key.tint = true, [4]float32{fraction(color[0]), fraction(color[1]), fraction(color[2]), 1}
		} else if colors.values != nil {
			made.colors = cmp.Or(made.colors, colors)
			key.tinted, colored = true, true
		}
	}
	if opacityName != "" {
		opacities := p.primvar(opacityName)
		if opacity, uniform := r.uniformValue(opacities); uniform {
			key.tint[3] = fraction(opacity[0])
		} else if opacities.values != nil {
			made.opacities = cmp.Or(made.opacities, opacities)
			key.blended, colored = true, true
		}
	}
	return key, colored
}

// assignCoordinates finds a place among the shape's two sets of UVs for each set that a look reads.
func (r *reader) assignCoordinates(p *prim, l *look, made *recipe) (sets [2]int) {
	for i, name := range l.uvNames {
		uvs := p.coordinates(name)
		if sets[i] = slices.Index(made.uvs[:], uvs); sets[i] < 0 {
			sets[i] = slices.Index(made.uvs[:], primvar{})
		}
		switch {
		case uvs.values == nil && made.solid == solid{}:
			sets[i] = noCoordinates
		case sets[i] < 0:
			r.warn("%s uses more than two sets of texture coordinates; the first stands in for the others", p.Path)
			sets[i] = 0
		default:
			made.uvs[sets[i]] = uvs
		}
	}
	return sets
}

func (r *reader) outfit(s *shape, keys []variantKey) *outfit {
	materials := make([]*mesh.Material, len(keys))
	var identity []byte
	for i, key := range keys {
		materials[i] = r.variant(key)
		identity = fmt.Appendf(identity, "%p", materials[i])
	}
	key := outfitKey{s, string(identity)}
	if r.outfits[key] == nil {
		r.outfits[key] = &outfit{shape: s, keys: keys, materials: materials}
	}
	return r.outfits[key]
}

// mesh returns the shape's geometry with the outfit's materials.
func (o *outfit) mesh() *mesh.Mesh {
	dressed := func(subsets []mesh.Part) (parts []mesh.Part) {
		for _, part := range subsets {
			parts = assemble.Extend(parts, mesh.Part{End: part.End, Material: o.materials[part.Object]})
		}
		return parts
	}
	if m := &o.shape.geometry; o.made == nil {
		o.made = &mesh.Mesh{
			Origin: m.Origin, Positions: m.Positions, Triangles: m.Triangles, Lines: m.Lines, Points: m.Points,
			TriangleParts: dressed(m.TriangleParts), LineParts: dressed(m.LineParts), PointParts: dressed(m.PointParts),
			Normals: m.Normals, UVs: m.UVs, Colors: m.Colors,
		}
	}
	return o.made
}
