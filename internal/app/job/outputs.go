package job

import (
	"fmt"

	"softrender/internal/app/disk"
	"softrender/internal/app/options"
	"softrender/render"
)

// Output is one file that a job writes.
type Output struct {
	// Path is options.Stdio for standard output.
	Path   string `json:"path"`
	Kind   Kind   `json:"kind"`
	Format Format `json:"format"`
	// Pass names the data image that an output of KindPass holds.
	Pass render.Pass `json:"pass,omitempty"`

	// pictures indexes the plan's pictures that go into the file, in rising order.
	pictures []int
	// given is the option that named the file.
	given options.Value
}

// Kind says what an output holds.
type Kind string

// The kinds of output.
const (
	KindPicture    Kind = "picture"
	KindSheet      Kind = "sheet"
	KindAnimation  Kind = "animation"
	KindPass       Kind = "pass"
	KindCamera     Kind = "camera"
	KindTransforms Kind = "transforms"
)

// Format is how an output is encoded.
type Format string

// The formats.
const (
	PNG  Format = "png"
	JPEG Format = "jpeg"
	GIF  Format = "gif"
	APNG Format = "apng"
	NPY  Format = "npy"
	JSON Format = "json"
)

func formatOf(t options.Template) Format {
	switch extension := t.Extension(); extension {
	case ".jpg", ".jpeg":
		return JPEG
	case ".gif", ".apng", ".npy":
		return Format(extension[1:])
	}
	return PNG
}

// holdsSeveral reports whether one such file can take several pictures.
func (k Kind) holdsSeveral() bool {
	return k == KindSheet || k == KindAnimation || k == KindTransforms
}

// outputRequest is the name of some outputs, and what they hold.
type outputRequest struct {
	file options.Template
	like Output
}

// outputRequests lists what the options ask for, the picture first.
func (p *Plan) outputRequests() ([]outputRequest, error) {
	s := p.settings
	picture, err := p.pictureTemplate()
	if err != nil {
		return nil, err
	}
	requests := []outputRequest{{picture, Output{Kind: p.pictureKind(formatOf(picture)), Format: formatOf(picture)}}}
	for _, data := range s.Passes {
		requests = append(requests, outputRequest{data.File, Output{Kind: KindPass, Format: formatOf(data.File), Pass: data.Pass}})
	}
	return append(requests,
		outputRequest{s.CameraOut, Output{Kind: KindCamera, Format: JSON}},
		outputRequest{s.TransformsOut, Output{Kind: KindTransforms, Format: JSON}}), nil
}

// planOutputs names the files of the templates that are wanted.
func (p *Plan) planOutputs(wanted func(options.Template) bool) ([]Output, error) {
	requests, err := p.outputRequests()
	if err != nil {
		return nil, err
	}
	var outputs []Output
	for _, r := range requests {
		if !r.file.IsSet() || !wanted(r.file) {
			continue
		}
		files, err := p.spread(r.file, r.like)
		if err != nil {
			return nil, err
		}
		outputs = append(outputs, files...)
	}
	if err := checkConfined(outputs); err != nil {
		return nil, err
	}
	return outputs, checkDistinct(outputs)
}

func (p *Plan) pictureKind(format Format) Kind {
	switch {
	case p.settings.Sheet:
		return KindSheet
	case format == GIF || format == APNG:
		return KindAnimation
	}
	return KindPicture
}

// pictureTemplate gives the output option, with the usual file name where it has none.
func (p *Plan) pictureTemplate() (options.Template, error) {
	output := p.settings.Output
	if output.IsSet() && !options.IsFolder(output.Given) {
		return output, nil
	}
	name := "{name}"
	if !p.settings.Sheet && len(p.settings.Views) > 1 {
		name += "-{view}"
	}
	if !p.settings.Sheet && p.pictures[0].moving {
		name += "-{frame}"
	}
	if output.IsSet() {
		return options.ParseTemplate(output.Given.Text+"/"+name+".png", output.Given)
	}
	option, err := options.Lookup("output")
	if err != nil {
		return options.Template{}, err
	}
	return options.ParseTemplate(name+".png", options.Value{Option: option})
}

// spread fills a template for every picture, and gathers the pictures that share a file.
func (p *Plan) spread(file options.Template, like Output) ([]Output, error) {
	var outputs []Output
	byPath := map[string]int{}
	for i, picture := range p.pictures {
		path, err := file.Expand(p.fieldsOf(picture))
		if err != nil {
			return nil, err
		}
		at, shared := byPath[path]
		if !shared {
			at, byPath[path] = len(outputs), len(outputs)
			like.Path, like.given = path, file.Given
			outputs = append(outputs, like)
		} else if !like.Kind.holdsSeveral() {
			return nil, sharedFileError(outputs[at], p.pictures[outputs[at].pictures[0]], picture)
		}
		outputs[at].pictures = append(outputs[at].pictures, i)
	}
	return outputs, nil
}

func sharedFileError(output Output, first, second picture) error {
	field := "{frame}"
	if first.view != second.view {
		field = "{view}"
	}
	advice := "put " + field + " in the name"
	if output.Kind == KindPicture {
		advice += ", end it in .gif or .apng, or add --sheet"
	}
	if first.view == second.view {
		advice += "; --frame N draws one alone"
	}
	return fmt.Errorf("%v: %q and %q would both go to %s; %s", output.given, first.label(), second.label(), output.Path, advice)
}

func checkDistinct(outputs []Output) error {
	if len(outputs) <= 1 {
		return nil
	}
	seen := map[string]Output{}
	for _, output := range outputs {
		key := output.Path
		if key != options.Stdio {
			key = disk.Key(key)
		}
		if other, taken := seen[key]; taken {
			return fmt.Errorf("%v and %v both name %s", other.given, output.given, output.Path)
		}
		seen[key] = output
	}
	return nil
}
