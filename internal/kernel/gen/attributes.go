package main

import (
	"softrender/internal/kernel"
	"softrender/internal/kernel/gen/lanes"
)

var attributeKernels = []description{
	{"FindRuns", "finds each fragment's pixel centre and run.", kernel.Batch, findRuns},
	{"Corners", "looks up the attribute indices of each run's triangle.", kernel.Batch, corners},
	{"Planes", "works out the barycentric planes of each run's triangle.", kernel.Batch, planes},
	{"Weights", "finds each fragment's barycentric weights.", kernel.Batch, weights},
	{"FetchPairs", "reads an attribute with two components for each run.", kernel.Batch, fetchPairs},
	{"FetchQuads", "reads an attribute with four components for each run.", kernel.Batch, fetchQuads},
	{"FetchNormals", "reads normals for each run, and turns them to the camera's side.", kernel.Batch, fetchNormals},
	{"DeriveTangents", "makes each run's tangent follow its texture coordinates.", kernel.Batch, deriveTangents},
	{"Interpolate", "evaluates one component of an attribute at each fragment.", kernel.Batch, interpolate},
	{"Directions", "interpolates, transforms and normalises a direction.", kernel.Batch, directions},
	{"Positions", "interpolates and transforms a point.", kernel.Batch, positions},
	{"Wire", "draws the triangles' edges over the fragments' colours.", kernel.Batch, wire},
}

func findRuns(k *builder) {
	f := lanes.Param[kernel.Fragments](k, "f")
	codes, ids := lanes.Param[kernel.Ints](k, "codes"), lanes.Param[kernel.Ints](k, "ids")
	code := k.LoadInt(codes, 0)
	k.Store(&f.X, code.And(whole(kernel.TileWidth-1)).Float().Add(k.Uniform(&f.OriginX)))
	k.Store(&f.Y, code.Right(kernel.TileWidthBits).And(whole(kernel.TileHeight-1)).Float().Add(k.Uniform(&f.OriginY)))
	id, next := k.LoadInt(ids, 0), k.LoadInt(ids, 1)
	ends := id.Unequal(next)
	k.StoreInt(&f.Run, k.Rank(ends, &f.Ended).Sub(id.Equal(next).Mask()))
	k.Keep(ends, &f.Ended, lanes.Into(k, &f.RunID, id))
}

func corners(k *builder) {
	in := lanes.Param[kernel.Indices](k, "in")
	ids := lanes.Param[kernel.Ints](k, "ids")
	out := lanes.Param[[3]kernel.Ints](k, "out")
	for i, index := range lanes.Gather(k, &in.Triples, k.LoadInt(ids, 0).Sub(k.UniformInt(&in.FirstID)), 3) {
		k.StoreInt(&out[i], index.Int())
	}
}

func gatherCorners(k *builder, values *[][3]float32, corners *[3]kernel.Ints) (at [3]vec) {
	for i := range at {
		at[i] = gatherVec(k, values, k.LoadInt(&corners[i], 0))
	}
	return at
}

// storeGradient returns the two differences that it stores.
func storeGradient(k *builder, out *kernel.Gradient, a, b, c float) (first, second float) {
	first, second = b.Sub(a), c.Sub(a)
	k.Store(&out.Base, a)
	k.Store(&out.First, first)
	k.Store(&out.Second, second)
	return first, second
}

// planes solves p + b1·e1 + b2·e2 = w·(x, y, 1) by Cramer's rule. That needs no divide by w,
// so it holds for triangles that were clipped too (Olano and Greer, 1997).
func planes(k *builder) {
	in, corners := lanes.Param[kernel.Placement](k, "in"), lanes.Param[[3]kernel.Ints](k, "corners")
	r := lanes.Param[kernel.Runs](k, "r")
	at := gatherCorners(k, &in.Positions, corners)
	var side1, side2 vec
	for i := range 3 {
		side1[i], side2[i] = storeGradient(k, &r.Position[i], at[0][i], at[1][i], at[2][i])
	}
	rows := [3]*kernel.Row{&in.X, &in.Y, &in.W}
	p := each(func(i int) float { return place(k, rows[i], at[0]) })
	e1 := each(func(i int) float { return turn(k, rows[i], side1) })
	e2 := each(func(i int) float { return turn(k, rows[i], side2) })
	storeVec(k, r.First[:], e2.cross(p))
	storeVec(k, r.Second[:], p.cross(e1))
	sum := e1.cross(e2)
	storeVec(k, r.Sum[:], sum)
	handedness := k.Uniform(&in.Handedness)
	k.Store(&r.Toward, p.dot(sum).Less(num(0)).Float(handedness, handedness.Neg()))
}

