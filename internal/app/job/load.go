package job

import (
	"cmp"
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
	// models are those of the mesh files, and played those of them that have the wanted clip.
	models []*mesh.Model
	played []played
	// heldPoses are their poses, if every frame has the same.
	heldPoses map[*mesh.Model]*mesh.Model
	// parts give each input's model in a frame, given the poses that stand in for some of the models.
	parts []func(frame int, poses map[*mesh.Model]*mesh.Model) *mesh.Model
	// stages holds the scenes among the inputs, by their place in parts.
	stages map[int]*scene.Stage
	// moves is set when the model differs between frames.
	moves bool
	// first is the model in frame 0.
	first *mesh.Model
	// latest is the model in latestFrame, which a picture may ask for more than once.
	latest      *mesh.Model
	latestFrame int
	swept       *mesh.Model

	// shelved has the warnings and the files of the meshes that an earlier job read.
	shelved format.Result
	// unpacked is set once a model has come from a zip archive.
	unpacked bool
	// environment is nil for the default.
	environment *render.Environment
	photograph  photograph

	// Fit sets these.
	transform camtrans.Mat4
	camera    cameraOf
}

// Load reads the plan's meshes. Even with an error, the result says which files were read and missed.
func (p *Plan) Load(team parallel.Team) (*Loaded, error) { return p.load(team, new(environments)) }

func (p *Plan) load(team parallel.Team, kept *environments) (*Loaded, error) {
	access := p.loaderOptions(team)
	access.Wanted.Motion = max(access.Wanted.Motion, p.leastMotion)
	if p.skipImages {
		// The textures of other looks and variants belong to the model as much as those that this job draws.
		access.Wanted.Physical, access.Wanted.AllVariants = true, true
	}
	loader := disk.NewLoader(access)
	defer loader.Close()
	l := &Loaded{plan: p, team: team}
	err := l.readEnvironment(loader, kept)
	if err == nil {
		err = l.read(loader)
	}
	l.Warnings = slices.Concat(p.warnings, literal.SpellAll(slices.Concat(l.shelved.Warnings, loader.Warnings())), l.clipWarnings())
	if v, given := p.values.Last("member"); given && err == nil && !l.unpacked {
		l.Warnings = append(l.Warnings, v.String()+" has no effect, because no model comes from a zip archive")
	}
	l.Textures, l.Missing = loader.Textures(), loader.Missing()
	l.Files = slices.Concat(p.filesRead(), l.shelved.Files, loader.Files())
	return l, err
}

func (l *Loaded) readInputs(loader *source.Loader) error {
	for _, in := range l.plan.inputs {
		var err error
		if in.scene != nil {
			err = l.readScene(loader, in)
		} else {
			err = l.readMesh(loader, in)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (l *Loaded) read(loader *source.Loader) (err error) {
	if err := l.readInputs(loader); err != nil {
		return err
	}
	if err := l.chooseClips(); err != nil {
		return err
	}
	if l.first, err = l.Model(0); err != nil {
		return err
	}
	counts := l.first.Counts()
	together := source.FromBytes("the inputs together", nil)
	if err := loader.CheckTriangles(together, int64(counts.Triangles+counts.Lines+counts.Points)); err != nil {
		return err
	}
	return loader.Err()
}

func (l *Loaded) readMesh(loader *source.Loader, in input) (err error) {
	var opened *source.File
	result, err := l.readFile(loader, in.shelf, in.path, func() (f *source.File, err error) {
		if in.stream != nil {
			return in.stream, nil
		}
		opened, err = loader.Open(in.path)
		return opened, err
	})
	if opened != nil {
		opened.Close()
	}
	if err != nil {
		return err
	}
	l.Formats = append(l.Formats, result.Format)
	l.unpacked = l.unpacked || result.Member != ""
	l.models = append(l.models, result.Model)
	l.parts = append(l.parts, func(_ int, poses map[*mesh.Model]*mesh.Model) *mesh.Model {
		return cmp.Or(poses[result.Model], result.Model)
	})
	return nil
}

func (l *Loaded) readScene(loader *source.Loader, in input) error {
	stage, err := in.scene.Load(loader, func(f *source.File) (*mesh.Model, error) {
		result, err := l.readFile(loader, in.shelf, f.Name, func() (*source.File, error) { return f, nil })
		if err != nil {
			return nil, err
		}
		l.models, l.unpacked = append(l.models, result.Model), l.unpacked || result.Member != ""
		return result.Model, nil
	})
	if err != nil {
		return err
	}
	l.Formats = append(l.Formats, "scene")
	if l.stages == nil {
		l.stages = map[int]*scene.Stage{}
	}
	l.stages[len(l.parts)] = stage
	l.parts = append(l.parts, stage.Posed)
	l.moves = l.moves || stage.Moves()
	return nil
}

// Model returns all the inputs as they stand in a frame, before the transform option.
func (l *Loaded) Model(frame int) (*mesh.Model, error) {
	switch {
	case l.first != nil && (frame == 0 || !l.moves):
		return l.first, nil
	case l.latest != nil && frame == l.latestFrame:
		return l.latest, nil
	}
	poses, err := l.posesAt(frame)
	if err != nil {
		return nil, err
	}
	l.latest, l.latestFrame = l.combine(frame, poses), frame
	return l.latest, nil
}

// combine joins the inputs in order. Only those with anything to draw have a say in the up axis and the unit.
func (l *Loaded) combine(frame int, poses map[*mesh.Model]*mesh.Model) *mesh.Model {
	if len(l.parts) == 1 {
		return l.parts[0](frame, poses)
	}
	all := new(mesh.Model)
	var drawn []*mesh.Model
	for _, part := range l.parts {
		model := part(frame, poses)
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
