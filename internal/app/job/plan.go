// Package job carries out a render that package options describes.
//
// A Job is inputs and option values. Planning it reads scene files, and names every picture and output. It opens
// a mesh only to learn the length of a clip that is played.
// Loading the Plan reads the meshes. A Runner then has package render draw each picture, and puts all the outputs in
// place together.
package job

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"

	"softrender/internal/app/camerafile"
	"softrender/internal/app/disk"
	"softrender/internal/app/options"
	"softrender/internal/mesh/format/archive"
	"softrender/internal/mesh/format/source"
	"softrender/render"
)

// Job is one render: inputs that are drawn together, and how.
type Job struct {
	// Inputs are meshes, scene files or options.Stdio. The first gives {name} and {ext}.
	Inputs  []string
	Options options.Values
	// Dir is what {dir} stands for, "." for nothing. When it is empty, {dir} is the first
	// input's folder if that lies below the working folder.
	Dir string
	// Stdin is what the input options.Stdio reads; nil means the process's own.
	Stdin io.Reader
	// Shelves is empty, or has an entry for each input: nil, or where its meshes are kept between jobs.
	Shelves []*Shelf
	// Searched says that the inputs were found in a folder or by a glob, and not named by the user.
	Searched bool
	// MemberLabel, if set, follows an archive's name in {name}, in place of the name of the member that is drawn.
	MemberLabel string
	// Context, unless nil, stops the planning, which reads meshes if a clip is played. It has no say after that.
	Context context.Context
}

// Plan is a job whose options have been checked and whose pictures and outputs are known.
type Plan struct {
	job    Job
	inputs []input
	// values are the job's, laid over those of its scene files.
	values    options.Values
	settings  *options.Settings
	animation animation
	camera    *camerafile.File
	// cameras has one for each frame, and backgrounds a path for each picture, or they are nil.
	cameras     []*camerafile.File
	backgrounds []string
	pictures    []picture
	outputs     []Output
	warnings    []string
	// advice holds those of the warnings that the strict option lets pass.
	advice []string
	// loaders have served the planning, and remember what they opened.
	loaders    []*source.Loader
	skipImages bool
	// leastMotion is how much animation is read even if the settings need none.
	leastMotion source.Motion
}

// Plan reads the job's scene and camera files, and works out what running it would write.
func (j Job) Plan() (*Plan, error) {
	if len(j.Inputs) == 0 {
		return nil, errors.New("there is no input")
	}
	p, err := j.PlanPictures()
	if err != nil {
		return nil, err
	}
	if p.outputs, err = p.planOutputs(func(options.Template) bool { return true }); err != nil {
		return nil, err
	}
	if err := p.checkDataset(p.outputs[0]); err != nil {
		return nil, err
	}
	p.warnings = append(p.warnings, p.idleOptions()...)
	p.warnings = append(p.warnings, p.idleDatasetOptions()...)
	p.adviseOnRate()
	return p, nil
}

// PlanPictures is Plan without the outputs, for a job that is only to be loaded and looked at.
// Such a job needs no input.
func (j Job) PlanPictures() (*Plan, error) {
	p := &Plan{job: j}
	for _, step := range []func() error{
		p.examineInputs, p.readScenes, p.settle, p.checkRoot, p.readCamera, p.readCameraSet, p.planClip,
		p.planPictures, p.settleSetSize, p.planBackgrounds,
	} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	return p, nil
}

// PlanOne is PlanPictures for the first picture alone. Its outputs are those that the job's own
// options name; the default picture and a scene's outputs are left out.
func (j Job) PlanOne() (*Plan, error) {
	if s, err := j.Options.Settings(); err == nil && len(s.Views) > 1 {
		return nil, fmt.Errorf("--view names %d views, and only one is drawn here", len(s.Views))
	}
	p, err := j.PlanPictures()
	if err != nil {
		return nil, err
	}
	p.pictures, p.settings.Sheet = p.pictures[:1], false
	p.outputs, err = p.planOutputs(func(t options.Template) bool { return j.Options.Has(t.Given.Option.Name) })
	return p, err
}

// PlanInMemory is PlanPictures for a caller that takes each frame, with these passes, through Runner.Each.
// Its outputs are those that the job's own options name.
func (j Job) PlanInMemory(passes []render.Pass) (*Plan, error) {
	p, err := j.PlanPictures()
	if err != nil {
		return nil, err
	}
	p.settings.Render.Passes = append(p.settings.Render.Passes, passes...)
	p.outputs, err = p.planOutputs(func(t options.Template) bool { return j.Options.Has(t.Given.Option.Name) })
	if err != nil {
		return nil, err
	}
	var picture Output
	if len(p.outputs) > 0 {
		picture = p.outputs[0]
	}
	return p, p.checkDataset(picture)
}

func (p *Plan) examineInputs() error {
	own, err := p.job.Options.Settings()
	if err != nil {
		return err
	}
	l := disk.NewLoader(disk.Options{Root: own.Root, Limits: own.Limits, Untrusted: own.Untrusted, Stdin: p.job.Stdin})
	defer l.Close()
	p.inputs = make([]input, len(p.job.Inputs))
	for i, path := range p.job.Inputs {
		var shelf *Shelf
		if len(p.job.Shelves) > 0 {
			shelf = p.job.Shelves[i]
		}
		if shelf.holdsMesh(path) {
			p.inputs[i].path = path
		} else if p.inputs[i], err = examine(l, path, own.Untrusted); err != nil {
			return err
		}
		p.inputs[i].shelf = shelf
	}
	return nil
}

func (p *Plan) settle() (err error) {
	p.settings, err = p.values.Settings()
	return err
}

// Outputs lists the files that running the plan writes. No two have the same path.
func (p *Plan) Outputs() []Output { return p.outputs }

// Threads is the number of threads asked for, or 0 for every usable core.
func (p *Plan) Threads() int { return p.settings.Render.Threads }

// Size is the width and height of each picture, or of the largest where a set of cameras differs.
func (p *Plan) Size() (width, height int) { return p.settings.Render.Width, p.settings.Render.Height }

// Pictures is how many pictures are drawn.
func (p *Plan) Pictures() int { return len(p.pictures) }

// Fingerprint is the same for two plans that write the same outputs from the same file contents.
// It ignores the order of the options, and those such as threads that change no output.
func (p *Plan) Fingerprint() string {
	sum := sha256.New()
	fmt.Fprintf(sum, "%q\n", p.job.Inputs)
	p.values.Fingerprint(sum)
	for _, output := range p.outputs {
		fmt.Fprintf(sum, "%q\n", output.Path)
	}
	return hex.EncodeToString(sum.Sum(nil)[:16])
}

// fieldsOf gives what templates are filled with for one picture.
func (p *Plan) fieldsOf(at picture) options.Fields {
	var input string
	if len(p.job.Inputs) > 0 {
		input = p.job.Inputs[0]
	}
	f := options.InputFields(input, p.job.Dir)
	if member := p.settings.Member; member != "" && archive.IsName(input) {
		f.Name += "-" + cmp.Or(p.job.MemberLabel, options.MemberLabel(member))
	}
	f.View, f.Frame = at.viewName(), at.frame
	if p.cameras != nil {
		f.Image = p.cameras[at.frame].Stem()
	}
	return f
}
