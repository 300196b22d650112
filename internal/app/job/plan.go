package job

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"softrender/internal/app/camerafile"
	"softrender/internal/app/disk"
)

// Stdio is the path of standard input as an input, and of standard output as an output.
const Stdio = "-"

// Job is one render: inputs that are drawn together, and how.
type Job struct {
	// Inputs are meshes, scene files or Stdio. The first gives {name} and {ext}.
	Inputs  []string
	Options Options
	// Dir is what {dir} stands for, "." for nothing. When it is empty, {dir} is the first
	// input's folder if that lies below the working folder.
	Dir string
	// Stdin is what the input Stdio reads; nil means the process's own.
	Stdin io.Reader
}

// Plan is a job whose options have been checked and whose pictures and outputs are known.
type Plan struct {
	job    Job
	inputs []input
	// options are the job's, laid over those of its scene files.
	options   Options
	settings  *settings
	animation animation
	camera    *camerafile.File
	shots     []shot
	outputs   []Output
	warnings  []string
}

// Plan reads the job's scene and camera files, but no mesh, and works out what running it would write.
func (j Job) Plan() (*Plan, error) {
	if len(j.Inputs) == 0 {
		return nil, errors.New("there is no input")
	}
	p, err := j.PlanPictures()
	if err != nil {
		return nil, err
	}
	if p.outputs, err = p.planOutputs(func(template) bool { return true }); err != nil {
		return nil, err
	}
	if err := p.settings.checkDataset(p.outputs[0]); err != nil {
		return nil, err
	}
	p.warnings = append(p.warnings, p.idleOptions()...)
	return p, nil
}

// PlanPictures is Plan without the outputs, for a job that is only to be loaded and looked at.
// Such a job needs no input.
func (j Job) PlanPictures() (*Plan, error) {
	p := &Plan{job: j}
	for _, step := range []func() error{p.examineInputs, p.readScenes, p.settle, p.checkRoot, p.readCamera, p.planShots} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	return p, nil
}

// PlanOne is PlanPictures for the first picture alone. Its outputs are those that the job's own
// options name; the default picture and a scene's outputs are left out.
func (j Job) PlanOne() (*Plan, error) {
	if s, err := j.Options.settings(); err == nil && len(s.views) > 1 {
		return nil, fmt.Errorf("--view names %d views, and only one is drawn here", len(s.views))
	}
	p, err := j.PlanPictures()
	if err != nil {
		return nil, err
	}
	p.shots, p.settings.sheet = p.shots[:1], false
	p.outputs, err = p.planOutputs(func(t template) bool { return j.Options.Has(t.given.option.Name) })
	return p, err
}

func (p *Plan) examineInputs() error {
	own, err := p.job.Options.settings()
	if err != nil {
		return err
	}
	l := disk.NewLoader(disk.Options{Root: own.root, Limits: own.limits, Stdin: p.job.Stdin})
	defer l.Close()
	p.inputs = make([]input, len(p.job.Inputs))
	for i, path := range p.job.Inputs {
		if p.inputs[i], err = examine(l, path); err != nil {
			return err
		}
	}
	return nil
}

func (p *Plan) settle() (err error) {
	p.settings, err = p.options.settings()
	return err
}

// Outputs lists the files that running the plan writes. No two have the same path.
func (p *Plan) Outputs() []Output { return p.outputs }

// Threads is the number of threads asked for, or 0 for every usable core.
func (p *Plan) Threads() int { return p.settings.threads }

// Size is the width and height of each picture.
func (p *Plan) Size() (width, height int) { return p.settings.width, p.settings.height }

// Pictures is how many pictures are drawn.
func (p *Plan) Pictures() int { return len(p.shots) }

// Fingerprint is the same for two plans that write the same outputs from the same file contents.
// It ignores the order of the options, and those such as threads that change no output.
func (p *Plan) Fingerprint() string {
	values := slices.Concat(p.options.defaults(), p.options.values)
	slices.SortStableFunc(values, func(a, b value) int { return strings.Compare(a.option.Name, b.option.Name) })
	sum := sha256.New()
	fmt.Fprintf(sum, "%q\n", p.job.Inputs)
	for _, v := range values {
		if v.option.sameOutput {
			continue
		}
		fmt.Fprintf(sum, "%s %q\n", v.option.Name, v.text)
		if v.option.Names != NoPath {
			fmt.Fprintf(sum, "from %q\n", v.origin.folder())
		}
	}
	for _, output := range p.outputs {
		fmt.Fprintf(sum, "%q\n", output.Path)
	}
	return hex.EncodeToString(sum.Sum(nil)[:16])
}

// fieldsOf gives what templates are filled with for one shot.
func (p *Plan) fieldsOf(s shot) fields {
	first := p.job.Inputs[0]
	f := inputFields(first, cmp.Or(p.job.Dir, inputFolder(first)))
	f.view, f.frame = s.viewName(), s.frame
	return f
}
