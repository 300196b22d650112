package main

import (
	"math"

	"softrender/internal/kernel"
	"softrender/internal/kernel/gen/lanes"
)

var hitKernels = []description{
	{"FetchHits", "reads each lane's path and the triangle that it met.", kernel.Batch, fetchHits},
	{"PlaceHits", "finds each point, its normals, and how far off it rays start.", kernel.Batch, placeHits},
	{"FetchFinishes", "reads each lane's material, without its maps.", kernel.Batch, fetchFinishes},
	{"DrawRandoms", "gives two numbers of a scrambled Sobol sequence.", kernel.Batch, drawRandoms},
}

// unpackNormal unfolds an octahedron (Cigolle et al., "A Survey of Efficient Representations for Independent Unit
// Vectors", 2014). The two halves of the word are signed.
func unpackNormal(packed integer) vec {
	x, y := packed.Left(16).Right(16).Float(), packed.Right(16).Float()
	z := num(math.MaxInt16).Sub(x.Abs()).Sub(y.Abs())
	fold := z.Min(num(0))
	return vec{x.Add(fold.Mul(sign(x))), y.Add(fold.Mul(sign(y))), z}.unit()
}

func fetchHits(k *builder) {
	paths, triangles := lanes.Param[kernel.PathTable](k, "paths"), lanes.Param[[]kernel.Corner](k, "triangles")
	b := lanes.Param[kernel.Bounces](k, "b")
	ray, leaf := k.LoadInt(&b.Ray, 0), k.LoadInt(&b.Leaf, 0)
	origin, distance := gatherQuad(k, &paths.Origins, ray)
	direction, density := gatherQuad(k, &paths.Directions, ray)
	storeVec(k, b.Position[:], origin.add(direction.scale(distance)))
	storeVec(k, b.View[:], direction.scale(inverseRoot(direction.dot(direction)).Neg()))
	k.Store(&b.Distance, distance)
	k.Store(&b.Density, density)
	throughput, blur := gatherQuad(k, &paths.Throughputs, ray)
	storeVec(k, b.Throughput[:], throughput)
	k.Store(&b.Blur, blur)
	first := leaf.Add(leaf).Add(leaf)
	for c, out := range []*[3]kernel.Floats{&b.Corner, &b.Side1, &b.Side2} {
		corner, normal := gatherCorner(k, triangles, first.Plus(int32(c)))
		storeVec(k, out[:], corner)
		storeVec(k, b.Normals[c][:], unpackNormal(normal))
	}
}

func (a vec) magnitudes() vec { return each(func(i int) float { return a[i].Abs() }) }

func placeHits(k *builder) {
	b := lanes.Param[kernel.Bounces](k, "b")
	corner, side1, side2 := loadVec(k, b.Corner[:]), loadVec(k, b.Side1[:]), loadVec(k, b.Side2[:])
	view, across := loadVec(k, b.View[:]), side1.cross(side2)
	overArea := inverseRoot(across.dot(across))
	wound := across.scale(overArea)
	k.Store(&b.Area, num(1).Div(overArea))

	// The point slides along its ray onto the plane, and is then kept within the triangle.
	offset, size := loadVec(k, b.Position[:]).sub(corner), side1.longest().Max(side2.longest())
	slide := offset.dot(wound).Div(view.dot(wound)).Max(size.Neg()).Min(size)
	offset = offset.sub(view.scale(slide))
	first := offset.cross(side2).dot(wound).Mul(overArea).Clamp(0, 1)
	second := side1.cross(offset).dot(wound).Mul(overArea).Clamp(0, 1)
	within := num(1).Div(first.Add(second).Max(num(1)))
	first, second = first.Mul(within), second.Mul(within)
	k.Store(&b.First, first)
	k.Store(&b.Second, second)
	offset = side1.scale(first).add(side2.scale(second))
	position, face := corner.add(offset), wound.scale(sign(wound.dot(view)))
	storeVec(k, b.Position[:], position)
	storeVec(k, b.Face[:], face)

	// The margin is the rounding of the point, of the plane's place and, for a sliver, of the plane's direction.
	reach1, reach2 := side1.magnitudes(), side2.magnitudes()
	products := each(func(i int) float {
		return reach1[(i+1)%3].Mul(reach2[(i+2)%3]).Add(reach1[(i+2)%3].Mul(reach2[(i+1)%3]))
	})
	slant := face.magnitudes()
	plane := slant.dot(corner.magnitudes().add(reach1).add(reach2))
	sliver := products.dot(reach1.add(reach2)).Mul(overArea).Min(size.Times(1000))
	k.Store(&b.Margin, position.longest().Times(4).Add(plane).Add(sliver).Times(0x1p-22).Plus(1e-12))

	normals := [3]vec{loadVec(k, b.Normals[0][:]), loadVec(k, b.Normals[1][:]), loadVec(k, b.Normals[2][:])}
	flip := sign(normals[0].add(normals[1]).add(normals[2]).dot(face))
	k.Store(&b.Flip, flip)
	// The lift is the mean height of the corners' tangent planes (Hanika, "Hacking the Shadow Terminator", 2021).
	// A normal that leans very far belongs to no smooth surface, and lifts nothing.
	weights := [3]float{complement(first).Sub(second), first, second}
	smoothed, lift := constant(0, 0, 0), num(0)
	for c, toCorner := range [3]vec{constant(0, 0, 0).sub(offset), side1.sub(offset), side2.sub(offset)} {
		normal := normals[c].scale(flip)
		trusted := normal.dot(face).Plus(-0.7).Times(10).Clamp(0, 1)
		smoothed = smoothed.add(normal.scale(weights[c]))
		lift = lift.Add(toCorner.dot(normal).Max(num(0)).Mul(weights[c]).Mul(trusted))
	}
	k.Store(&b.Lift, lift)
	smoothed = smoothed.add(face.scale(num(1e-6))).unit()
	storeVec(k, b.Smooth[:], smoothed)
	storeVec(k, b.Normal[:], smoothed)
	k.Store(&b.Anisotropy, num(0))
	k.Store(&b.Side, num(1))
}

