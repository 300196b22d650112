// Package ply reads PLY files in all three encodings: meshes, edges and point clouds.
//
// A body, text or binary, decodes rows into columns of numbers, in parallel. What those mean
// is the same for both, and is settled by the vertex, face and edge tables.
package ply

import (
	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	"softrender/internal/mesh/format/assemble"
	"softrender/internal/mesh/format/source"
)

type reader struct {
	*header
	loader *source.Loader
	file   *source.File
	body   body
	mesh   *mesh.Mesh
}

// Read loads a PLY file, with the textures that its comments name.
func Read(l *source.Loader, f *source.File) (*mesh.Model, error) {
	r := &reader{loader: l, mesh: &mesh.Mesh{}}
	if err := r.open(f); err != nil {
		return nil, err
	}
	vertices, err := r.newVertexTable()
	if err != nil {
		return nil, err
	}
	m := r.mesh
	m.Origin, err = assemble.Recentred(l.Team, func(origin camtrans.Vec3) ([][3]float32, error) {
		return m.Positions, vertices.read(origin)
	})
	if err != nil {
		return nil, err
	}
	vertices.finish()
	faces, err := r.readFaces(vertices)
	if err != nil {
		return nil, err
	}
	edges, err := r.readEdges(vertices)
	if err != nil {
		return nil, err
	}
	meshes := []*mesh.Mesh{m}
	if edges == nil {
		assemble.PointsIfBare(m)
	} else {
		meshes = append(meshes, edges)
	}
	r.paint(faces)
	vertices.dropDamaged(meshes)
	assemble.CompleteNormals(l.Team, m, nil)
	return assemble.Model(f, meshes...), l.Err()
}

// open reads the header and proves that the file has the rows it counts.
func (r *reader) open(f *source.File) (err error) {
	if r.file, err = f.Text(); err != nil {
		return err
	}
	if r.header, err = readHeader(r.file); err != nil {
		return err
	}
	if r.encoding == ascii {
		r.body, err = newTextBody(r.loader, r.file, r.header)
	} else {
		r.body, err = newBinaryBody(r.loader, r.file, r.header)
	}
	return err
}
