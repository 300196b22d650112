package main

import (
	"softrender/internal/kernel"
	"softrender/internal/kernel/gen/lanes"
)

var rasterKernels = []description{
	{"Project", "takes any number of positions to the screen.", 0, project},
	{"Classify", "drops the triangles that cannot show, and finds the others' tiles.", kernel.Batch, classify(false)},
	{"ClassifyAhead", "is Classify, and prefetches the next batch's vertices.", kernel.Batch, classify(true)},
	{"Setup", "prepares small triangles for Fill.", kernel.Batch, setup},
	{"Stamp", "tests one sample of each pixel near the tiny triangles, one in each lane.", kernel.Batch, stamp},
}

func project(k *builder) {
	p := lanes.Param[kernel.Projection](k, "p")
	lanes.Prefetch(k, &p.Positions, k.Index().Plus(kernel.Batch))
	lanes.Prefetch(k, &p.Vertices, k.Index().Plus(kernel.Batch))
	position := gatherVec(k, &p.Positions, k.Index())
	x, y, w := place(k, &p.X, position), place(k, &p.Y, position), place(k, &p.W, position)
	reversedZ := place(k, &p.ReversedZ, position)

	// Outcodes come before the divide, so that they also hold behind the camera.
	outcode := whole(0)
	beyond := func(value float, low, high *float32, lowBit, highBit int32) {
		outcode = outcode.Or(value.Less(k.Uniform(low).Mul(w)).Mask().And(whole(lowBit)))
		outcode = outcode.Or(k.Uniform(high).Mul(w).Less(value).Mask().And(whole(highBit)))
	}
	beyond(x, &p.Left, &p.Right, kernel.OutLeft, kernel.OutRight)
	beyond(y, &p.Top, &p.Bottom, kernel.OutTop, kernel.OutBottom)
	beyond(reversedZ, &p.Far, &p.Near, kernel.OutFar, kernel.OutNear)

	const low, high = kernel.GuardMin * kernel.Subpixels, kernel.GuardMax * kernel.Subpixels
	overW := num(1).Div(w)
	screenX, screenY := x.Mul(overW).Clamp(low, high).Round(), y.Mul(overW).Clamp(low, high).Round()
	room := screenX.Min(screenY).Plus(-low).Min(whole(high).Sub(screenX.Max(screenY)))
	outcode = outcode.Or(room.Equal(whole(0)).Mask().And(whole(kernel.OutGuard)))
	lanes.StoreRecords(k, &p.Vertices, [4]lanes.Word{
		lanes.Word(screenX), lanes.Word(screenY),
		lanes.Word(reversedZ.Mul(overW).Clamp(kernel.LeastReversedZ, kernel.MostReversedZ)), lanes.Word(outcode),
	})
}

// screenTriangle is three kernel.Vertex records in each lane.
type screenTriangle struct {
	x, y, outcode [3]integer
	reversedZ     [3]float
}

func gatherTriangle(k *builder, vertices *[]kernel.Vertex, corners []lanes.Word) (t screenTriangle) {
	for i := range 3 {
		v := lanes.Gather(k, vertices, corners[i].Int(), 4)
		t.x[i], t.y[i], t.reversedZ[i], t.outcode[i] = v[0].Int(), v[1].Int(), v[2].Float(), v[3].Int()
	}
	return t
}

// doubleArea is positive for a triangle that runs clockwise on the screen, and exact for a small one.
func (t *screenTriangle) doubleArea() integer {
	return t.x[1].Sub(t.x[0]).Mul(t.y[2].Sub(t.y[0])).Sub(t.x[2].Sub(t.x[0]).Mul(t.y[1].Sub(t.y[0])))
}

func (t *screenTriangle) most() float { return t.reversedZ[0].Max(t.reversedZ[1]).Max(t.reversedZ[2]) }

// extent is a triangle's reach along one axis.
type extent struct {
	low, high   integer // in subpixels
	first, last integer // the pixels whose samples it may cover
}

func (e extent) size() integer { return e.high.Sub(e.low) }

// start is low, or the side of the window if that cuts the triangle.
func (e extent) start() integer { return e.low.Max(e.first.Left(kernel.SubpixelBits)) }

// steps bounds how many pixels lie between two of its samples that have the same place in their pixels.
func (e extent) steps() integer {
	return e.last.Sub(e.first).Min(e.high.Sub(e.start()).Right(kernel.SubpixelBits))
}

