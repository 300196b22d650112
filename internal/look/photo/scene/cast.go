package scene

import (
	"cmp"
	"math"
	"slices"

	"softrender/internal/kernel"
	"softrender/internal/look/photo/bvh"
	"softrender/internal/look/photo/vec"
	"softrender/internal/sys/alloc"
)

// Caster takes rays through a scene. It keeps its buffers, so keep one for each goroutine.
type Caster struct {
	scene        *Scene
	outer, inner *bvh.Walker

	// rays are those in hand, and nearest is what they have met, or nil for shadow rays.
	rays    *kernel.RayTable
	nearest []Hit
	veils   []veil

	// A ray that enters an instance's box goes on as a local one, in the shape's space. Its direction is not scaled
	// back to length 1, so distances stay the same. An entry is the ray's number above the instance's.
	local         kernel.RayTable
	entries       []uint64
	chosen, roots []int32
}

// veil is a surface that a shadow ray passes.
type veil struct {
	ray int32
	Hit
	// passed is its tint, and halvings what its volume absorbs between the ray's origin and the surface, negated on
	// entry.
	passed, halvings vec.V
}

// Missed is the Leaf of a ray that met nothing.
const Missed = -1

// blocked is the reach of a shadow ray that has met something.
const blocked = -1

// NewCaster returns a caster that uses the given kernels.
func NewCaster(kernels *kernel.Set) *Caster {
	return &Caster{outer: bvh.NewWalker(kernels), inner: bvh.NewWalker(kernels)}
}

// Nearest finds the first surface along each chosen ray, and shortens the ray's reach to it.
func (c *Caster) Nearest(s *Scene, rays *kernel.RayTable, chosen []int32, nearest []Hit) {
	for _, ray := range chosen {
		nearest[ray].Leaf = Missed
	}
	c.cast(s, rays, chosen, nearest)
}

// Unblocked drops the chosen rays that meet something solid, and dims the lights of the others by what they pass.
// Light goes straight through glass here, so glass casts a tinted shadow with no caustic.
func (c *Caster) Unblocked(s *Scene, rays *kernel.ShadowTable, chosen []int32) []int32 {
	c.veils = c.veils[:0]
	c.cast(s, &rays.RayTable, chosen, nil)
	c.veils = slices.DeleteFunc(c.veils, func(v veil) bool { return rays.Origins[v.ray][3] == blocked })
	// Products depend on their order, and that in which the veils were found depends on the kernels.
	slices.SortFunc(c.veils, func(a, b veil) int {
		return cmp.Compare(int64(a.ray-b.ray)<<32+int64(cmp.Or(a.Instance-b.Instance, a.Leaf-b.Leaf)), 0)
	})
	var halvings vec.V
	for i, v := range c.veils {
		light := &rays.Lights[v.ray]
		if halvings = halvings.Add(v.halvings); i+1 == len(c.veils) || c.veils[i+1].ray != v.ray {
			// The sum is negative for a mesh that is inside out.
			halvings = vec.V{X: vec.Abs(halvings.X), Y: vec.Abs(halvings.Y), Z: vec.Abs(halvings.Z)}
			v.passed = v.passed.Times(Absorbed(halvings))
			halvings = vec.V{}
		}
		vec.OfQuad(light).Times(v.passed).PutQuad(light, 0)
	}
	kept := 0
	for _, ray := range chosen {
		chosen[kept] = ray
		kept += int(math.Float32bits(rays.Origins[ray][3])>>31 ^ 1)
	}
	return chosen[:kept]
}

// Absorbed is what is left of white light, by the law of Beer and Lambert.
func Absorbed(halvings vec.V) vec.V {
	return vec.V{X: vec.Halved(halvings.X), Y: vec.Halved(halvings.Y), Z: vec.Halved(halvings.Z)}
}

func (c *Caster) cast(s *Scene, rays *kernel.RayTable, chosen []int32, nearest []Hit) {
	if len(chosen) == 0 {
		return
	}
	c.scene, c.rays, c.nearest = s, rays, nearest
	c.outer.Invert(rays, int(chosen[len(chosen)-1])+1)
	c.outer.WalkTriangles(s.flat, s.Corners, rays, chosen, nil, func(hits bvh.Hits) {
		if nearest == nil && !s.HasVeils {
			for _, ray := range hits.Rays {
				rays.Origins[ray][3] = blocked
			}
			return
		}
		for i, ray := range hits.Rays {
			c.meet(ray, Hit{hits.Leaves[i], -1}, hits.Distance(i))
		}
	})
	if s.instances != nil {
		c.outer.Walk(s.instances, rays, chosen, nil, c.enter)
	}
}

