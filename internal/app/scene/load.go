package scene

import (
	"cmp"
	"maps"
	"path"
	"slices"
	"strings"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	"softrender/internal/mesh/format/source"
)

// maxInstances bounds the list of instances, which the limit on triangles alone would let fill memory.
const maxInstances = 2_000_000

// Load reads each file that the scene names, once, by the rules for side files.
func (s *Scene) Load(l *source.Loader, read func(*source.File) (*mesh.Model, error)) (*Stage, error) {
	b := &builder{
		scene: s, loader: l, read: read,
		models: map[string]*mesh.Model{}, actors: map[*object]*actor{}, materials: map[material]*mesh.Material{},
	}
	root, err := b.actor(&object{children: s.objects})
	if err != nil {
		return nil, err
	}
	stage := &Stage{root: root}
	stage.up, stage.unit = mesh.SharedSpace(slices.Collect(maps.Values(b.models)))
	return stage, nil
}

// builder turns objects into actors. Its maps see that nothing is made twice.
type builder struct {
	scene  *Scene
	loader *source.Loader
	read   func(*source.File) (*mesh.Model, error)

	// models are keyed both by how the scene names them and by the path that was found.
	models    map[string]*mesh.Model
	actors    map[*object]*actor
	materials map[material]*mesh.Material
}

func (b *builder) actor(o *object) (*actor, error) {
	if a := b.actors[o]; a != nil {
		return a, nil
	}
	a := &actor{name: o.name, blending: o.blend.OfPoses(), passages: o.passages}
	if o.file != "" {
		var err error
		if a.model, err = b.model(o); err != nil {
			return nil, err
		}
		counts := a.model.Counts()
		a.primitives, a.instances = int64(counts.Triangles+counts.Lines+counts.Points), len(a.model.Instances)
		a.name = cmp.Or(o.name, path.Base(strings.ReplaceAll(cmp.Or(o.member, o.file), `\`, "/")))
	}
	if o.material != nil {
		if b.materials[*o.material] == nil {
			b.materials[*o.material] = o.material.load(b.loader, b.scene.file, a.name)
		}
		a.material = b.materials[*o.material]
	}
	if err := b.adoptChildren(a, o); err != nil {
		return nil, err
	}
	b.actors[o] = a
	return a, b.place(a, o)
}

func (b *builder) model(o *object) (*mesh.Model, error) {
	// The reader takes the member from the loader, where the job's own is the default.
	usual := b.loader.Wanted.Member
	defer func() { b.loader.Wanted.Member = usual }()
	b.loader.Wanted.Member = cmp.Or(o.member, usual)
	reference := "named " + o.file + "\x00" + o.member
	if model := b.models[reference]; model != nil {
		return model, nil
	}
	f, err := b.loader.Side(b.scene.file, o.file)
	if err != nil {
		return nil, b.scene.file.Errorf(o.line, "the file %q is %w", o.file, err)
	}
	defer f.Close()
	found := "found " + f.Name + "\x00" + o.member
	if b.models[found] == nil {
		head, err := f.Head(HeadSize)
		if err != nil {
			return nil, err
		}
		if Is(f.Name, head, nil) {
			return nil, b.scene.file.Errorf(o.line, "%s is a scene, and an object's file is a mesh; "+
				"give both scenes as inputs, or repeat objects with a YAML anchor", f.Name)
		}
		if b.models[found], err = b.read(f); err != nil {
			return nil, err
		}
	}
	b.models[reference] = b.models[found]
	return b.models[found], nil
}

func (b *builder) adoptChildren(a *actor, o *object) error {
	for _, object := range o.children {
		if err := b.loader.Team.Err(); err != nil {
			return err
		}
		child, err := b.actor(object)
		if err != nil {
			return err
		}
		a.children = append(a.children, child)
		a.primitives += child.primitives
		if err := b.loader.CheckTriangles(b.scene.file, a.primitives); err != nil {
			return err
		}
		if a.instances += child.instances; a.instances > maxInstances {
			return b.scene.file.Errorf(object.line, "the scene places more than %d meshes", maxInstances)
		}
	}
	return nil
}

// place works out an actor's matrices. Operations that need bounds see the actor with its
// children as they stand in frame 0.
func (b *builder) place(a *actor, o *object) (err error) {
	matrix := func(ops operations, before camtrans.Mat4) (camtrans.Mat4, error) {
		m, err := ops.program.Matrix(a.boundsAfter(before))
		if err != nil {
			return m, b.scene.file.Errorf(ops.line, "transform: %w", err)
		}
		return m, nil
	}
	if a.matrix, err = matrix(o.transform, camtrans.Identity()); err != nil {
		return err
	}
	for _, key := range o.keys {
		if err := b.loader.Team.Err(); err != nil {
			return err
		}
		m, err := matrix(key.Value, a.matrix)
		if err != nil {
			return err
		}
		a.keys = append(a.keys, Keyframe[camtrans.Mat4]{key.Frame, key.Line, m})
	}
	return nil
}
