package pipeline

import (
	"math"

	"softrender/internal/camtrans"
	"softrender/internal/clip"
	"softrender/internal/kernel"
	"softrender/internal/mesh"
	"softrender/internal/raster"
	"softrender/internal/shade"
	"softrender/internal/sys/alloc"
)

// Pieces of work take tens of microseconds: long beside claiming one, short beside a stage.
const (
	verticesAtOnce  = 1024 * kernel.Spare
	trianglesAtOnce = 16 * kernel.Batch
)

// primitivesAtOnce makes the pieces of a small mesh smaller, so that all workers share it.
func primitivesAtOnce(total int) int {
	const leastPieces = 16
	return min(max(total/leastPieces/kernel.Batch, 2)*kernel.Batch, trianglesAtOnce)
}

// planeSlack keeps float32 rounding from discarding a surface that lies exactly in the near or far plane.
const planeSlack = 1e-6

func (r *Renderer) projectVertices(v *View) (err error) {
	r.grid.Vertices, err = alloc.TryRefill(r.grid.Vertices, v.World.totals[vertices], "the scene")
	if err != nil {
		return err
	}
	subpixels := camtrans.Scaling(camtrans.Vec3{kernel.Subpixels, kernel.Subpixels, 1}).Mul(v.ToScreen)
	subpixels[2] = v.ToReversedZ
	near, far := v.ReversedZAt(v.Camera.Near), v.ReversedZAt(v.Camera.Far)
	// The four sides only set outcodes, by which triangles are dropped. Lines and points have a width, and can
	// reach into the picture from outside it, so they ignore those bits.
	bounds := kernel.Projection{
		Near: float32(min(near+float64(math.Abs(near)*planeSlack), kernel.MostReversedZ)),
		Far:  float32(max(far-float64(math.Abs(far)*planeSlack), 0)),
		Left: float32(v.Scissor.Min.X*kernel.Subpixels - 1), Right: float32(v.Scissor.Max.X * kernel.Subpixels),
		Top: float32(v.Scissor.Min.Y*kernel.Subpixels - 1), Bottom: float32(v.Scissor.Max.Y * kernel.Subpixels),
	}
	return v.World.eachSpan(vertices, verticesAtOnce, func(number, i, from, to int) {
		in, p := &v.World.instances[i], &r.worker(number, v).projection
		matrix := subpixels.Mul(v.instances[i].modelView)
		*p = bounds
		p.X = NarrowRow(matrix[0])
		p.Y = NarrowRow(matrix[1])
		p.ReversedZ = NarrowRow(matrix[2])
		p.W = NarrowRow(matrix[3])
		p.Positions, p.Vertices = in.geometry.Positions[from:to], r.grid.Vertices[in.first[vertices]+from:]
		r.kernels.Project(p, to-from)
	})
}

func (r *Renderer) binPrimitives(v *View) error {
	if v.Scissor.Empty() {
		r.grid.Binner(0).Fates[raster.Outside] = v.World.totals[triangles]
		return nil
	}
	each := func(k kind, bin func(b *binning, from, to int)) error {
		return v.World.eachSpan(k, primitivesAtOnce(v.World.totals[k]), func(number, i, from, to int) {
			bin(r.newBinning(v, number, i), from, to)
		})
	}
	err := each(triangles, (*binning).triangles)
	if err == nil && v.Strokes {
		err = each(lines, (*binning).lines)
	}
	if err == nil && v.Strokes {
		err = each(points, (*binning).points)
	}
	if err == nil && v.Overlay != nil {
		err = v.World.eachSpan(triangles, trianglesAtOnce, func(number, i, from, to int) {
			v.Overlay.Draw(Pen{r.newBinning(v, number, i), v.World.overlayID()}, i, from, to)
		})
	}
	return err
}

// binning is one worker's work on one instance.
type binning struct {
	*raster.Binner
	view      *View
	instance  *instance
	modelView *camtrans.Mat4
	screen    []kernel.Vertex
	room      [2]clip.Polygon
}

func (r *Renderer) newBinning(v *View, number, instance int) *binning {
	b, in := &r.worker(number, v).binning, &v.World.instances[instance]
	b.Binner, b.view, b.instance, b.modelView = r.grid.Binner(number), v, in, &v.instances[instance].modelView
	b.screen = r.grid.Vertices[in.first[vertices]:][:in.count[vertices]]
	return b
}

