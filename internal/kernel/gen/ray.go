package main

import (
	"math"

	"softrender/internal/kernel"
	"softrender/internal/kernel/gen/lanes"
)

var rayKernels = []description{
	{"InvertDirections", "readies rays for EnterBoxes.", kernel.Batch, invertDirections},
	{"EnterBoxes", "lists the children of each lane's node that its ray enters.", kernel.Batch, enterBoxes},
	{"MeetTriangles", "lists the lanes whose ray meets their triangle within its reach.", kernel.Batch, meetTriangles},
}

// gatherQuad returns a record's vector, and its last number.
func gatherQuad(k *builder, records *[]kernel.Quad, index integer) (vec, float) {
	words := lanes.Gather(k, records, index, 4)
	return each(func(i int) float { return words[i].Float() }), words[3].Float()
}

func storeQuad(k *builder, records *[]kernel.Quad, v vec, last float) {
	words := [4]lanes.Word{lanes.Word(v[0]), lanes.Word(v[1]), lanes.Word(v[2]), lanes.Word(last)}
	lanes.StoreRecords(k, records, words)
}

func gatherCorner(k *builder, corners *[]kernel.Corner, index integer) (vec, integer) {
	words := lanes.Gather(k, corners, index, 4)
	return each(func(i int) float { return words[i].Float() }), words[3].Int()
}

// longest is the largest magnitude among the components.
func (a vec) longest() float { return a[0].Abs().Max(a[1].Abs()).Max(a[2].Abs()) }

func invertDirections(k *builder) {
	rays := lanes.Param[kernel.RayTable](k, "rays")
	direction, _ := gatherQuad(k, &rays.Directions, k.Index())
	// A finite stand-in for 1/0 keeps 0·∞ out of the box test.
	inverse := each(func(i int) float { return num(1).Div(direction[i]).Clamp(-1e18, 1e18) })
	storeQuad(k, &rays.Inverses, inverse, num(0))
}

// enterBoxes is the slab test of Kay and Kajiya (1986), on quantised boxes as in Ylitie, Karras and Laine,
// "Efficient Incoherent Ray Traversal on GPUs Through Compressed Wide BVHs" (2017).
func enterBoxes(k *builder) {
	t := lanes.Param[kernel.Traversal](k, "t")
	ray, node := k.LoadInt(&t.Lanes.Ray, 0), k.LoadInt(&t.Lanes.Item, 0)
	first := node.Left(3)
	// The nodes of the next lanes are asked for now, since waiting for them would take a third of the time.
	for _, ahead := range []int{kernel.Spare - 1, kernel.Spare} {
		lanes.Prefetch(k, &t.Nodes, k.LoadInt(&t.Lanes.Item, ahead).Left(3))
	}
	origin, reach := gatherQuad(k, &t.Origins, ray)
	inverse, _ := gatherQuad(k, &t.Inverses, ray)
	head := lanes.Gather(k, &t.Nodes, first, 4)
	scales := head[3].Int()
	exponents := [3]integer{scales.Left(23), scales.Left(15), scales.Left(7)}
	start := each(func(i int) float { return head[i].Int().AsFloat().Sub(origin[i]).Mul(inverse[i]) })
	step := each(func(i int) float { return exponents[i].And(whole(0xff << 23)).AsFloat().Mul(inverse[i]) })
	low, high := lanes.Gather(k, &t.Nodes, first.Plus(2), 4), lanes.Gather(k, &t.Nodes, first.Plus(4), 4)
	var near, far [3]integer
	for i := range near {
		near[i] = inverse[i].Less(num(0)).Int(high[i].Int(), low[i].Int())
		far[i] = near[i].Xor(high[i].Int()).Xor(low[i].Int())
	}

	// A child's key is the distance at which the ray enters it, with the child's number in its lowest bits.
	const missed = math.MaxInt32
	var keys [kernel.Branches]integer
	for child := range keys {
		at := func(sides *[3]integer, i int) float {
			side := sides[i]
			if child > 0 {
				side = side.Left(8 * child)
			}
			return side.Float().Mul(step[i]).Add(start[i])
		}
		enters, leaves := num(0), reach
		for i := range 3 {
			enters, leaves = at(&near, i).Max(enters), at(&far, i).Min(leaves)
		}
		// The margin covers rounding: see Ize, "Robust BVH Ray Traversal" (2013).
		key := enters.Bits().And(whole(-kernel.Branches)).Or(whole(int32(child)))
		keys[child] = enters.Less(leaves.Times(1+0x1p-21)).Int(key, whole(missed))
	}
	for _, pair := range [][2]int{{0, 1}, {2, 3}, {0, 2}, {1, 3}, {1, 2}} {
		a, b := keys[pair[0]], keys[pair[1]]
		keys[pair[0]], keys[pair[1]] = a.Min(b), a.Max(b)
	}
	inner := scales.RightUnsigned(24)
	for rank, key := range keys {
		list := func() {
			child, entered := key.And(whole(kernel.Branches-1)), key.Less(whole(missed))
			branches, leaves := &t.Inner[rank], &t.Leaves
			k.Keep(child.Less(entered.Int(inner, whole(0))), &branches.Count,
				lanes.Into(k, &branches.Ray, ray), lanes.Into(k, &branches.Item, low[3].Int().Add(child)))
			k.Keep(inner.Less(entered.Int(child.Plus(1), whole(0))), &leaves.Count,
				lanes.Into(k, &leaves.Ray, ray), lanes.Into(k, &leaves.Item, high[3].Int().Add(child)))
		}
		if rank < kernel.Branches-1 {
			list()
		} else {
			k.IfAny(key.Less(whole(missed)), list)
		}
	}
}

// meetTriangles is the test of Möller and Trumbore (1997). Each triangle is widened by the rounding error of the
// test, so that no ray slips between two neighbours.
func meetTriangles(k *builder) {
	t := lanes.Param[kernel.Traversal](k, "t")
	ray, triangle := k.LoadInt(&t.Lanes.Ray, 0), k.LoadInt(&t.Lanes.Item, 0)
	first := triangle.Add(triangle).Add(triangle)
	origin, reach := gatherQuad(k, &t.Origins, ray)
	corner, _ := gatherCorner(k, &t.Triangles, first)
	from := origin.sub(corner)
	side1, _ := gatherCorner(k, &t.Triangles, first.Plus(1))
	side2, _ := gatherCorner(k, &t.Triangles, first.Plus(2))
	direction, _ := gatherQuad(k, &t.Directions, ray)

	size := side1.longest().Max(side2.longest())
	slack := from.longest().Add(size).Mul(size).Mul(direction.longest()).Times(0x1p-22)
	p, q := direction.cross(side2), from.cross(side1)
	over := num(1).Div(side1.dot(p))
	u, v, distance := from.dot(p).Mul(over), direction.dot(q).Mul(over), side2.dot(q).Mul(over)
	slack = slack.Mul(over.Abs())
	inside := u.Min(v).Min(num(1).Sub(u).Sub(v)).Add(slack)
	// A triangle that is seen edge-on has more slack than size, and is missed.
	inside = slack.Less(num(1)).Float(inside, num(0))
	distance = num(0).Less(inside).Float(distance, num(0))
	distance = reach.Less(distance).Float(num(0), distance)
	k.Keep(num(0).Less(distance), &t.Hits.Count, lanes.Into(k, &t.Hits.Ray, ray),
		lanes.Into(k, &t.Hits.Item, triangle), lanes.Into(k, &t.Distances, distance.Bits()))
}
