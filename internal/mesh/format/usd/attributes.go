package usd

import (
	"cmp"
	"math"
	"slices"
	"sync/atomic"

	"softrender/internal/mesh"
	"softrender/internal/mesh/format/assemble"
	"softrender/internal/mesh/format/usd/layer"
)

func (b *builder) addAttributes() {
	var badNormals, badUVs atomic.Int64
	b.m.Normals = attribute(b, b.normals, b.m.Normals, func(normal *[3]float32, n *layer.Numbers, i int) {
		if !assemble.UnitNormal(normal, n.At(i, 0), n.At(i, 1), n.At(i, 2)) {
			badNormals.Add(1)
		}
	})
	for set, uvs := range b.uvs {
		b.m.UVs[set] = attribute(b, uvs, b.m.UVs[set], func(uv *[2]float32, n *layer.Numbers, i int) {
			if !assemble.UV(uv, n.At(i, 0), n.At(i, 1)) {
				badUVs.Add(1)
			}
		})
	}
	b.warn(int(badNormals.Load()), assemble.RepairedNormal)
	b.warn(int(badUVs.Load()), assemble.RepairedUV)

	var none mesh.Attribute[[4]float32]
	colors := attribute(b, b.colors, none, func(color *[4]float32, n *layer.Numbers, i int) {
		*color = [4]float32{fraction(n.At(i, 0)), fraction(n.At(i, 1)), fraction(n.At(i, 2)), 1}
	})
	opacities := attribute(b, b.opacities, none, func(color *[4]float32, n *layer.Numbers, i int) {
		*color = [4]float32{1, 1, 1, fraction(n.At(i, 0))}
	})
	b.m.Colors = b.withOpacities(colors, opacities)
	b.whitenOtherSubsets()
}

// attribute lays a primvar over the shape. For one that is absent or does not fit, it returns otherwise.
func attribute[T any](
	b *builder, v primvar, otherwise mesh.Attribute[T], set func(*T, *layer.Numbers, int),
) mesh.Attribute[T] {
	values, indices := b.numbers(v.values), integers(b.numbers(v.indices))
	if values.Len() == 0 {
		return otherwise
	}
	rate, fits := b.rateOf(v, cmp.Or(len(indices), values.Len()))
	if !fits || slices.ContainsFunc(indices, func(i int32) bool { return i < 0 || int(i) >= values.Len() }) {
		b.warn(1, "%s.%s does not fit its geometry; drawn without it", b.path, v.name)
		return otherwise
	}
	element := func(i uint32) uint32 {
		if len(indices) > 0 {
			return uint32(indices[i])
		}
		return i
	}
	var a mesh.Attribute[T]
	if rate == constant || rate == perVertex {
		a.Values = convert(b.team, len(b.m.Positions), func(value *T, i int) {
			if rate == constant {
				i = 0
			}
			set(value, values, int(element(uint32(i))))
		})
		return a
	}
	// Indexed values may be any number, and are shared like points.
	if !b.reserve(max(values.Len()-b.cornerCount, 0) / 3) {
		return otherwise
	}
	a.Values = convert(b.team, values.Len(), func(value *T, i int) { set(value, values, i) })
	a.Corners = convert(b.team, len(b.m.Triangles), func(t *[3]uint32, i int) {
		if rate == perFace {
			t[0] = element(b.faces[i])
			t[1], t[2] = t[0], t[0]
		} else {
			t[0], t[1], t[2] = element(b.corners[i][0]), element(b.corners[i][1]), element(b.corners[i][2])
		}
	})
	return a
}

// rateOf checks that a primvar has enough elements. Where the file states no rate, their count tells it.
func (b *builder) rateOf(v primvar, count int) (found rate, fits bool) {
	needed := [...]int{constant: 1, perFace: b.faceCount, perVertex: len(b.m.Positions), perCorner: b.cornerCount}
	found = v.rate
	if v.guessed {
		for _, candidate := range [...]rate{perFace, perCorner, perVertex} {
			if count == needed[candidate] {
				found = candidate
			}
		}
	}
	hasFaces := b.kind == "Mesh" && len(b.m.Triangles) > 0
	return found, count >= needed[found] && (hasFaces || found == constant || found == perVertex)
}

func (b *builder) withOpacities(colors, opacities mesh.Attribute[[4]float32]) mesh.Attribute[[4]float32] {
	switch {
	case len(opacities.Values) == 0:
		return colors
	case len(colors.Values) == 0:
		return opacities
	case colors.Corners == nil && opacities.Corners == nil:
		for i := range colors.Values {
			colors.Values[i][3] = opacities.Values[i][3]
		}
		return colors
	}
	return perCornerAttribute(b, func(color *[4]float32, triangle, corner int) {
		*color = valueAt(b.m, &colors, triangle, corner)
		color[3] = valueAt(b.m, &opacities, triangle, corner)[3]
	})
}

// valueAt is zero for a corner whose vertex does not exist, which is repaired later.
func valueAt[T any](m *mesh.Mesh, a *mesh.Attribute[T], triangle, corner int) (value T) {
	if index := a.Indices(m)[triangle][corner]; uint64(index) < uint64(len(a.Values)) {
		return a.Values[index]
	}
	return value
}

// perCornerAttribute gives every corner of every triangle a value of its own.
func perCornerAttribute[T any](b *builder, set func(value *T, triangle, corner int)) (a mesh.Attribute[T]) {
	if count := len(b.m.Triangles); count < math.MaxInt32/3 {
		a.Values = convert(b.team, 3*count, func(value *T, i int) { set(value, i/3, i%3) })
		a.Corners = convert(b.team, count, func(t *[3]uint32, i int) {
			*t = [3]uint32{uint32(3 * i), uint32(3*i + 1), uint32(3*i + 2)}
		})
	}
	return a
}

// whitenOtherSubsets keeps a mesh's colours off the subsets whose materials do not ask for them.
func (b *builder) whitenOtherSubsets() {
	colors, from := &b.m.Colors, 0
	if len(colors.Values) == 0 || len(b.subsets) == 1 {
		return
	}
	white := uint32(len(colors.Values))
	colors.Values, colors.Corners = append(colors.Values, [4]float32{1, 1, 1, 1}), slices.Clone(colors.Indices(b.m))
	for _, part := range b.m.TriangleParts {
		for i := from; i < part.End && !b.subsets[part.Object].colored; i++ {
			colors.Corners[i] = [3]uint32{white, white, white}
		}
		from = part.End
	}
}
