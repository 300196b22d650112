package pipeline

import (
	"math"

	"softrender/internal/camtrans"
	"softrender/internal/clip"
	"softrender/internal/kernel"
	"softrender/internal/mesh"
	"softrender/internal/raster"
	"softrender/internal/shade"
	"softrender/internal/srgb"
)

// lifted moves a vertex of a line or point towards the camera, by about as much as the stroke is wide.
// A stroke is flat on the screen, so without that a surface it lies on would hide half of it.
func (v *view) lifted(vertex kernel.Vertex, width float64) kernel.Vertex {
	pixel, _ := v.lateral(0)
	lift, nearness := float64(math.Abs(pixel)*(width+1)), float64(vertex.Nearness)
	if v.camera.Orthographic {
		nearness += float64(lift * v.toNearness[2])
	} else {
		nearness *= 1 + min(lift, 0.1)
	}
	vertex.Nearness = float32(min(nearness, kernel.MostNearness))
	return vertex
}

// line bins a line that is lifted as if it were so many times as wide.
func (b *binning) line(ends [2]uint32, id int, lift float64) {
	from, to := b.screen[ends[0]], b.screen[ends[1]]
	const low, high = (kernel.GuardMin + raster.StrokeMargin) * kernel.Subpixels, (kernel.GuardMax - raster.StrokeMargin) * kernel.Subpixels
	if (from.Outcode|to.Outcode)&kernel.MustClip != 0 || min(from.X, from.Y, to.X, to.Y) < low || max(from.X, from.Y, to.X, to.Y) > high {
		whole := [2]clip.Vertex{b.toClipSpace(ends[0]), b.toClipSpace(ends[1])}
		whole[0].Trusted, whole[1].Trusted = false, false
		inside, any := b.view.volume(raster.StrokeMargin).Line(whole)
		if !any {
			return
		}
		from, to = b.toScreen(&inside[0]), b.toScreen(&inside[1])
	}
	width := b.view.lineWidth
	b.Line(b.view.lifted(from, width*lift), b.view.lifted(to, width*lift), width, id)
}

func (b *binning) lines(from, to int) {
	first := b.view.scene.firstID(lines) + b.instance.first[lines]
	for i := from; i < to; i++ {
		b.line(b.instance.geometry.Lines[i], first+i, 1)
	}
}

func (b *binning) points(from, to int) {
	first := b.view.scene.firstID(points) + b.instance.first[points]
	for i := from; i < to; i++ {
		if vertex := b.screen[b.instance.geometry.Points[i]]; vertex.Outcode&kernel.MustClip == 0 {
			b.Point(b.view.lifted(vertex, b.view.pointSize/2), first+i)
		}
	}
}

// strokePoint is the place on a line or point that a pixel shows.
type strokePoint struct {
	instance int
	part     mesh.Part
	ends     [2]uint32
	// along runs from 0 at the first end to 1 at the second.
	along float64
}

// strokeAt finds the place on a stroke that is nearest to a position in pixels.
func (v *view) strokeAt(id int, x, y float64) strokePoint {
	s := v.scene
	if id >= s.firstID(points) {
		i := s.find(points, id-s.firstID(points))
		m, index := s.instances[i].Mesh, id-s.firstID(points)-s.instances[i].first[points]
		return strokePoint{i, m.PointParts[partOf(m.PointParts, index)], [2]uint32{m.Points[index], m.Points[index]}, 0}
	}
	i := s.find(lines, id-s.firstID(lines))
	m, index := s.instances[i].Mesh, id-s.firstID(lines)-s.instances[i].first[lines]
	p := strokePoint{instance: i, part: m.LineParts[partOf(m.LineParts, index)], ends: m.Lines[index]}

	// Kept homogeneous, this is perspective-correct and holds for a clipped line too.
	var ends [2]camtrans.Vec3
	for end := range ends {
		h := v.toScreen.Apply(v.vertexInView(i, p.ends[end]).Homogeneous())
		ends[end] = camtrans.Vec3{h[0] - float64(x*h[3]), h[1] - float64(y*h[3]), h[3]}
	}
	heading := ends[1].Scale(ends[0][2]).Sub(ends[0].Scale(ends[1][2]))
	if along := heading.Dot(ends[0]) / heading.Dot(ends[0].Sub(ends[1])); along > 0 {
		p.along = min(along, 1)
	}
	return p
}

func (v *view) vertexInView(instance int, index uint32) camtrans.Vec3 {
	in := &v.instances[instance]
	return in.modelView.Apply(camtrans.Widen(in.Mesh.Positions[index]).Homogeneous()).XYZ()
}

func (v *view) strokePosition(p strokePoint) camtrans.Vec3 {
	return v.vertexInView(p.instance, p.ends[0]).Lerp(v.vertexInView(p.instance, p.ends[1]), p.along)
}

// strokeColor gives a stroke its own colour, unlit. Under studio shading, one that has none
// gets a cue to its shape instead.
func (v *view) strokeColor(id int, x, y float64) [3]float32 {
	if id == v.scene.edgeID() {
		color := srgb.Linear(v.scene.EdgeColor)
		return [3]float32(color[:])
	}
	p := v.strokeAt(id, x, y)
	in := &v.scene.instances[p.instance]
	material, colors := p.part.Material, &in.Mesh.Colors
	if in.Material != nil {
		material = in.Material
	}
	color := camtrans.Vec3{1, 1, 1}
	painted := in.vertexColors && colors.Corners == nil
	switch {
	case material != nil:
		color = camtrans.Widen([3]float32(material.BaseColor[:]))
	case !painted:
		linear := srgb.Linear(v.scene.Color)
		color = camtrans.Widen([3]float32(linear[:]))
		if v.shading.Model == shade.Studio {
			color = color.Scale(v.shapeCue(p))
		}
	}
	if painted {
		at := func(end int) camtrans.Vec3 { return camtrans.Widen([3]float32(colors.Values[p.ends[end]][:])) }
		for i, factor := range at(0).Lerp(at(1), p.along) {
			color[i] *= factor
		}
	}
	return color.Narrow()
}

// shapeCue is a brightness that shows a plain stroke's form, and stands out from light and dark
// pages alike: by its normal where it has one, else by its depth in the scene.
func (v *view) shapeCue(p strokePoint) float64 {
	in := &v.instances[p.instance]
	if normals := &in.Mesh.Normals; len(normals.Values) > 0 && normals.Corners == nil {
		if n := unitScale(in.modelView).NormalMatrix().Direction(camtrans.Widen(normals.Values[p.ends[0]])).Unit(); n != (camtrans.Vec3{}) {
			return 0.15 + float64(0.75*math.Abs(n.Dot(keyDirection)))
		}
	}
	box := v.scene.box
	ahead := (v.strokePosition(p)[2] - v.toView.Point(box.Center())[2]) * v.unit / max(box.Size().Length(), 1e-300)
	return min(max(0.36+float64(0.7*ahead), 0.12), 0.7)
}
