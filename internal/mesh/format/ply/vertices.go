package ply

import (
	"slices"
	"sync/atomic"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	"softrender/internal/mesh/format/assemble"
	"softrender/internal/mesh/format/source"
	"softrender/internal/sys/alloc"
)

// vertexTable reads the vertex element straight into the mesh.
type vertexTable struct {
	*reader
	element *element
	// These name columns, and are nil where the file lacks one of them.
	position, normal, uv []int
	color                *colorColumns

	origin                               camtrans.Vec3
	lost, badIndices, badNormals, badUVs atomic.Int64
}

func (r *reader) newVertexTable() (*vertexTable, error) {
	e := r.element("vertex", "vertices", "point")
	if e == nil {
		return nil, r.file.Errorf(0, "its header declares no vertex element")
	}
	v := &vertexTable{reader: r, element: e, color: findColor(e)}
	v.position = e.findAll([]string{"x"}, []string{"y"}, []string{"z"})
	v.normal = e.findAll([]string{"nx", "normal_x"}, []string{"ny", "normal_y"}, []string{"nz", "normal_z"})
	v.uv = e.findAll([]string{"s", "u", "texture_u", "texture_s"}, []string{"t", "v", "texture_v", "texture_t"})
	switch {
	case e.find(false, "packed_position") >= 0:
		return nil, r.file.Fault(source.Unsupported(
			"it holds compressed Gaussian splats, which are not read; export it as an uncompressed PLY"))
	case v.position == nil:
		return nil, r.file.Errorf(0, "its vertex element lacks one of the properties x, y and z")
	}
	// Even a mesh has no more use for vertices than three for each triangle.
	if err := r.loader.CheckTriangles(r.file, e.count/3); err != nil {
		return nil, err
	}
	m, n := r.mesh, int(e.count)
	m.Positions = alloc.Make[[3]float32](n)
	if v.normal != nil {
		m.Normals.Values = alloc.Make[[3]float32](n)
	}
	if v.uv != nil {
		m.UVs[0].Values = alloc.Make[[2]float32](n)
	}
	if v.color.columns != nil {
		m.Colors.Values = alloc.Make[[4]float32](n)
	}
	return v, nil
}

// findAll returns a column for each set of alternative names, or nil if one is missing.
func (e *element) findAll(alternatives ...[]string) []int {
	var columns []int
	for _, names := range alternatives {
		columns = append(columns, e.find(false, names...))
	}
	if slices.Contains(columns, -1) {
		return nil
	}
	return columns
}

func (v *vertexTable) read(origin camtrans.Vec3) error {
	v.origin = origin
	v.lost.Store(0)
	v.badNormals.Store(0)
	v.badUVs.Store(0)
	return v.body.each(v.element, slices.Concat(v.position, v.normal, v.uv, v.color.columns), v.take)
}

func (v *vertexTable) take(_, _ int, b *batch) error {
	m := v.mesh
	values := func(column int) []float64 { return b.columns[column].values[:b.rows] }
	x, y, z, positions := values(v.position[0]), values(v.position[1]), values(v.position[2]), m.Positions[b.first:][:b.rows]
	for i := range positions {
		if !assemble.Narrow(&positions[i], x[i], y[i], z[i], &v.origin) {
			positions[i] = assemble.Lost
			v.lost.Add(1)
		}
	}
	if v.normal != nil {
		x, y, z, normals := values(v.normal[0]), values(v.normal[1]), values(v.normal[2]), m.Normals.Values[b.first:][:b.rows]
		for i := range normals {
			if !assemble.UnitNormal(&normals[i], x[i], y[i], z[i]) {
				v.badNormals.Add(1)
			}
		}
	}
	if v.uv != nil {
		s, t, uvs := values(v.uv[0]), values(v.uv[1]), m.UVs[0].Values[b.first:][:b.rows]
		for i := range uvs {
			if !assemble.UV(&uvs[i], s[i], t[i]) {
				v.badUVs.Add(1)
			}
		}
	}
	if v.color.columns != nil {
		for i := range b.rows {
			m.Colors.Values[b.first+int64(i)] = v.color.at(b, i)
		}
	}
	return nil
}

// finish decodes the colours and reports the repairs.
func (v *vertexTable) finish() {
	v.body.report()
	v.decodeColors(v.color, v.mesh.Colors.Values)
	v.loader.WarnTimes(v.file, 0, int(v.lost.Load()), "a vertex whose position is not a finite number is %w",
		assemble.ErrLeftOut)
	v.loader.WarnTimes(v.file, 0, int(v.badNormals.Load()), assemble.RepairedNormal)
	v.loader.WarnTimes(v.file, 0, int(v.badUVs.Load()), assemble.RepairedUV)
}

// indices turns values into vertex indices, appended to dst. One that names no vertex becomes assemble.NoVertex.
func (v *vertexTable) indices(dst []uint32, values []float64) []uint32 {
	count := float64(len(v.mesh.Positions))
	for _, value := range values {
		index := uint32(value)
		if !(value >= 0 && value < count) || value != float64(index) {
			index = assemble.NoVertex
			v.badIndices.Add(1)
		}
		dst = append(dst, index)
	}
	return dst
}

// dropDamaged leaves out what uses a vertex that does not exist or has no position, as where a scanner's ray
// hit nothing.
func (v *vertexTable) dropDamaged(meshes []*mesh.Mesh) {
	if v.lost.Load()+v.badIndices.Load() == 0 {
		return
	}
	v.loader.WarnTimes(v.file, 0, int(v.badIndices.Load()),
		"a vertex index is out of range; the file has %d vertices, numbered from 0; what uses it is %w",
		len(v.mesh.Positions), assemble.ErrLeftOut)
	for _, m := range meshes {
		assemble.DropDamaged(m)
	}
}