// treatment is how the triangles of a material are drawn, if they are.
type treatment struct {
	raster.Surface
	leftOut bool
}

func (b *binning) treat(material *shade.Material) treatment {
	surface := treatment{raster.Surface{Mirrored: b.instance.mirrored}, b.view.WithoutGlass && material.IsClear()}
	switch mode := material.AlphaMode(b.instance.vertexColors); {
	case mode == mesh.Blend && b.view.BlendCutoff == 0, b.view.Shading.Linear && material.Transmits():
		surface.Layer = raster.Blended
	case mode != mesh.Opaque:
		surface.Layer = raster.Cutout
	}
	switch cull := b.view.Cull; {
	case cull == CullBack, cull == CullByMaterial && material.SingleSided:
		surface.Cull = 1
	case cull == CullFront:
		surface.Cull = -1
	}
	return surface
}

// triangles bins a span in runs of parts that are drawn the same way.
func (b *binning) triangles(from, to int) {
	in := b.instance
	part := 0
	if len(in.materials) > 1 {
		part = partOf(in.Mesh.TriangleParts, from)
	}
	for from < to {
		surface, end := b.treat(in.materials[part]), to
		for part++; part < len(in.materials) && in.Mesh.TriangleParts[part-1].End < to; part++ {
			if b.treat(in.materials[part]) != surface {
				end = in.Mesh.TriangleParts[part-1].End
				break
			}
		}
		run := raster.Run{
			Surface: surface.Surface, Triangles: in.geometry.Triangles[from:end], FirstID: in.first[triangles] + from,
			FirstVertex: in.first[vertices], VertexCount: in.count[vertices],
		}
		if !surface.leftOut {
			b.Triangles(&run, func(index int) {
				b.Fates[b.clipTriangle(run.Triangles[index], run.FirstID+index, run.Surface)]++
			})
			b.decals(run)
		}
		from = end
	}
}

// toClipSpace works a vertex out again, in float64.
func (b *binning) toClipSpace(index uint32) clip.Vertex {
	inView := b.modelView.Apply(camtrans.Widen(b.instance.geometry.Positions[index]).Homogeneous())
	vertex := clip.Vertex{Position: b.view.ToClip.Apply(inView), Attribute: b.view.ToReversedZ.Dot(inView)}
	if b.screen[index].Outcode&kernel.MustClip == 0 {
		vertex.Trusted, vertex.Label = true, int(index)+1
	}
	return vertex
}

// toScreen divides by w and applies the viewport. A vertex that the kernel has placed keeps
// that place, so that no crack opens between clipped and whole triangles.
func (b *binning) toScreen(vertex *clip.Vertex) kernel.Vertex {
	if vertex.Label > 0 {
		return b.screen[vertex.Label-1]
	}
	w := max(vertex.Position[3], math.SmallestNonzeroFloat32)
	snap := func(axis int) int32 {
		row := &b.view.NDCToScreen[axis]
		pixel := float64(vertex.Position[axis]/w*row[axis]) + row[3]
		return int32(math.RoundToEven(min(max(pixel, kernel.GuardMin), kernel.GuardMax) * kernel.Subpixels))
	}
	return kernel.Vertex{
		X: snap(0), Y: snap(1),
		ReversedZ: float32(min(max(vertex.Attribute/w, kernel.LeastReversedZ), kernel.MostReversedZ)),
	}
}

// clipTriangle bins what is left of a triangle as a fan, whose pieces all keep its primitive number. Shading goes
// back to the whole triangle, so no attribute needs to be clipped.
func (b *binning) clipTriangle(corners [3]uint32, id int, surface raster.Surface) raster.Fate {
	inClipSpace := [3]clip.Vertex{b.toClipSpace(corners[0]), b.toClipSpace(corners[1]), b.toClipSpace(corners[2])}
	polygon := b.view.volume(0).Triangle(inClipSpace, &b.room)
	fate := raster.Outside
	for i := 2; i < len(polygon); i++ {
		fan := [3]kernel.Vertex{b.toScreen(&polygon[0]), b.toScreen(&polygon[i-1]), b.toScreen(&polygon[i])}
		fate = max(fate, min(b.Triangle(fan, id, surface), raster.Clipped))
	}
	return fate
}
