package job

import (
	"fmt"

	"softrender/internal/app/disk"
	"softrender/internal/app/pass"
	"softrender/internal/framing"
)

// Output is one file that a job writes.
type Output struct {
	// Path is Stdio for standard output.
	Path   string `json:"path"`
	Kind   Kind   `json:"kind"`
	Format Format `json:"format"`
	// Pass names the data image that an output of KindPass holds.
	Pass pass.Kind `json:"pass,omitempty"`

	// shots indexes the plan's shots that go into the file, in rising order.
	shots []int
	// given is the option that named the file.
	given value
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

func formatOf(t template) Format {
	switch extension := t.extension(); extension {
	case ".jpg", ".jpeg":
		return JPEG
	case ".gif", ".apng", ".npy":
		return Format(extension[1:])
	}
	return PNG
}

// holdsSeveral reports whether one such file can take several shots.
func (k Kind) holdsSeveral() bool {
	return k == KindSheet || k == KindAnimation || k == KindTransforms
}

// outputRequest is the name of some outputs, and what they hold.
type outputRequest struct {
	file template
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
	for _, data := range s.passes {
		requests = append(requests, outputRequest{data.file, Output{Kind: KindPass, Format: formatOf(data.file), Pass: data.kind}})
	}
	return append(requests,
		outputRequest{s.cameraOut, Output{Kind: KindCamera, Format: JSON}},
		outputRequest{s.transformsOut, Output{Kind: KindTransforms, Format: JSON}}), nil
}

// planOutputs names the files of the templates that are wanted.
func (p *Plan) planOutputs(wanted func(template) bool) ([]Output, error) {
	requests, err := p.outputRequests()
	if err != nil {
		return nil, err
	}
	var outputs []Output
	for _, r := range requests {
		if !r.file.isSet() || !wanted(r.file) {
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
	case p.settings.sheet:
		return KindSheet
	case format == GIF || format == APNG:
		return KindAnimation
	}
	return KindPicture
}

// pictureTemplate gives the output option, with the usual file name where it has none.
func (p *Plan) pictureTemplate() (template, error) {
	output := p.settings.output
	if output.isSet() && !isFolder(output.given) {
		return output, nil
	}
	name := "{name}"
	if !p.settings.sheet && len(p.settings.views) > 1 {
		name += "-{view}"
	}
	if !p.settings.sheet && p.shots[0].moving {
		name += "-{frame}"
	}
	if output.isSet() {
		return parseTemplate(output.given.text+"/"+name+".png", output.given)
	}
	option, err := Lookup("output")
	if err != nil {
		return template{}, err
	}
	return parseTemplate(name+".png", value{option: option})
}

// spread fills a template for every shot, and gathers the shots that share a file.
func (p *Plan) spread(file template, like Output) ([]Output, error) {
	var outputs []Output
	byPath := map[string]int{}
	for i, shot := range p.shots {
		path, err := file.expand(p.fieldsOf(shot))
		if err != nil {
			return nil, err
		}
		at, shared := byPath[path]
		if !shared {
			at, byPath[path] = len(outputs), len(outputs)
			like.Path, like.given = path, file.given
			outputs = append(outputs, like)
		} else if !like.Kind.holdsSeveral() {
			return nil, sharedFileError(outputs[at], p.shots[outputs[at].shots[0]], shot)
		}
		outputs[at].shots = append(outputs[at].shots, i)
	}
	return outputs, nil
}

func sharedFileError(output Output, first, second shot) error {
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

func (s *settings) checkDataset(picture Output) error {
	switch file := s.transformsOut; {
	case !file.isSet():
		return nil
	case picture.Kind != KindPicture || picture.Path == Stdio:
		return fmt.Errorf("%v needs a PNG or JPEG file for each picture; put {frame} in the output's name", file.given)
	case s.camera.Projection == framing.Orthographic || s.camera.OrthoHeight != nil:
		return fmt.Errorf("%v describes perspective cameras only; --camera-out also writes orthographic ones", file.given)
	}
	return nil
}

func checkDistinct(outputs []Output) error {
	if len(outputs) <= 1 {
		return nil
	}
	seen := map[string]Output{}
	for _, output := range outputs {
		key := output.Path
		if key != Stdio {
			key = disk.Key(key)
		}
		if other, taken := seen[key]; taken {
			return fmt.Errorf("%v and %v both name %s", other.given, output.given, output.Path)
		}
		seen[key] = output
	}
	return nil
}
