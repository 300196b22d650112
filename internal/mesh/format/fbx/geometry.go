package fbx

import (
	"slices"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	"softrender/internal/mesh/format/assemble"
	"softrender/internal/mesh/surface"
	"softrender/internal/sys/alloc"
)

// geometry is a mesh as the file's models share it: without materials, and so without a choice of UV sets.
type geometry struct {
	*mesh.Mesh
	object *object
	// For each triangle, vertices has its places in the file's list of vertices, corners those in its list of the
	// polygons' corners, and polygons the number of its polygon. Layers are indexed by one of the three.
	vertices, corners [][3]uint32
	polygons          []uint32
	// vertexCount is that of the file. The mesh has more if it deforms: see splitByNormals.
	vertexCount int

	// uvLayers are read into uvSets when a texture first needs them.
	uvLayers []*record
	uvSets   map[int]mesh.Attribute[[2]float32]
	deformer *deformer
	// dressed holds the mesh as each list of materials and textures clothes it.
	dressed map[string]*mesh.Mesh
}

// readGeometries reads the mesh of each node, once.
func (r *reader) readGeometries(nodes []*node) error {
	var (
		fresh          []*geometry
		shapes, layers []*record
	)
	for _, n := range nodes {
		if o := geometryOf(n.model); r.geometries[o] == nil {
			r.geometries[o] = &geometry{Mesh: new(mesh.Mesh), object: o, dressed: map[string]*mesh.Mesh{}}
			fresh = append(fresh, r.geometries[o])
			shapes = append(shapes, o.child("Vertices"), o.child("PolygonVertexIndex"))
			layers = append(layers, layerArrays(o)...)
		}
	}
	if err := r.decodeAll(append(shapes, layers...)); err != nil {
		return err
	}
	if err := r.checkTriangles(nodes); err != nil {
		return err
	}
	for _, g := range fresh {
		r.readPositions(g)
		r.readPolygons(g)
		r.readLayers(g)
		if err := r.readDeformer(g); err != nil {
			return err
		}
		if err := r.loader.Team.Err(); err != nil {
			return err
		}
	}
	return nil
}

// checkTriangles holds all the instances to the limit, before any triangle is made.
func (r *reader) checkTriangles(nodes []*node) error {
	counts, total := map[*object]int{}, int64(0)
	for _, n := range nodes {
		o := geometryOf(n.model)
		if _, counted := counts[o]; !counted {
			counts[o] = countTriangles(r.numbers(o.child("PolygonVertexIndex")))
		}
		total += int64(counts[o])
	}
	return r.loader.CheckTriangles(r.file, total)
}

// endsPolygon reports whether a corner is a polygon's last, which stores its vertex v as -v-1.
// Some exporters forget to mark the last of all.
func endsPolygon(indices []float64, corner int) bool {
	return indices[corner] < 0 || corner == len(indices)-1
}

func countTriangles(indices []float64) (count int) {
	start := 0
	for corner := range indices {
		if endsPolygon(indices, corner) {
			count, start = count+max(corner-start-1, 0), corner+1
		}
	}
	return count
}

func (r *reader) readPositions(g *geometry) {
	coordinates := r.numbers(g.object.child("Vertices"))
	g.vertexCount = len(coordinates) / 3
	g.Positions = alloc.Make[[3]float32](g.vertexCount)
	// The function given to Recentred cannot fail.
	g.Origin, _ = assemble.Recentred(r.loader.Team, func(origin camtrans.Vec3) ([][3]float32, error) {
		for i := range g.Positions {
			if p := coordinates[3*i:][:3]; !assemble.Narrow(&g.Positions[i], p[0], p[1], p[2], &origin) {
				g.Positions[i] = assemble.Lost
			}
		}
		return g.Positions, nil
	})
}

// readPolygons cuts the polygons into triangles, and leaves out those that are damaged.
func (r *reader) readPolygons(g *geometry) {
	list := g.object.child("PolygonVertexIndex")
	indices := r.numbers(list)
	count := countTriangles(indices)
	g.Triangles, g.corners = alloc.Make[[3]uint32](count)[:0], alloc.Make[[3]uint32](count)[:0]
	g.polygons = alloc.Make[uint32](count)[:0]
	sound := !slices.ContainsFunc(g.Positions, assemble.NotFinite)
	vertexAt := func(corner int) uint32 {
		vertex := indexBelow(max(indices[corner], -indices[corner]-1), g.vertexCount)
		sound = sound && vertex >= 0
		return uint32(vertex) // -1 becomes assemble.NoVertex
	}
	var (
		fans           []assemble.Polygon
		start, polygon int
	)
	for last := range indices {
		if !endsPolygon(indices, last) {
			continue
		}
		if size := last - start + 1; size > 3 {
			fans = append(fans, assemble.Polygon{First: uint32(len(g.Triangles)), Corners: uint32(size)})
		} else if size < 3 {
			r.warn(list, "a polygon has fewer than three corners; %w", assemble.ErrLeftOut)
		}
		for corner := start + 1; corner < last; corner++ {
			assemble.AddTriangle(&g.Triangles, vertexAt(start), vertexAt(corner), vertexAt(corner+1))
			assemble.AddTriangle(&g.corners, uint32(start), uint32(corner), uint32(corner+1))
			g.polygons = append(g.polygons, uint32(polygon))
		}
		start, polygon = last+1, polygon+1
	}
	const fansPerTask = 1 << 12
	cutters := make([]assemble.Cutter, r.loader.Team.Workers())
	// The caller asks the team whether it stopped.
	_ = r.loader.Team.Ranges(len(fans), fansPerTask, func(worker, from, to int) {
		cutters[worker].Cut(g.Positions, fans[from:to], g.Triangles, g.corners)
	})
	if len(indices) == 0 {
		assemble.PointsIfBare(g.Mesh)
	}
	if !sound {
		damage := assemble.Repair(r.loader, r.file, g.Mesh)
		g.corners = assemble.Without(g.corners, damage.Triangles)
		g.polygons = assemble.Without(g.polygons, damage.Triangles)
	}
	g.vertices = g.Triangles
}

// smoothingGroups returns each triangle's group, or nil if the file has none by polygon.
func (r *reader) smoothingGroups(g *geometry) []uint32 {
	layer := r.layerOf(g.object.child("LayerElementSmoothing"), "Smoothing", "", 1)
	if layer == nil || layer.mapping != byPolygon {
		return nil
	}
	groups := make([]uint32, len(g.polygons))
	for i, polygon := range g.polygons {
		groups[i] = surface.Ungrouped
		if at := layer.valueOf(polygon); at != noValue && max(layer.values[at], -layer.values[at]) <= 1<<32 {
			groups[i] = uint32(int64(layer.values[at]))
		}
	}
	return groups
}