func measure(k *builder, w *kernel.Window, c [3]integer, minPixel, maxPixel *int32) extent {
	low, high := c[0].Min(c[1]).Min(c[2]), c[0].Max(c[1]).Max(c[2])
	return extent{
		low: low, high: high,
		first: low.Plus(kernel.Subpixels - 1).Sub(k.UniformInt(&w.LastSample)).Right(kernel.SubpixelBits).
			Max(k.UniformInt(minPixel)),
		last: high.Sub(k.UniformInt(&w.FirstSample)).Right(kernel.SubpixelBits).Min(k.UniformInt(maxPixel)),
	}
}

func classify(ahead bool) func(*builder) {
	return func(k *builder) {
		in, out := lanes.Param[kernel.ClassifyInput](k, "in"), lanes.Param[kernel.Verdicts](k, "out")
		prefetch := func(int) {}
		if ahead {
			next := lanes.Param[[3]kernel.Ints](k, "next")
			lanes.Prefetch(k, &in.Triangles, k.Index().Plus(3*kernel.Batch))
			prefetch = func(third int) {
				lanes.Prefetch(k, &in.Vertices, k.LoadInt(&next[third], 0))
				lanes.Prefetch(k, &in.Vertices, k.LoadInt(&next[third], 1))
			}
		}
		classifyTriangles(k, in, out, prefetch)
	}
}

// classifyTriangles spreads its calls of prefetch out, so that memory is kept busy and never holds up the arithmetic.
func classifyTriangles(k *builder, in *kernel.ClassifyInput, out *kernel.Verdicts, prefetch func(third int)) {
	prefetch(0)
	index := k.Index()
	t := gatherTriangle(k, &in.Vertices, lanes.Gather(k, &in.Triangles, index, 3))
	prefetch(1)
	shared := t.outcode[0].And(t.outcode[1]).And(t.outcode[2]).And(whole(^kernel.OutGuard))
	crossed := t.outcode[0].Or(t.outcode[1]).Or(t.outcode[2]).And(whole(kernel.MustClip))
	k.Store(&out.Most, t.most())
	area := t.doubleArea()
	x, y := measure(k, &in.Window, t.x, &in.MinX, &in.MaxX), measure(k, &in.Window, t.y, &in.MinY, &in.MaxY)

	tileX, tileY := x.first.Right(kernel.TileWidthBits), y.first.Right(kernel.TileHeightBits)
	bin := tileY.Mul(k.UniformInt(&in.TilesAcross)).Add(tileX).
		Add(whole(0).Less(area).Mask().And(k.UniformInt(&in.ClockwiseBins)))
	reach := x.last.Right(kernel.TileWidthBits).Sub(tileX).Or(y.last.Right(kernel.TileHeightBits).Sub(tileY).Left(8))

	prefetch(2)

	// Each verdict overrules those above it.
	const culled, tooSmall, outside = kernel.LargeReach - 1, kernel.LargeReach - 2, kernel.LargeReach - 3
	reach = whole(0).Less(area.Mul(k.UniformInt(&in.CullSign))).Int(whole(culled), reach)
	reach = area.Equal(whole(0)).Int(whole(tooSmall), reach)
	reach = x.size().Max(y.size()).Less(whole(kernel.SmallSide)).Int(reach, whole(kernel.LargeReach))
	reach = x.last.Sub(x.first).Or(y.last.Sub(y.first)).Negative().Int(whole(tooSmall), reach)
	reach = crossed.Equal(whole(0)).Int(reach, whole(kernel.MustClipReach))
	reach = shared.Equal(whole(0)).Int(reach, whole(outside))

	// Most triangles on a border touch just one more tile, to the right or below.
	further := reach.Equal(whole(1<<8)).Int(k.UniformInt(&in.TilesAcross), reach.Equal(whole(1)).Int(reach, whole(0)))
	k.Keep(whole(0).Less(further), &out.AgainCount,
		lanes.Into(k, &out.Again, index), lanes.Into(k, &out.AgainBin, bin.Add(further)))
	simple := whole(0).Less(further).Int(whole(0), reach).Equal(whole(0))
	k.Keep(simple, &out.SimpleCount, lanes.Into(k, &out.Simple, index), lanes.Into(k, &out.SimpleBin, bin))
	k.Keep(whole(culled).Less(simple.Int(whole(culled), reach)), &out.OtherCount,
		lanes.Into(k, &out.Other, index), lanes.Into(k, &out.OtherBin, bin), lanes.Into(k, &out.OtherReach, reach))
	k.Keep(reach.Equal(whole(outside)), &out.Outside)
	k.Keep(reach.Equal(whole(culled)), &out.Culled)
}

