package usd

import (
	"cmp"

	"softrender/internal/camtrans"
	"softrender/internal/mesh/format/assemble"
	"softrender/internal/mesh/format/usd/layer"
)

// curveStyle says how a curve runs through its points. Its basis is "" for straight segments.
type curveStyle struct{ basis, wrap string }

func (p *prim) curveStyle() curveStyle {
	style := curveStyle{wrap: p.text("wrap")}
	if p.text("type") != "linear" {
		style.basis = cmp.Or(p.text("basis"), "bezier")
	}
	return style
}

// linesPerSegment is how finely a cubic segment is cut.
const linesPerSegment = 8

// buildCurves draws curves as lines, whatever their widths.
func (b *builder) buildCurves() {
	points, counts := b.numbers(b.points), integers(b.numbers(b.counts))
	b.reserve(len(counts) / 3)
	// For each vertex, controls has the nearest of the file's points, and curves its curve.
	var controls, curves []int32
	first := 0
	for curve, count := range counts {
		if count < 0 || int(count) > points.Len()-first {
			b.warn(len(counts)-curve, "a curve of %s lacks its points; it is %w", b.path, assemble.ErrLeftOut)
			break
		}
		segments, stride, lines := b.curves.segments(int(count))
		if !b.reserve(segments * lines) {
			return
		}
		for step := 0; segments > 0 && step <= segments*lines; step++ {
			segment := min(step/lines, segments-1)
			t := float64(step-segment*lines) / float64(lines)
			p, control := b.curves.at(points, first, int(count), segment*stride, t)
			if here := uint32(len(b.m.Positions)); step > 0 {
				b.m.Lines = append(b.m.Lines, [2]uint32{here - 1, here})
			}
			b.m.Positions = append(b.m.Positions, [3]float32{float32(p[0]), float32(p[1]), float32(p[2])})
			controls, curves = append(controls, int32(control)), append(curves, int32(curve))
		}
		first += int(count)
	}
	for _, v := range []*primvar{&b.colors, &b.opacities, &b.uvs[0], &b.uvs[1]} {
		b.spreadOverCurves(v, controls, curves)
	}
}

// spreadOverCurves turns a primvar for each point or for each curve into one for each vertex that is drawn.
func (b *builder) spreadOverCurves(v *primvar, controls, curves []int32) {
	if v.values == nil || v.rate == constant {
		return
	}
	elements, indices := controls, integers(b.numbers(v.indices))
	if v.rate == perFace {
		elements = curves
	}
	spread := convert(b.team, len(elements), func(index *int32, i int) {
		if *index = elements[i]; len(indices) > 0 {
			*index = indices[min(int(*index), len(indices)-1)]
		}
	})
	v.indices, v.rate = layer.Known(layer.Numbers{Width: 1, Ints: spread}), perVertex
}

// segments returns how many a curve has, how many points lie between their starts, and how many lines each becomes.
func (s curveStyle) segments(points int) (count, stride, lines int) {
	stride, lines, used := 1, linesPerSegment, 4
	switch {
	case s.basis == "":
		lines, used = 1, 2
	case s.basis == "bezier":
		stride = 3
	case s.wrap == "pinned":
		used = 2
	}
	switch {
	case points < 2:
	case s.wrap == "periodic":
		count = points / stride
	case points >= used:
		count = (points-used)/stride + 1
	}
	return count, stride, lines
}

// at returns the place at t, from 0 to 1, in the segment that starts at one of a curve's points, and the point that
// weighs most there.
func (s curveStyle) at(points *layer.Numbers, first, count, start int, t float64) (p camtrans.Vec3, nearest int) {
	point := func(i int) camtrans.Vec3 { return points.Vec3(first + i) }
	if s.wrap == "pinned" && s.basis != "" && s.basis != "bezier" {
		start--
	}
	heaviest := 0.0
	for k, weight := range s.weights(t) {
		i := start + k
		if s.wrap == "periodic" {
			i %= count
		}
		inside := min(max(i, 0), count-1)
		control := point(inside)
		if i != inside && weight != 0 {
			// A pinned curve has one more point at each end: the next one inside, mirrored.
			control = control.Scale(2).Sub(point(2*inside - i))
		}
		if p = p.Add(control.Scale(weight)); weight > heaviest {
			heaviest, nearest = weight, first+inside
		}
	}
	return p, nearest
}

// weights evaluates the basis. Each row holds the coefficients of t³, t², t and 1 for one point, in sixths.
func (s curveStyle) weights(t float64) (weights [4]float64) {
	var rows [4][4]float64
	switch s.basis {
	case "":
		return [4]float64{1 - t, t}
	case "bezier":
		rows = [4][4]float64{{-6, 18, -18, 6}, {18, -36, 18, 0}, {-18, 18, 0, 0}, {6, 0, 0, 0}}
	case "catmullRom":
		rows = [4][4]float64{{-3, 6, -3, 0}, {9, -15, 0, 6}, {-9, 12, 3, 0}, {3, -3, 0, 0}}
	default:
		rows = [4][4]float64{{-1, 3, -3, 1}, {3, -6, 0, 4}, {-3, 3, 3, 1}, {1, 0, 0, 0}}
	}
	for i, row := range rows {
		for _, coefficient := range row {
			weights[i] = float64(weights[i]*t) + coefficient
		}
		weights[i] /= 6
	}
	return weights
}
