package render

import (
	"cmp"
	"slices"

	"softrender/internal/camtrans"
	"softrender/internal/look"
	"softrender/internal/mesh"
	"softrender/internal/pipeline"
	"softrender/internal/sys/alloc"
	"softrender/internal/sys/parallel"
)

// Pass names a data image.
type Pass string

// The passes. Each fills the field of [Passes] that has its name.
const (
	DepthPass    Pass = "depth"
	NormalPass   Pass = "normal"
	TrianglePass Pass = "triangle"
	ObjectPass   Pass = "object"
	MaskPass     Pass = "mask"

	AlbedoPass       Pass = "albedo"
	CameraNormalPass Pass = "camera-normal"
	PositionPass     Pass = "position"
	UVPass           Pass = "uv"
	BarycentricPass  Pass = "barycentric"
	MaterialPass     Pass = "material"
)

// AllPasses lists the passes.
func AllPasses() []Pass {
	return []Pass{
		DepthPass, NormalPass, TrianglePass, ObjectPass, MaskPass,
		AlbedoPass, CameraNormalPass, PositionPass, UVPass, BarycentricPass, MaterialPass,
	}
}

// Passes are data images, row by row from the top. Each value is that of the nearest surface at a pixel's centre,
// and is never blended with a neighbour's. The background is zero. A pass that was not asked for is nil.
type Passes struct {
	// Depth is the distance along the view direction.
	Depth []float32
	// Normal has three values a pixel: the world-space normal, of length 1 and facing the camera.
	Normal []float32
	// Triangle counts from 1 in the file's order, and is 0 on a line or a point.
	Triangle []uint32
	// Object counts from 1 through [Model.Objects].
	Object []uint32
	// Mask is 255 where there is a surface. It comes with any pass, because zero can be a surface's value.
	Mask []uint8

	// Albedo has three values a pixel: the base colour, as sRGB.
	Albedo []uint8
	// CameraNormal is Normal in the camera's space, where x is right, y up and z towards the viewer.
	CameraNormal []float32
	// Position has three values a pixel, in world space.
	Position []float32
	// UV has two: the first set of texture coordinates, in which (0, 0) is the top-left corner of an image.
	UV []float32
	// Barycentric has three: the weights of the triangle's corners. It and UV are 0 on a line or a point.
	Barycentric []float32
	// Material counts from 1 in the order of first use, and is 0 on a surface that has none.
	Material []uint32
}

func (o Options) checkPasses() error {
	for _, pass := range o.Passes {
		if !slices.Contains(AllPasses(), pass) {
			return invalid("%s: %q is not one of %q", field("Passes"), pass, AllPasses())
		}
	}
	return nil
}

func (r *Renderer) drawPasses(team parallel.Team, f *look.Frame, wanted []Pass, p *Passes) error {
	pixels := f.Width * f.Height
	p.Depth = zeroed(p.Depth, pixels, slices.Contains(wanted, DepthPass))
	p.Normal = zeroed(p.Normal, 3*pixels, slices.Contains(wanted, NormalPass))
	p.Triangle = zeroed(p.Triangle, pixels, slices.Contains(wanted, TrianglePass))
	p.Object = zeroed(p.Object, pixels, slices.Contains(wanted, ObjectPass))
	p.Mask = zeroed(p.Mask, pixels, len(wanted) > 0)
	p.Albedo = zeroed(p.Albedo, 3*pixels, slices.Contains(wanted, AlbedoPass))
	p.CameraNormal = zeroed(p.CameraNormal, 3*pixels, slices.Contains(wanted, CameraNormalPass))
	p.Position = zeroed(p.Position, 3*pixels, slices.Contains(wanted, PositionPass))
	p.UV = zeroed(p.UV, 2*pixels, slices.Contains(wanted, UVPass))
	p.Barycentric = zeroed(p.Barycentric, 3*pixels, slices.Contains(wanted, BarycentricPass))
	p.Material = zeroed(p.Material, pixels, slices.Contains(wanted, MaterialPass))
	if len(wanted) == 0 {
		return nil
	}
	if !slices.ContainsFunc(wanted, Pass.needsWholeHit) {
		return r.engine.SurveyDepths(team, f, func(x, y int, hit pipeline.DepthHit) { p.recordDepth(y*f.Width+x, hit) })
	}
	survey, into := r.engine.Survey, recorder{Passes: p, toView: f.Camera.View()}
	if p.Albedo != nil {
		survey = r.engine.SurveyColors
	}
	if p.Material != nil {
		into.materials = numberMaterials(f.Model)
	}
	return survey(team, f, func(x, y int, hit pipeline.Hit) { into.record(y*f.Width+x, &hit) })
}

func (p Pass) needsWholeHit() bool {
	return p != DepthPass && p != TrianglePass && p != ObjectPass && p != MaskPass
}

func numberMaterials(model *mesh.Model) map[*mesh.Material]uint32 {
	numbers := map[*mesh.Material]uint32{nil: 0}
	for _, in := range model.Instances {
		for _, part := range slices.Concat(in.Mesh.TriangleParts, in.Mesh.LineParts, in.Mesh.PointParts) {
			material := cmp.Or(in.Material, part.MaterialIn(model.Variant))
			if _, known := numbers[material]; !known {
				numbers[material] = uint32(len(numbers))
			}
		}
	}
	return numbers
}

// zeroed returns n zeros, in old's memory if there is room, or nil if they are not wanted.
func zeroed[T any](old []T, n int, wanted bool) []T {
	switch {
	case !wanted:
		return nil
	case cap(old) < n:
		return alloc.Make[T](n)
	}
	clear(old[:n])
	return old[:n]
}

// recorder writes hits into those of the passes that are not nil.
type recorder struct {
	*Passes
	toView    camtrans.Mat4
	materials map[*mesh.Material]uint32
}

func (p *Passes) recordDepth(pixel int, hit pipeline.DepthHit) {
	p.Mask[pixel] = 0xff
	if p.Depth != nil {
		p.Depth[pixel] = float32(hit.Depth)
	}
	if p.Triangle != nil {
		p.Triangle[pixel] = hit.Triangle
	}
	if p.Object != nil {
		p.Object[pixel] = hit.Object
	}
}

// record may be called for different pixels at once.
func (p *recorder) record(pixel int, hit *pipeline.Hit) {
	p.recordDepth(pixel, pipeline.DepthHit{Triangle: hit.Triangle, Object: hit.Object, Depth: hit.Depth})
	if p.Normal != nil {
		*(*[3]float32)(p.Normal[3*pixel:]) = hit.Normal.Narrow()
	}
	if p.Albedo != nil {
		*(*[3]uint8)(p.Albedo[3*pixel:]) = hit.Albedo
	}
	if p.CameraNormal != nil {
		*(*[3]float32)(p.CameraNormal[3*pixel:]) = p.toView.Direction(hit.Normal).Narrow()
	}
	if p.Position != nil {
		*(*[3]float32)(p.Position[3*pixel:]) = hit.Position.Narrow()
	}
	if p.UV != nil {
		p.UV[2*pixel], p.UV[2*pixel+1] = float32(hit.UV[0]), float32(hit.UV[1])
	}
	if p.Barycentric != nil {
		*(*[3]float32)(p.Barycentric[3*pixel:]) = hit.Weights.Narrow()
	}
	if p.Material != nil {
		p.Material[pixel] = p.materials[hit.Material]
	}
}