// enter takes rays through the shapes whose boxes they have reached.
func (c *Caster) enter(rays, instances []int32) {
	c.entries, c.chosen, c.roots = c.entries[:0], c.chosen[:0], c.roots[:0]
	for i, ray := range rays {
		c.entries = append(c.entries, uint64(ray)<<32|uint64(instances[i]))
	}
	slices.Sort(c.entries)
	for _, table := range []*[]kernel.Quad{&c.local.Origins, &c.local.Directions, &c.local.Inverses} {
		*table = alloc.Reuse(*table, max(len(rays), 2*kernel.Branches*kernel.Batch)+kernel.Spare)
	}
	for i, entry := range c.entries {
		in, origin := &c.scene.Instances[uint32(entry)], &c.rays.Origins[entry>>32]
		vec.OfQuad(origin).Moved(&in.toShape).PutQuad(&c.local.Origins[i], origin[3])
		vec.OfQuad(&c.rays.Directions[entry>>32]).Turned(&in.toShape).PutQuad(&c.local.Directions[i], 0)
		c.chosen, c.roots = append(c.chosen, int32(i)), append(c.roots, in.root)
	}
	c.inner.Invert(&c.local, len(rays))
	c.inner.WalkTriangles(c.scene.shapes, c.scene.Corners, &c.local, c.chosen, c.roots, func(hits bvh.Hits) {
		for i, local := range hits.Rays {
			c.meet(int32(c.entries[local]>>32), Hit{hits.Leaves[i], int32(uint32(c.entries[local]))}, hits.Distance(i))
		}
		for _, local := range hits.Rays {
			c.shorten(int(local))
		}
	})
}

// shorten gives a local ray, and the others of the same ray, what is left of that ray's reach.
func (c *Caster) shorten(local int) {
	ray := c.entries[local] >> 32
	for local > 0 && c.entries[local-1]>>32 == ray {
		local--
	}
	for ; local < len(c.entries) && c.entries[local]>>32 == ray; local++ {
		c.local.Origins[local][3] = c.rays.Origins[ray][3]
	}
}

// meet takes note of a triangle on a ray. The outcome of several does not depend on their order.
func (c *Caster) meet(ray int32, hit Hit, distance float32) {
	reach := &c.rays.Origins[ray][3]
	if distance > *reach {
		return
	}
	var veiled, holed bool
	if c.scene.HasVeils {
		part := c.scene.PartOf(hit.Leaf)
		if veiled, holed = part.Veiled, part.Holed; c.scene.isCutAway(part, hit) {
			return
		}
	}
	if c.nearest == nil {
		if !veiled || !c.passVeil(ray, hit, distance) {
			*reach = blocked
		}
		return
	}
	held := &c.nearest[ray]
	if distance == *reach && held.Leaf != Missed && cmp.Or(hit.Instance-held.Instance, hit.Leaf-held.Leaf) > 0 {
		return
	}
	if holed {
		spot, _ := c.spotOn(ray, hit, distance)
		// A blended surface stops a ray by chance, which is a hash of the two.
		direction := &c.rays.Directions[ray]
		seed := vec.Hash(math.Float32bits(direction[0]+2*distance)+uint32(hit.Leaf)) ^ math.Float32bits(direction[1])
		if float32(vec.Hash(seed)>>8) >= spot.Cover()*(1<<24) {
			return
		}
	}
	*reach, *held = distance, hit
}

// spotOn also returns the cosine between the ray and the triangle's front.
func (c *Caster) spotOn(ray int32, hit Hit, distance float32) (Spot, float32) {
	corner, side1, side2 := c.scene.Triangle(hit)
	direction, normal := vec.OfQuad(&c.rays.Directions[ray]), side1.Cross(side2)
	offset, over := vec.OfQuad(&c.rays.Origins[ray]).Add(direction.Scale(distance)).Sub(corner), 1/normal.Dot(normal)
	first, second := offset.Cross(side2).Dot(normal)*over, side1.Cross(offset).Dot(normal)*over
	spot := c.scene.Spot(hit.Leaf, vec.Clamp(first, 0, 1), vec.Clamp(second, 0, 1))
	return spot, vec.Clamp(direction.Dot(normal)*vec.Sqrt(over), -1, 1)
}

// passVeil reports whether any light gets through.
func (c *Caster) passVeil(ray int32, hit Hit, distance float32) bool {
	spot, cos := c.spotOn(ray, hit, distance)
	cover := spot.Cover()
	if cover == 0 {
		return true
	}
	v := veil{ray: ray, Hit: hit, passed: vec.Grey(1 - cover)}
	if glass := spot.Glass(); glass > 0 {
		reflected, _ := Reflectance(vec.Abs(cos), spot.IOR)
		tint := spot.Tint().Times(vec.V{X: spot.BaseColor[0], Y: spot.BaseColor[1], Z: spot.BaseColor[2]})
		if spot.IsVolume {
			// A volume has two faces, and its colour counts once.
			tint = vec.V{X: vec.Sqrt(max(tint.X, 0)), Y: vec.Sqrt(max(tint.Y, 0)), Z: vec.Sqrt(max(tint.Z, 0))}
			v.halvings = spot.Halvings.Scale(float32(math.Copysign(float64(distance), float64(cos))))
		}
		v.passed = v.passed.Add(tint.Scale(cover * glass * (1 - float32(reflected*spot.Specular))))
	}
	c.veils = append(c.veils, v)
	return v.passed != vec.V{}
}
