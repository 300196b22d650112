package job

import (
	"slices"

	"softrender/internal/app/disk"
	"softrender/internal/app/literal"
	"softrender/internal/app/scene"
	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	"softrender/internal/mesh/format"
	"softrender/internal/mesh/format/source"
	"softrender/internal/sys/parallel"
	"softrender/render"
)

// Loaded is a plan whose inputs are in memory.
type Loaded struct {
	// Formats names the format of each input.
	Formats  []string
	Warnings []string
	Textures []source.TextureUse
	// Files lists every path read, and Missing the side files looked for in vain.
	Files, Missing []string

	plan *Plan
	team parallel.Team
	// parts give each input's model in a frame.
	parts []func(frame int) *mesh.Model
	// moves is set when the model differs between frames.
	moves bool
	// first is the model in frame 0.
	first *mesh.Model

	// environment is nil for the default.
	environment *render.Environment

	// Fit sets these.
	transform camtrans.Mat4
	camera    cameraOf
}

// Load reads the plan's meshes. Even with an error, the result says which files were read and missed.
func (p *Plan) Load(team parallel.Team) (*Loaded, error) { return p.load(team, new(environments)) }

func (p *Plan) load(team parallel.Team, kept *environments) (*Loaded, error) {
	loader := disk.NewLoader(p.loaderOptions(team))
	defer loader.Close()
	l := &Loaded{plan: p, team: team}
	err := l.readEnvironment(loader, kept)
	if err == nil {
		err = l.read(loader)
	}
	l.Warnings = slices.Concat(p.warnings, literal.SpellAll(loader.Warnings()))
	l.Textures, l.Missing = loader.Textures(), loader.Missing()
	l.Files = slices.Concat(p.filesRead(), loader.Files())
	return l, err
}

func (l *Loaded) read(loader *source.Loader) error {
	for _, in := range l.plan.inputs {
		var err error
		if in.scene != nil {
			err = l.readScene(loader, in.scene)
		} else {
			err = l.readMesh(loader, in)
		}
		if err != nil {
			return err
		}
	}
	l.first = l.combine(0)
	counts := l.first.Counts()
	together := source.FromBytes("the inputs together", nil)
	if err := loader.CheckTriangles(together, int64(counts.Triangles+counts.Lines+counts.Points)); err != nil {
		return err
	}
	return loader.Err()
}

func (l *Loaded) readMesh(loader *source.Loader, in input) (err error) {
	f := in.stream
	if f == nil {
		if f, err = loader.Open(in.path); err != nil {
			return err
		}
		defer f.Close()
	}
	result, err := format.Read(loader, f)
	if err != nil {
		return err
	}
	l.Formats = append(l.Formats, result.Format)
	l.parts = append(l.parts, func(int) *mesh.Model { return result.Model })
	return nil
}

func (l *Loaded) readScene(loader *source.Loader, s *scene.Scene) error {
	stage, err := s.Load(loader, func(f *source.File) (*mesh.Model, error) {
		result, err := format.Read(loader, f)
		if err != nil {
			return nil, err
		}
		return result.Model, nil
	})
	if err != nil {
		return err
	}
	l.Formats = append(l.Formats, "scene")
	l.parts = append(l.parts, stage.At)
	l.moves = l.moves || stage.Moves()
	return nil
}

// Model returns all the inputs as they stand in a frame, before the transform option.
func (l *Loaded) Model(frame int) *mesh.Model {
	if frame == 0 || !l.moves {
		return l.first
	}
	return l.combine(frame)
}

// combine joins the inputs in order. Only those with anything to draw have a say in the up axis and the unit.
func (l *Loaded) combine(frame int) *mesh.Model {
	if len(l.parts) == 1 {
		return l.parts[0](frame)
	}
	all := new(mesh.Model)
	var drawn []*mesh.Model
	for _, part := range l.parts {
		model := part(frame)
		for _, in := range model.Instances {
			in.Object += len(all.Objects)
			all.Instances = append(all.Instances, in)
		}
		all.Objects = append(all.Objects, model.Objects...)
		all.Cameras = append(all.Cameras, model.Cameras...)
		all.Lights = append(all.Lights, model.Lights...)
		all.AddVariants(model.Variants)
		if len(model.Instances) > 0 {
			drawn = append(drawn, model)
		}
	}
	all.Up, all.Unit = mesh.SharedSpace(drawn)
	return all
}