func setup(k *builder) {
	in, out := lanes.Param[kernel.SetupInput](k, "in"), lanes.Param[kernel.Setups](k, "out")
	entry := lanes.Gather(k, &in.Entries, k.Index(), 4)
	k.StoreInt(&out.Tag, entry[3].Int().Xor(whole(-1)))
	t := gatherTriangle(k, &in.Vertices, entry)
	for i := range 3 {
		t.x[i], t.y[i] = t.x[i].Sub(k.UniformInt(&in.TileX)), t.y[i].Sub(k.UniformInt(&in.TileY))
	}

	x, y := measure(k, &in.Window, t.x, &in.MinX, &in.MaxX), measure(k, &in.Window, t.y, &in.MinY, &in.MaxY)
	left, top := x.first.And(k.UniformInt(&in.AlignX)), y.first
	k.StoreInt(&out.Corner, top.Left(kernel.TileWidthBits).Add(left))
	k.StoreInt(&out.Columns, x.last.Sub(left).Plus(1))
	most := t.most()
	rows := most.Less(k.Uniform(&in.Hidden)).Int(whole(0), y.last.Sub(top).Plus(1))
	k.StoreInt(&out.Rows, rows)
	k.Store(&out.Most, most)
	fits := x.steps().Max(y.steps()).Less(whole(kernel.StampSide))
	k.StoreInt(&out.LargerRows, fits.Int(whole(0), rows))
	k.Keep(fits, &out.TinyCount)

	// From here on, positions are relative to the box's corner.
	left, top = left.Left(kernel.SubpixelBits), top.Left(kernel.SubpixelBits)
	k.StoreInt(&out.LowX, x.start().Sub(left))
	k.StoreInt(&out.LowY, y.start().Sub(top))
	for i := range 3 {
		t.x[i], t.y[i] = t.x[i].Sub(left), t.y[i].Sub(top)
	}
	area := t.doubleArea()
	setupReversedZ(k, out, &t, area, most)

	// Negating an anticlockwise triangle's edges makes the inside positive for both kinds.
	negate := area.Right(31)
	for i := range 3 {
		j := (i + 1) % 3
		a, b := t.y[i].Sub(t.y[j]).Xor(negate).Sub(negate), t.x[j].Sub(t.x[i]).Xor(negate).Sub(negate)
		// The top-left rule: a sample exactly on an edge is inside only if that is a left edge (a > 0) or a top
		// edge (a = 0, b > 0). Other edges get 1 taken off their function, which turns its 0 negative.
		exclusive := a.Sub(whole(0).Less(b).Mask()).Less(whole(1)).Mask()
		c := exclusive.Sub(a.Mul(t.x[i])).Sub(b.Mul(t.y[i]))
		e := &out.Edges[i]
		k.StoreInt(&e.A, a)
		k.StoreInt(&e.B, b)
		k.StoreInt(&e.Coarse, c.Right(8))
		k.StoreInt(&e.Fine, c.Right(4).And(whole(15)))
	}
}

func setupReversedZ(k *builder, out *kernel.Setups, t *screenTriangle, area integer, most float) {
	z := t.reversedZ
	rise1, rise2, overArea := z[1].Sub(z[0]), z[2].Sub(z[0]), num(1).Div(area.Float())
	slopeX := rise1.Mul(t.y[2].Sub(t.y[0]).Float()).Sub(rise2.Mul(t.y[1].Sub(t.y[0]).Float())).Mul(overArea)
	slopeY := rise2.Mul(t.x[1].Sub(t.x[0]).Float()).Sub(rise1.Mul(t.x[2].Sub(t.x[0]).Float())).Mul(overArea)
	least := z[0].Min(z[1]).Min(z[2])
	bias := slopeX.Abs().Add(slopeY.Abs()).Times(kernel.BackBiasSubpixels).Min(most.Sub(least)).
		Add(least.Times(kernel.BackBiasShare))
	bias = area.Negative().Float(num(0), bias)
	k.Store(&out.ReversedZ, z[0].Sub(bias))
	k.Store(&out.Least, least.Sub(bias).Max(least.Times(0.5)))
	k.Store(&out.SlopeX, slopeX)
	k.Store(&out.SlopeY, slopeY)
	k.Store(&out.FromX, t.x[0].Float().Neg())
	k.Store(&out.FromY, t.y[0].Float().Neg())
}

