package usd

import (
	"cmp"
	"sync/atomic"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	"softrender/internal/mesh/format/assemble"
	"softrender/internal/mesh/format/source"
	"softrender/internal/mesh/format/usd/layer"
	"softrender/internal/mesh/surface"
	"softrender/internal/sys/alloc"
	"softrender/internal/sys/parallel"
)

// builder makes one shape.
type builder struct {
	*shape
	m      *mesh.Mesh
	team   parallel.Team
	tally  *source.Tally
	loader *source.Loader
	file   *source.File
	// elements counts those that all the builders have read from arrays.
	elements *atomic.Int64

	// faceCount and cornerCount are those of the file. For each triangle, faces has its face and corners its
	// places in the file's list of corners. Each is made only if something needs it.
	faceCount, cornerCount int
	faces                  []uint32
	corners                [][3]uint32
}

// span is how many items one worker takes at a time.
const span = 1 << 14

func (b *builder) build() {
	switch b.kind {
	case "Mesh":
		b.readPoints()
		b.triangulate()
	case "Points":
		b.readPoints()
	case "BasisCurves":
		b.buildCurves()
	default:
		b.buildSolid()
	}
	if b.err = cmp.Or(b.err, b.team.Err()); b.err != nil {
		return
	}
	isBare := b.faceCount == 0 && (b.kind == "Mesh" || b.kind == "Points")
	if isBare && b.reserve(len(b.m.Positions)-len(b.m.Positions)/3) {
		assemble.PointsIfBare(b.m)
	}
	if len(b.m.TriangleParts) == 0 {
		b.m.TriangleParts = assemble.Extend(nil, mesh.Part{End: len(b.m.Triangles)})
	}
	b.m.LineParts = assemble.Extend(nil, mesh.Part{End: len(b.m.Lines)})
	b.m.PointParts = assemble.Extend(nil, mesh.Part{End: len(b.m.Points)})
	b.addAttributes()
	alone := mesh.Model{Instances: []mesh.Instance{{Mesh: b.m, Matrix: camtrans.Identity()}}}
	if b.damaged = alone.Validate(b.team) != nil; !b.damaged && b.skin != (skin{}) {
		b.deform()
		b.damaged = alone.Validate(b.team) != nil
	}
}

// reserve counts primitives against the limit before they are made, and reports whether all is well.
func (b *builder) reserve(primitives int) bool {
	const bytesPerPrimitive = 48
	b.err = cmp.Or(b.err, b.tally.Add(primitives))
	if b.err == nil && primitives > span {
		b.err = b.loader.CheckMemory(b.file, "its meshes", bytesPerPrimitive*int64(primitives))
	}
	return b.err == nil
}

func (b *builder) warn(count int, format string, args ...any) {
	if count > 0 {
		b.warnings = append(b.warnings, func(r *reader) { r.warnTimes(count, format, args...) })
	}
}

func (b *builder) numbers(v *layer.Value) *layer.Numbers {
	var numbers layer.Numbers
	if v != nil && b.err == nil {
		var decoded any
		decoded, b.err = v.Get(b.team)
		numbers, _ = decoded.(layer.Numbers)
	}
	// Any number of shapes and subsets may name one long array. A real triangle takes fewer elements than this.
	const elementsPerTriangle = 32
	b.err = cmp.Or(b.err, b.loader.CheckTriangles(b.file, b.elements.Add(int64(numbers.Len()))/elementsPerTriangle))
	return &numbers
}

func (b *builder) readPoints() {
	points := b.numbers(b.points)
	// Many shapes may share one long list of points, and use few of them. So those count too, three to a triangle.
	if !b.reserve(points.Len() / 3) {
		return
	}
	if len(points.Singles) == 0 || points.Width != 3 {
		wide := convert(b.team, points.Len(), func(p *[3]float64, i int) { *p = points.Vec3(i) })
		b.m.Origin, b.m.Positions = surface.Recentre(wide)
		return
	}
	b.m.Positions = convert(b.team, points.Len(), func(p *[3]float32, i int) { *p = [3]float32(points.Singles[3*i:]) })
}

// convert fills a new list in parallel. If the team is cancelled the list is incomplete, and the loader reports why.
func convert[T any](team parallel.Team, count int, set func(value *T, i int)) []T {
	values := alloc.Make[T](count)
	_ = team.Ranges(count, span, func(_, from, to int) {
		for i := from; i < to; i++ {
			set(&values[i], i)
		}
	})
	return values
}