func fetchFinishes(k *builder) {
	finishes, b := lanes.Param[[]kernel.Quad](k, "finishes"), lanes.Param[kernel.Bounces](k, "b")
	first := k.LoadInt(&b.Finish, 0).Mul(whole(kernel.FinishWords))
	base, metallic := gatherQuad(k, finishes, first)
	storeVec(k, b.Base[:], base)
	k.Store(&b.Metallic, metallic)
	headOn, grazing := gatherQuad(k, finishes, first.Plus(1))
	storeVec(k, b.HeadOn[:], headOn)
	k.Store(&b.Grazing, grazing)
	rest, _ := gatherQuad(k, finishes, first.Plus(2))
	k.Store(&b.Roughness, rest[0])
}

func unsigned(bits uint32) integer { return whole(int32(bits)) }

func reverseBits(x integer) integer {
	for i, mask := range []int32{0x55555555, 0x33333333, 0x0f0f0f0f, 0x00ff00ff} {
		x = x.RightUnsigned(1 << i).And(whole(mask)).Or(x.And(whole(mask)).Left(1 << i))
	}
	return x.RightUnsigned(16).Or(x.Left(16))
}

// scramble flips each bit by a hash of the bits below it, which is Owen's scrambling of the reversed number.
func scramble(x, seed integer) integer {
	x = x.Add(seed)
	for _, even := range []uint32{0x6c50b47c, 0xb82f1e52, 0xc7afe638, 0x8d22f6e6} {
		x = x.Xor(x.Mul(unsigned(even)))
	}
	return x
}

// drawRandoms follows Burley, "Practical Hash-based Owen Scrambling" (2020). The indices come with their bits reversed.
// Any run of 2^n indices that starts at a multiple of 2^n is spread evenly over the square, whatever the seeds.
func drawRandoms(k *builder) {
	k.Interleave()
	indices, seeds := lanes.Param[kernel.Ints](k, "indices"), lanes.Param[[3]int32](k, "seeds")
	out := lanes.Param[[2]kernel.Floats](k, "out")
	// Reversed, Sobol's first dimension is the index itself, and the second is that times Pascal's triangle mod 2.
	first := reverseBits(scramble(k.LoadInt(indices, 0), k.UniformInt(&seeds[2])))
	second := first
	for i, mask := range []int32{0x55555555, 0x33333333, 0x0f0f0f0f, 0x00ff00ff, 0x0000ffff} {
		second = second.Xor(second.RightUnsigned(1 << i).And(whole(mask)))
	}
	for i, reversed := range []integer{first, second} {
		fraction := reverseBits(scramble(reversed, k.UniformInt(&seeds[i])))
		k.Store(&out[i], fraction.RightUnsigned(8).Float().Times(0x1p-24))
	}
}