func loadPlane(run lanes.Run, plane *[3]kernel.Floats) vec {
	return each(func(i int) float { return run.Load(&plane[i]) })
}

func atPixel(plane vec, x, y float) float { return plane[0].Mul(x).Add(plane[1].Mul(y)).Add(plane[2]) }

// weighted is each fragment's weights, with the planes that they came from.
type weighted struct {
	interpolator
	firstPlane, secondPlane, sumPlane vec
	overSum                           float
}

func weighCorners(k *builder, f *kernel.Fragments, r *kernel.Runs) (w weighted) {
	x, y := k.Load(&f.X), k.Load(&f.Y)
	w.run = k.Runs(&f.Run)
	w.sumPlane = loadPlane(w.run, &r.Sum)
	w.overSum = num(1).Div(atPixel(w.sumPlane, x, y))
	low, high := k.Uniform(&f.Beyond).Neg(), k.Uniform(&f.Beyond).Plus(1)
	w.firstPlane = loadPlane(w.run, &r.First)
	w.first = atPixel(w.firstPlane, x, y).Mul(w.overSum).Max(low).Min(high)
	w.secondPlane = loadPlane(w.run, &r.Second)
	w.second = atPixel(w.secondPlane, x, y).Mul(w.overSum).Max(low).Min(high)
	return w
}

func (w weighted) store(k *builder, f *kernel.Fragments) {
	k.Store(&f.OverSum, w.overSum)
	k.Store(&f.First, w.first)
	k.Store(&f.Second, w.second)
}

func weights(k *builder) {
	k.Interleave()
	f, r := lanes.Param[kernel.Fragments](k, "f"), lanes.Param[kernel.Runs](k, "r")
	weighCorners(k, f, r).store(k, f)
}

func fetchPairs(k *builder) {
	values, corners := lanes.Param[[][2]float32](k, "values"), lanes.Param[[3]kernel.Ints](k, "corners")
	fetchAttribute(k, values, corners, lanes.Param[[2]kernel.Gradient](k, "out")[:])
}

func fetchQuads(k *builder) {
	values, corners := lanes.Param[[][4]float32](k, "values"), lanes.Param[[3]kernel.Ints](k, "corners")
	fetchAttribute(k, values, corners, lanes.Param[[4]kernel.Gradient](k, "out")[:])
}

func fetchAttribute[T any](k *builder, values *[]T, corners *[3]kernel.Ints, out []kernel.Gradient) {
	var at [3][]lanes.Word
	for i := range at {
		at[i] = lanes.Gather(k, values, k.LoadInt(&corners[i], 0), len(out))
	}
	for i := range out {
		storeGradient(k, &out[i], at[0][i].Float(), at[1][i].Float(), at[2][i].Float())
	}
}

// sides returns two sides of each run's triangle, in a mesh of about unit size.
func sides(k *builder, in *kernel.Placement, r *kernel.Runs) (first, second vec) {
	scale := k.Uniform(&in.Scale)
	return each(func(i int) float { return k.Load(&r.Position[i].First).Mul(scale) }),
		each(func(i int) float { return k.Load(&r.Position[i].Second).Mul(scale) })
}

func fetchNormals(k *builder) {
	values, corners := lanes.Param[[][3]float32](k, "values"), lanes.Param[[3]kernel.Ints](k, "corners")
	in, r := lanes.Param[kernel.Placement](k, "in"), lanes.Param[kernel.Runs](k, "r")
	out := lanes.Param[[3]kernel.Gradient](k, "out")
	at := gatherCorners(k, values, corners)
	side1, side2 := sides(k, in, r)
	face := side1.cross(side2)
	flat := at[0].dot(at[0]).Min(at[1].dot(at[1])).Min(at[2].dot(at[2])).Less(num(tiny))

	// Files disagree with their own winding often enough that the normals' side is measured, not assumed.
	toward := k.Load(&r.Toward)
	flip := flat.Float(toward, at[0].add(at[1]).add(at[2]).dot(face).Less(num(0)).Float(toward.Neg(), toward))
	k.Store(&r.Flip, flip)
	for i := range 3 {
		corner := func(c int) float { return flat.Float(face[i], at[c][i]).Mul(flip) }
		storeGradient(k, &out[i], corner(0), corner(1), corner(2))
	}
}

