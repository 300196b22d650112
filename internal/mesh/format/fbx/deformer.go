package fbx

import (
	"slices"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
)

// deformer is a geometry's blend shapes and skin, which each of its models attaches to itself.
type deformer struct {
	// sources gives the file's vertex for each of the mesh's, and copies the reverse.
	sources []uint32
	copies  [][]uint32

	targets  []mesh.Target
	channels []shapeChannel
	// The skin's last joint is left to the model, which carries the vertices that no bone does.
	skin   *mesh.Skin
	joints []mesh.Joint
}

func (r *reader) readDeformer(g *geometry) error {
	channels, err := r.shapeChannels(g.object)
	if err != nil {
		return err
	}
	clusters, err := r.clustersOf(g.object)
	if err != nil || len(channels)+len(clusters) == 0 {
		return err
	}
	g.deformer = g.splitByNormals()
	if err := r.readBlendShapes(g, channels); err != nil {
		return err
	}
	return r.readSkin(g, clusters)
}

// splitByNormals gives the mesh a vertex for each normal that one of the file's has. A deformer moves a vertex and
// its normal together.
func (g *geometry) splitByNormals() *deformer {
	d := &deformer{sources: make([]uint32, g.vertexCount), copies: make([][]uint32, g.vertexCount)}
	for i := range d.sources {
		d.sources[i] = uint32(i)
	}
	if len(g.Normals.Values) == 0 || g.Normals.Corners == nil {
		g.Normals.Values = g.Normals.Values[:min(len(g.Normals.Values), g.vertexCount)]
		return d
	}
	normals, taken := make([][3]float32, g.vertexCount), make([]bool, g.vertexCount)
	vertexFor := func(source uint32, normal [3]float32) uint32 {
		if !taken[source] || normals[source] == normal {
			taken[source], normals[source] = true, normal
			return source
		}
		// Looking only at the latest copies bounds the work at the tip of a cone.
		const mostCompared = 8
		for _, copied := range d.copies[source][max(len(d.copies[source])-mostCompared, 0):] {
			if normals[copied] == normal {
				return copied
			}
		}
		added := uint32(len(normals))
		normals, g.Positions = append(normals, normal), append(g.Positions, g.Positions[source])
		d.sources, d.copies[source] = append(d.sources, source), append(d.copies[source], added)
		return added
	}
	g.Triangles = slices.Clone(g.vertices)
	for i, triangle := range g.vertices {
		for k, source := range triangle {
			g.Triangles[i][k] = vertexFor(source, g.Normals.Values[g.Normals.Corners[i][k]])
		}
	}
	g.Normals = mesh.Attribute[[3]float32]{Values: normals}
	if len(g.Colors.Values) > 0 && g.Colors.Corners == nil {
		g.Colors.Corners = g.vertices
	}
	return d
}

// clustersOf returns the clusters of a geometry's first skin. Each ties some vertices to one bone.
func (r *reader) clustersOf(geometry *object) (clusters []*object, err error) {
	for skin := range geometry.below("Deformer") {
		if skin.kind != "Skin" {
			continue
		}
		if kind := skin.child("SkinningType").first().text; kind == "DualQuaternion" || kind == "Blend" {
			r.warn(skin.record, "a skin uses dual quaternions; its joints are blended linearly")
		}
		for cluster := range skin.below("Deformer") {
			if err := r.revisit(cluster.object); err != nil {
				return nil, err
			}
			if bone := r.nodes[cluster.firstBelow("Model")]; bone != nil && !bone.lost {
				clusters = append(clusters, cluster.object)
			}
		}
		return clusters, r.revisit(skin.object)
	}
	return nil, nil
}

func (r *reader) readSkin(g *geometry, clusters []*object) error {
	var arrays []*record
	for _, cluster := range clusters {
		arrays = append(arrays, cluster.child("Indexes"), cluster.child("Weights"), cluster.child("Transform"))
	}
	if err := r.decodeAll(arrays); err != nil || len(clusters) == 0 {
		return err
	}
	d, byVertex := g.deformer, make([][]mesh.Influence, g.vertexCount)
	for _, cluster := range clusters {
		vertices, weights := r.numbers(cluster.child("Indexes")), r.numbers(cluster.child("Weights"))
		if err := r.spend(8 * len(vertices)); err != nil {
			return err
		}
		// In a file, Transform takes the mesh to the bone's space as they were bound.
		inverseBind, sound := fromColumns(r.numbers(cluster.child("Transform")))
		if !sound {
			r.warn(cluster.record, "a bone has no usable matrix for its skin; left out")
			continue
		}
		joint, bone := uint32(len(d.joints)), r.nodes[cluster.firstBelow("Model")]
		for i := range min(len(vertices), len(weights)) {
			const heaviest = 1e30
			vertex, weight := indexBelow(vertices[i], g.vertexCount), float32(min(max(weights[i], 0), heaviest))
			if vertex < 0 {
				r.warn(cluster.record, "a bone moves a vertex that does not exist; left out")
			} else if weight > 0 {
				byVertex[vertex] = append(byVertex[vertex], mesh.Influence{Joint: joint, Weight: weight})
			}
		}
		d.joints = append(d.joints, mesh.Joint{Node: bone.index, InverseBind: inverseBind})
	}
	d.skin = mesh.NewSkin(nil, len(d.sources))
	byModel := []mesh.Influence{{Joint: uint32(len(d.joints)), Weight: 1}}
	for vertex, source := range d.sources {
		if len(byVertex[source]) == 0 {
			d.skin.AddVertex(byModel)
			continue
		}
		if vertex >= g.vertexCount {
			if err := r.spend(8 * len(byVertex[source])); err != nil {
				return err
			}
		}
		d.skin.AddVertex(byVertex[source])
	}
	return nil
}

// fromColumns reads an affine matrix that is stored column by column.
func fromColumns(numbers []float64) (m camtrans.Mat4, sound bool) {
	if len(numbers) != 16 {
		return m, false
	}
	column := func(i int) camtrans.Vec3 { return camtrans.Vec3(numbers[4*i:]) }
	m = camtrans.FromColumns(column(0), column(1), column(2), column(3))
	return m, m.IsFinite()
}

// attachDeformer gives a shape its geometry's deformer. A skin takes over the shape's matrix.
func (r *reader) attachDeformer(shape *mesh.Shape, g *geometry) error {
	d := g.deformer
	if d == nil {
		return nil
	}
	shape.Deformer = &mesh.Deformer{Targets: d.targets, Weights: weightsOf(d.channels, len(d.targets))}
	if d.skin != nil {
		toModel := shape.Matrix.Mul(camtrans.Translation(g.Origin))
		joints := append(slices.Clone(d.joints), mesh.Joint{Node: shape.Node, InverseBind: camtrans.Identity()})
		for i := range joints {
			joints[i].InverseBind = joints[i].InverseBind.Mul(toModel)
		}
		shape.Deformer.Skin = new(*d.skin)
		shape.Deformer.Skin.Skeleton, shape.Matrix = &mesh.Skeleton{Joints: joints}, camtrans.Identity()
	}
	// Each model gets vertices of its own in every pose.
	const perVertex, perJoint = 24, 200
	return r.spend(perVertex*len(d.sources) + perJoint*len(d.joints) + 8*len(d.targets))
}
