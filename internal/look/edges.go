package look

import (
	"cmp"
	"image/color"
	"slices"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	"softrender/internal/mesh/surface"
	"softrender/internal/pipeline"
	"softrender/internal/sys/parallel"
)

const (
	// creaseCosine marks a fold of 35 degrees or more, and flatCosine one too slight ever to be an outline.
	creaseCosine = 0.819
	flatCosine   = 1 - 1e-9
)

// edge is a side that is drawn always, as a crease or a border, or whenever it lies on the silhouette.
type edge struct {
	ends [2]uint32
	// tips are the far corners of its two triangles.
	tips   [2]uint32
	always bool
}

// findEdges makes sure that the renderer holds the edges of the world's meshes, and no others.
func (r *Renderer) findEdges(world *pipeline.World) error {
	edges := map[*mesh.Mesh][]edge{}
	for i := range world.Model.Instances {
		m := outlined(world, i)
		if _, known := edges[m]; known || m == nil {
			continue
		}
		found, known := r.edges[m]
		if !known {
			found = meshEdges(world.Team, m)
		}
		edges[m] = found
		if err := world.Team.Err(); err != nil {
			return err
		}
	}
	r.edges = edges
	return nil
}

// outlined returns the mesh whose edges are drawn for an instance, or nil. What is hidden has none.
func outlined(world *pipeline.World, instance int) *mesh.Mesh {
	in := &world.Model.Instances[instance]
	visible := world.Model.VisibleMesh(in)
	if visible == nil || world.Geometry(instance) == in.Mesh {
		return visible
	}
	return world.Geometry(instance)
}

// side is one triangle's edge, filed under its lower end.
type side struct {
	upper, tip uint32
}

// meshEdges pairs up the sides of triangles. Vertices at one position count as one, so seams are no edges.
func meshEdges(team parallel.Team, m *mesh.Mesh) []edge {
	unique, welded := surface.Weld(team, m.Positions)
	if team.Err() != nil {
		return nil
	}
	original := make([]uint32, len(unique))
	for i, w := range slices.Backward(welded) {
		original[w] = uint32(i)
	}
	eachSide := func(visit func(lower uint32, s side)) {
		for _, t := range m.Triangles {
			corners := [3]uint32{original[welded[t[0]]], original[welded[t[1]]], original[welded[t[2]]]}
			if corners[0] == corners[1] || corners[1] == corners[2] || corners[2] == corners[0] {
				continue
			}
			for i, a := range corners {
				b := corners[(i+1)%3]
				visit(min(a, b), side{max(a, b), corners[(i+2)%3]})
			}
		}
	}
	// A counting sort by the lower end leaves only short lists to sort by the upper one.
	starts := make([]int, len(m.Positions)+1)
	eachSide(func(lower uint32, _ side) { starts[lower]++ })
	for i := range m.Positions {
		starts[i+1] += starts[i]
	}
	sides := make([]side, starts[len(m.Positions)])
	eachSide(func(lower uint32, s side) {
		starts[lower]--
		sides[starts[lower]] = s
	})
	var edges []edge
	for lower := range m.Positions {
		edges = appendEdges(edges, m, uint32(lower), sides[starts[lower]:starts[lower+1]])
	}
	return edges
}

func appendEdges(edges []edge, m *mesh.Mesh, lower uint32, sides []side) []edge {
	slices.SortFunc(sides, func(a, b side) int {
		return cmp.Or(cmp.Compare(a.upper, b.upper), cmp.Compare(a.tip, b.tip))
	})
	sides = slices.Compact(sides) // a face that is stored twice is one face
	for len(sides) > 0 {
		count := 1
		for count < len(sides) && sides[count].upper == sides[0].upper {
			count++
		}
		e := edge{
			ends: [2]uint32{lower, sides[0].upper}, tips: [2]uint32{sides[0].tip, sides[count-1].tip}, always: true,
		}
		sides = sides[count:]
		if count == 2 {
			first, second := e.faceNormals(m)
			cosine := -first.Unit().Dot(second.Unit())
			if cosine > flatCosine || cosine == 0 && (first == camtrans.Vec3{} || second == camtrans.Vec3{}) {
				continue
			}
			e.always = cosine < creaseCosine
		}
		edges = append(edges, e)
	}
	return edges
}

// faceNormals returns the normals of the edge's two triangles, both taken along the edge the same way.
// They are opposite where the surface is flat, whatever the file's winding.
func (e *edge) faceNormals(m *mesh.Mesh) (first, second camtrans.Vec3) {
	at := func(i uint32) camtrans.Vec3 { return camtrans.Widen(m.Positions[i]) }
	start := at(e.ends[0])
	along := at(e.ends[1]).Sub(start)
	return along.Cross(at(e.tips[0]).Sub(start)), along.Cross(at(e.tips[1]).Sub(start))
}

// edgeOverlay draws the edges that findEdges found.
func (r *Renderer) edgeOverlay(v *pipeline.View, c color.NRGBA) *pipeline.Overlay {
	return &pipeline.Overlay{Color: c, Draw: func(pen pipeline.Pen, instance, from, to int) {
		m := v.World.Geometry(instance)
		edges, count := r.edges[outlined(v.World, instance)], len(m.Triangles)
		drawEdges(pen, m, v.ToClip.Mul(v.ModelView(instance)), edges[len(edges)*from/count:len(edges)*to/count])
	}}
}

// drawEdges draws creases and borders, and the edges whose two triangles lie on one side of them on the screen.
// The rows take the mesh to clip space.
func drawEdges(pen pipeline.Pen, m *mesh.Mesh, rows camtrans.Mat4, edges []edge) {
	// The eye, in the mesh's own space, is where clip x, y and w are all zero. Cramer's rule gives it as the
	// homogeneous point (eye, eyeW), which also serves an orthographic camera, whose eye is at infinity.
	x, y, w := rows[0].XYZ(), rows[1].XYZ(), rows[3].XYZ()
	eye := y.Cross(w).Scale(rows[0][3]).Add(w.Cross(x).Scale(rows[1][3])).Add(x.Cross(y).Scale(rows[3][3]))
	eyeW := -x.Dot(y.Cross(w))
	for i := range edges {
		e, lift := &edges[i], 1.0
		if !e.always {
			first, second := e.faceNormals(m)
			sight := eye.Sub(camtrans.Widen(m.Positions[e.ends[0]]).Scale(eyeW))
			if first.Dot(sight)*second.Dot(sight) < 0 {
				continue
			}
			lift = 6 // beside a silhouette, the surface rises steeply towards the camera
		}
		pen.Line(e.ends, lift)
	}
}