func deriveTangents(k *builder) {
	in, r := lanes.Param[kernel.Placement](k, "in"), lanes.Param[kernel.Runs](k, "r")
	uv, out := lanes.Param[[2]kernel.Gradient](k, "uv"), lanes.Param[[4]kernel.Gradient](k, "out")
	side1, side2 := sides(k, in, r)
	u1, u2, v1, v2 := k.Load(&uv[0].First), k.Load(&uv[0].Second), k.Load(&uv[1].First), k.Load(&uv[1].Second)
	orientation := sign(u1.Mul(v2).Sub(u2.Mul(v1)))
	tangent := side1.scale(v2).sub(side2.scale(v1)).scale(orientation)
	// The bitangent points to the top of the image, which is towards lesser v.
	handedness := orientation.Neg().Mul(k.Load(&r.Flip)).Mul(k.Load(&r.Toward))
	for i, value := range append(tangent[:], handedness) {
		k.Store(&out[i].Base, value)
		k.Store(&out[i].First, num(0))
		k.Store(&out[i].Second, num(0))
	}
}

// interpolator evaluates gradients at each fragment.
type interpolator struct {
	run           lanes.Run
	first, second float
}

func newInterpolator(k *builder, f *kernel.Fragments) interpolator {
	return interpolator{k.Runs(&f.Run), k.Load(&f.First), k.Load(&f.Second)}
}

func (p interpolator) value(g *kernel.Gradient) float {
	return p.run.Load(&g.Base).Add(p.run.Load(&g.First).Mul(p.first)).Add(p.run.Load(&g.Second).Mul(p.second))
}

func interpolate(k *builder) {
	f := lanes.Param[kernel.Fragments](k, "f")
	in := lanes.Param[kernel.Gradient](k, "in")
	out := lanes.Param[kernel.Floats](k, "out")
	k.Store(out, newInterpolator(k, f).value(in))
}

func directions(k *builder) { transformed(k, turn, vec.unit) }
func positions(k *builder)  { transformed(k, place, func(v vec) vec { return v }) }

func transformed(k *builder, apply func(*builder, *kernel.Row, vec) float, finish func(vec) vec) {
	k.Interleave()
	f, in := lanes.Param[kernel.Fragments](k, "f"), lanes.Param[[3]kernel.Gradient](k, "in")
	matrix, out := lanes.Param[[3]kernel.Row](k, "matrix"), lanes.Param[[3]kernel.Floats](k, "out")
	p := newInterpolator(k, f)
	v := each(func(i int) float { return p.value(&in[i]) })
	storeVec(k, out[:], finish(each(func(i int) float { return apply(k, &matrix[i], v) })))
}

func wire(k *builder) {
	f, r := lanes.Param[kernel.Fragments](k, "f"), lanes.Param[kernel.Runs](k, "r")
	line, color := lanes.Param[kernel.Wire](k, "line"), lanes.Param[kernel.Colors](k, "color")
	run, x, y := k.Runs(&f.Run), k.Load(&f.X), k.Load(&f.Y)
	first, second := loadPlane(run, &r.First), loadPlane(run, &r.Second)
	// Each weight's plane is zero along one edge, and its slope turns its value into pixels.
	width, bare := k.Uniform(&line.Width), num(1)
	for _, plane := range []vec{first, second, loadPlane(run, &r.Sum).sub(first).sub(second)} {
		distance := atPixel(plane, x, y).Abs().Mul(inverseRoot(plane[0].Squared().Add(plane[1].Squared())))
		cover := width.Times(0.5).Plus(0.5).Sub(distance).Min(width).Clamp(0, 1)
		bare = bare.Min(num(1).Sub(cover))
	}
	// Lines mixed in linear light look thin and ropy; squaring what is left restores their weight.
	bare = bare.Squared()
	for i, target := range []float{
		k.Uniform(&line.Color[0]), k.Uniform(&line.Color[1]), k.Uniform(&line.Color[2]), num(1),
	} {
		k.Store(&color[i], target.Mix(k.Load(&color[i]), bare))
	}
}