// stamp gives the same cells as Fill. Fill takes one triangle at a time and spreads its samples over the lanes, so
// for a triangle of a pixel or two it does little but load that triangle. Here each lane has a triangle of its own,
// and all step together over a square of kernel.StampSide pixels.
func stamp(k *builder) {
	s, out := lanes.Param[kernel.Setups](k, "s"), lanes.Param[kernel.Stamps](k, "out")
	// The stamp starts skipX, skipY pixels into the box, at the first sample within the triangle's bounds.
	skip := func(low *kernel.Ints, offset *int32) (pixels, sixteenths integer) {
		lead := whole(kernel.Subpixels - 1).Sub(k.UniformInt(offset).Left(4))
		pixels = k.LoadInt(low, 0).Add(lead).Right(kernel.SubpixelBits)
		return pixels, pixels.Left(4).Add(k.UniformInt(offset))
	}
	skipX, offsetX := skip(&s.LowX, &out.Offset[0])
	skipY, offsetY := skip(&s.LowY, &out.Offset[1])
	var a, b, atRow [3]integer
	for i := range s.Edges {
		e := &s.Edges[i]
		a[i], b[i] = k.LoadInt(&e.A, 0), k.LoadInt(&e.B, 0)
		atRow[i] = k.LoadInt(&e.Fine, 0).Add(a[i].Mul(offsetX)).Add(b[i].Mul(offsetY)).Right(4).
			Add(k.LoadInt(&e.Coarse, 0))
	}
	// Rows and columns beyond the box are put far outside the first edge. A larger triangle has no rows.
	const farOutside = -1 << 28
	columns := k.LoadInt(&s.Columns, 0).Sub(skipX)
	rows := k.LoadInt(&s.Rows, 0).Sub(k.LoadInt(&s.LargerRows, 0)).Sub(skipY)
	rows = whole(0).Less(columns).Int(rows, whole(0))
	corner := k.LoadInt(&s.Corner, 0).Add(skipY.Left(kernel.TileWidthBits)).Add(skipX)
	code, perPixel := hitCode(k, &out.Sample, corner, k.Index()), k.UniformInt(&out.PerPixel)
	fromX, fromY := k.Load(&s.FromX).Add(offsetX.Left(4).Float()), k.Load(&s.FromY).Add(offsetY.Left(4).Float())
	least, most := k.Load(&s.Least), k.Load(&s.Most)
	var across [kernel.StampSide]float
	var firstStep [kernel.StampSide]integer
	for x := range across {
		across[x] = k.Load(&s.SlopeX).Mul(fromX.Plus(float32(x * kernel.Subpixels)))
		firstStep[x] = whole(int32(x+1)).Less(columns).Int(a[0], whole(farOutside))
	}
	for y := range int32(kernel.StampSide) {
		row := k.Load(&s.ReversedZ).Add(k.Load(&s.SlopeY).Mul(fromY.Plus(float32(y * kernel.Subpixels))))
		at := [3]integer{whole(y).Less(rows).Int(atRow[0], whole(farOutside)), atRow[1], atRow[2]}
		for x := range int32(kernel.StampSide) {
			k.Keep(whole(-1).Less(at[0].Or(at[1]).Or(at[2])), &out.Count,
				lanes.Into(k, &out.Code, code.Add(perPixel.Mul(whole(y*kernel.TileWidth+x)))),
				lanes.Into(k, &out.ReversedZ, row.Add(across[x]).Max(least).Min(most).Bits()))
			at = [3]integer{at[0].Add(firstStep[x]), at[1].Add(a[1]), at[2].Add(a[2])}
		}
		atRow = [3]integer{atRow[0].Add(b[0]), atRow[1].Add(b[1]), atRow[2].Add(b[2])}
	}
}

func hitCode(k *builder, sample *kernel.Sample, pixel, lane integer) integer {
	cell := pixel.Mul(k.UniformInt(&sample.PerPixel)).Add(k.UniformInt(&sample.Number))
	return cell.Add(lane.Left(kernel.HitLaneShift))
}
