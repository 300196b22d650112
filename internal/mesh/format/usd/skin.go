package usd

import (
	"math"
	"strings"

	"softrender/internal/camtrans"
	"softrender/internal/mesh/format/assemble"
	"softrender/internal/mesh/format/usd/layer"
)

// skeleton holds, for each joint, the matrix that takes a point from where it was bound to where it is at rest.
type skeleton struct {
	byName  map[string]int
	toRest  []camtrans.Mat4
	isRigid bool
}

// skin is how a shape's points follow a skeleton. The zero value leaves them where they are.
type skin struct {
	skeleton *skeleton
	// order, if set, lists the joints that the indices count.
	order, indices, weights *layer.Value
	influences              int
	perVertex               bool
	bind                    camtrans.Mat4
}

// skinOf returns a prim's skin and its matrix. A skinned prim is placed by its skeleton, and not by its own transform.
func (r *reader) skinOf(p *prim, at place) (skin, camtrans.Mat4) {
	const indicesName = "primvars:skel:jointIndices"
	indices := p.ownPrimvar(indicesName)
	if indices.values == nil {
		return skin{}, at.matrix
	}
	s := skin{
		indices: indices.values, weights: p.value("primvars:skel:jointWeights"), perVertex: indices.rate == perVertex,
		influences: 1, bind: camtrans.Identity(),
	}
	var bones *prim
	inRoot := false
	for on := p; on != nil; on = on.parent {
		if targets := on.Targets("skel:skeleton"); bones == nil && len(targets) > 0 {
			bones = p.find(targets[0])
		}
		if s.order == nil {
			s.order = on.value("skel:joints")
		}
		inRoot = inRoot || on.TypeName == "SkelRoot"
	}
	if bones != nil && inRoot {
		s.skeleton = r.skeletonOf(bones)
	}
	if s.skeleton == nil {
		return skin{}, at.matrix
	}
	if size, ok := p.PropertyField(indicesName, "elementSize").(layer.Numbers); ok && size.Len() > 0 {
		s.influences = max(int(integers(&size)[0]), 1)
	}
	if bind := r.numbers(p.primvar("skel:geomBindTransform").values); bind.Len() > 0 && bind.Width == 16 {
		s.bind = matrixAt(bind, 0)
	}
	world := bones.matrixBelow(at.top)
	if s.skeleton.isRigid || !s.bind.IsFinite() {
		return skin{}, world.Mul(s.skeleton.toRest[0]).Mul(s.bind)
	}
	return s, world
}

// skeletonOf returns nil for a skeleton that lacks one of its two poses.
func (r *reader) skeletonOf(p *prim) *skeleton {
	identity := p.Identity()
	if s, known := r.skeletons[identity]; known {
		return s
	}
	r.skeletons[identity] = nil
	joints, bound, rest := p.texts("joints"), p.numbers("bindTransforms"), p.numbers("restTransforms")
	if len(joints) == 0 || min(bound.Len(), rest.Len()) < len(joints) || bound.Width != 16 || rest.Width != 16 {
		return nil
	}
	s := &skeleton{byName: map[string]int{}, isRigid: true}
	atRest := make([]camtrans.Mat4, len(joints))
	for i, name := range joints {
		// A joint's name is a path, and its parent the nearest joint along that. Parents come first.
		atRest[i] = matrixAt(rest, i)
		for above := name; strings.Contains(above, "/") && r.stage.Spend(len(above)/16); {
			above = above[:strings.LastIndexByte(above, '/')]
			if parent, found := s.byName[above]; found {
				atRest[i] = atRest[parent].Mul(atRest[i])
				break
			}
		}
		unbind, _ := matrixAt(bound, i).Inverse()
		s.byName[name], s.toRest = i, append(s.toRest, atRest[i].Mul(unbind))
		s.isRigid = s.isRigid && nearlyEqual(s.toRest[i], s.toRest[0])
	}
	r.skeletons[identity] = s
	return s
}

func nearlyEqual(a, b camtrans.Mat4) bool {
	for i := range 12 {
		if !(math.Abs(a[i/4][i%4]-b[i/4][i%4]) < 1e-6) {
			return false
		}
	}
	return true
}

// deform moves a sound shape into its skeleton's rest pose, by linear blend skinning.
func (b *builder) deform() {
	s, m := b.skin, b.m
	indices, weights, palette := integers(b.numbers(s.indices)), b.numbers(s.weights), b.palette()
	stride := 0
	if s.perVertex {
		stride = s.influences
	}
	if int64(min(len(indices), weights.Len())) < int64(max(len(m.Positions)-1, 0))*int64(stride)+int64(s.influences) {
		b.warn(1, "the joint weights of %s do not fit its points; it is drawn as it was bound", b.path)
		palette = nil
	}
	blend := func(vertex int) camtrans.Mat4 {
		var sum camtrans.Mat4
		total := 0.0
		for i := vertex * stride; palette != nil && i < vertex*stride+s.influences; i++ {
			if joint, weight := indices[i], weights.At(i, 0); weight > 0 && joint >= 0 && int(joint) < len(palette) {
				for row := range 3 {
					for column := range 4 {
						sum[row][column] += float64(palette[joint][row][column] * weight)
					}
				}
				total += weight
			}
		}
		if total == 0 {
			return s.bind
		}
		return camtrans.FromColumns(sum.Column(0).Scale(1/total), sum.Column(1).Scale(1/total),
			sum.Column(2).Scale(1/total), sum.Column(3).Scale(1/total))
	}
	if !b.reserve(len(m.Positions) * (s.influences / 16)) {
		return
	}
	if len(m.Normals.Values) > 0 && len(m.Triangles) > 0 {
		turns := convert(b.team, len(m.Positions), func(turn *camtrans.Mat4, i int) { *turn = blend(i).NormalMatrix() })
		m.Normals = perCornerAttribute(b, func(normal *[3]float32, triangle, corner int) {
			bound := camtrans.Widen(valueAt(m, &m.Normals, triangle, corner))
			n := turns[m.Triangles[triangle][corner]].Direction(bound)
			assemble.UnitNormal(normal, n[0], n[1], n[2])
		})
	}
	m.Positions = convert(b.team, len(m.Positions), func(moved *[3]float32, i int) {
		p := blend(i).Point(m.Origin.Add(camtrans.Widen(m.Positions[i])))
		*moved = [3]float32{float32(p[0]), float32(p[1]), float32(p[2])}
	})
	m.Origin = camtrans.Vec3{}
}

// palette returns the matrix of each joint that the skin's indices count.
func (b *builder) palette() []camtrans.Mat4 {
	s := b.skin
	var palette []camtrans.Mat4
	if s.order == nil {
		for _, toRest := range s.skeleton.toRest {
			palette = append(palette, toRest.Mul(s.bind))
		}
		return palette
	}
	order, _ := s.order.Get(b.team) // a list that cannot be read leaves the shape as it was bound
	names, _ := order.([]string)
	for _, name := range names {
		matrix := s.bind
		if joint, found := s.skeleton.byName[name]; found {
			matrix = s.skeleton.toRest[joint].Mul(s.bind)
		}
		palette = append(palette, matrix)
	}
	return palette
}
