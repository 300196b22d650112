// Package threemf reads 3MF: a zip archive of XML model parts and textures. It follows the core
// specification and the production and materials extensions, and shows the projects of
// PrusaSlicer, Bambu Studio and their relatives in their filament colours.
package threemf

import (
	"cmp"
	"fmt"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	"softrender/internal/mesh/format/assemble"
	"softrender/internal/mesh/format/source"
	"softrender/internal/mesh/surface"
	"softrender/internal/sys/parallel"
)

// Read returns the build of a 3MF file, in the file's own unit.
func Read(l *source.Loader, f *source.File) (*mesh.Model, error) {
	a, err := openArchive(l, f)
	if err != nil {
		return nil, err
	}
	r := &reader{archive: a, parts: map[string]*part{}, meshes: map[meshKey]*mesh.Mesh{}, studio: newStudio()}
	r.model.Up = mesh.PlusZ
	for _, stage := range []func() error{r.readParts, r.checkBuild, r.makeNormals, r.readProject, r.placeBuild, l.Err} {
		if err := stage(); err != nil {
			return nil, err
		}
	}
	return &r.model, nil
}

type reader struct {
	*archive
	root *part
	// parts holds the model parts by memberKey.
	parts map[string]*part
	// built lists the objects that the build uses, each once.
	built   []*object
	project project
	studio  studio
	meshes  map[meshKey]*mesh.Mesh
	model   mesh.Model
}

// readParts reads the root part, and then in parallel those that it refers to.
func (r *reader) readParts() error {
	name, err := r.rootName()
	if err != nil {
		return err
	}
	if r.root, err = r.partNamed(name); err != nil {
		return err
	}
	r.model.Unit = r.root.unit
	r.warnOfExtensions(r.root)
	var others []*part
	for _, name := range r.root.mentioned {
		if r.parts[memberKey(name)] == nil && r.has(name) {
			p, err := r.newPart(name)
			if err != nil {
				return err
			}
			others = append(others, p)
		}
	}
	errs := make([]error, len(others))
	cancelled := r.loader.Team.Each(len(others), func(_, i int) { errs[i] = others[i].parse(r.loader) })
	return cmp.Or(cancelled, cmp.Or(errs...))
}

func (r *reader) newPart(name string) (*part, error) {
	m, err := r.member(name)
	if err != nil {
		return nil, err
	}
	r.parts[memberKey(name)] = &part{member: m}
	return r.parts[memberKey(name)], nil
}

func (r *reader) partNamed(name string) (*part, error) {
	if p := r.parts[memberKey(name)]; p != nil {
		return p, nil
	}
	p, err := r.newPart(name)
	if err != nil {
		return nil, err
	}
	return p, p.parse(r.loader)
}

// resolve finds the object of each reference in a part. One that cannot be placed is left without.
func (r *reader) resolve(from *part, references []reference) ([]*object, error) {
	targets := make([]*object, 0, len(references))
	for i := range references {
		ref, home := &references[i], from
		if ref.path != "" {
			var err error
			if home, err = r.partNamed(ref.path); err != nil {
				return nil, err
			}
		}
		if ref.target = home.objects[ref.id]; ref.target == nil {
			r.loader.Warn(r.file, 0, "there is no object %d in %s; what line %d of %s places is %w",
				ref.id, home.name, ref.line, from.name, assemble.ErrLeftOut)
		} else if !assemble.IsFiniteMatrix(ref.matrix) {
			ref.target = nil
			r.loader.Warn(r.file, 0, assemble.LostTransform, assemble.ErrLeftOut)
		} else {
			targets = append(targets, ref.target)
		}
	}
	return targets, nil
}

// checkBuild resolves the build's references, and refuses cycles and too many instances.
func (r *reader) checkBuild() error {
	if len(r.root.inOrder) == 0 && len(r.root.build) == 0 && r.hasGCode() {
		return r.file.Errorf(0, "it holds sliced G-code and no model; save the project from the slicer instead")
	}
	if len(r.root.build) == 0 {
		r.root.build = r.root.unusedObjects()
		r.loader.WarnTimes(r.file, 0, min(len(r.root.build), 1), "its build is empty; all its objects are drawn")
	}
	roots, err := r.resolve(r.root, r.root.build)
	if err != nil {
		return err
	}
	graph := assemble.Graph[*object]{
		Open: func(o *object) (assemble.Unfolded, []*object, error) {
			r.built = append(r.built, o)
			if o.omitted != "" {
				r.loader.Warn(r.file, 0, "object %d has %s", o.id, o.omitted)
			}
			r.warnOfExtensions(o.part)
			r.repair(o)
			children, err := r.resolve(o.part, o.components)
			primitives := float64(len(o.geometry.Triangles) + len(o.geometry.Lines))
			return assemble.Unfolded{Instances: min(primitives, 1), Primitives: primitives}, children, err
		},
		Name: func(o *object) string { return fmt.Sprintf("object %d in %s", o.id, o.part.name) },
	}
	instances, err := graph.Check(r.loader, r.file, roots)
	if err == nil {
		r.model.Instances = make([]mesh.Instance, 0, instances)
	}
	return err
}

// repair takes an object's damaged triangles out.
func (r *reader) repair(o *object) {
	if o.damaged {
		o.dropped = assemble.Repair(r.loader, r.file, &o.geometry).Triangles
		o.properties, o.paints = assemble.Without(o.properties, o.dropped), assemble.Without(o.paints, o.dropped)
	}
}

// warnOfExtensions does not refuse the file: the specification asks that only of editors and printers.
func (r *reader) warnOfExtensions(p *part) {
	for _, name := range p.required {
		r.loader.Warn(r.file, 0, "it requires the extension %q, which is not read; the picture may be incomplete", name)
	}
	p.required = nil
}

// makeNormals spreads each large mesh over the workers, and gives each small one to a single worker.
func (r *reader) makeNormals() error {
	const large = 1 << 15
	var small []*mesh.Mesh
	for _, o := range r.built {
		if count := len(o.geometry.Triangles); count >= large {
			surface.MakeNormals(r.loader.Team, &o.geometry, nil)
		} else if count > 0 {
			small = append(small, &o.geometry)
		}
	}
	return r.loader.Team.Each(len(small), func(_, i int) { surface.MakeNormals(parallel.Team{}, small[i], nil) })
}

func (r *reader) placeBuild() error {
	if err := r.decodeTextures(); err != nil {
		return err
	}
	for _, item := range r.root.build {
		if err := r.place(item.target, item.matrix, setting{}); err != nil {
			return err
		}
	}
	return nil
}

// place adds an object and its components to the model. Each mesh placed is an object there.
func (r *reader) place(o *object, matrix camtrans.Mat4, inherited setting) error {
	if o == nil {
		return nil
	}
	var sliced slicedObject
	if o.part == r.root {
		sliced = r.project.objects[o.id]
	}
	own := sliced.over(inherited)
	own.name = cmp.Or(own.name, o.name)
	if len(o.geometry.Triangles)+len(o.geometry.Lines) > 0 {
		m, err := r.meshOf(o, own, sliced.volumes)
		if err != nil {
			return err
		}
		r.model.Instances = append(r.model.Instances, mesh.Instance{
			Mesh: m, Matrix: matrix, Object: len(r.model.Objects),
			LaterWins: len(r.project.filaments)+len(r.project.objects) > 0,
		})
		r.model.Objects = append(r.model.Objects, cmp.Or(own.name, fmt.Sprintf("object %d", o.id)))
	}
	for _, c := range o.components {
		if c.target == nil {
			continue
		}
		child := sliced.parts[c.id]
		child.name = cmp.Or(child.name, c.target.name)
		if err := r.place(c.target, matrix.Mul(c.matrix), child.over(own)); err != nil {
			return err
		}
	}
	return nil
}
