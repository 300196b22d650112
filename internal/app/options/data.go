package options

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"softrender/internal/app/literal"
	"softrender/internal/app/pass"
	"softrender/render"
)

// PassFile is one use of the pass option.
type PassFile struct {
	Pass render.Pass
	File Template
}

func dataOptions() []*Option {
	var passChoices []string
	for _, name := range pass.Names() {
		passChoices = append(passChoices, name+"=")
	}
	return []*Option{{
		Name: "pass", Form: "KIND=FILE", Repeatable: true, Choices: passChoices,
		Help:  "write " + literal.Either(pass.Names()) + " to a .npy or .png file",
		apply: addPass,
	}, {
		Name: "camera-out", Form: "FILE", Names: FilePath, Help: "write the camera as JSON",
		apply: jsonFile(func(s *Settings) *Template { return &s.CameraOut }),
	}, {
		Name: "transforms-out", Form: "FILE", Names: FilePath, Help: "write every picture's camera to a NeRF-style transforms.json",
		apply: jsonFile(func(s *Settings) *Template { return &s.TransformsOut }),
	}}
}

func addPass(s *Settings, v Value) error {
	name, text, ok := strings.Cut(v.Text, "=")
	kind, err := literal.Choice(name, pass.Names())
	if err != nil {
		return err
	}
	if !ok {
		return fmt.Errorf("%q names no file; write %s=FILE.npy or %[2]s=FILE.png", v.Text, pass.Names()[kind])
	}
	file, err := ParseTemplate(text, v)
	if err != nil {
		return err
	}
	if extension := file.Extension(); extension != ".npy" && extension != ".png" {
		return fmt.Errorf("%q ends in neither .npy nor .png", text)
	}
	if render.AllPasses()[kind] == render.PositionPass && file.Extension() == ".png" {
		return fmt.Errorf("positions have no range that a PNG could hold; end %q in .npy", text)
	}
	s.Passes = append(s.Passes, PassFile{render.AllPasses()[kind], file})
	s.Render.Passes = append(s.Render.Passes, render.AllPasses()[kind])
	return nil
}

func jsonFile(place func(*Settings) *Template) func(*Settings, Value) error {
	return func(s *Settings, v Value) (err error) {
		if *place(s), err = ParseTemplate(v.Text, v); err == nil && v.Origin.Scene != nil && place(s).Extension() != ".json" {
			return fmt.Errorf("%q does not end in .json", v.Text)
		}
		return err
	}
}

var pictureExtensions = []string{".png", ".jpg", ".jpeg", ".gif", ".apng"}

func setOutput(s *Settings, v Value) (err error) {
	if s.Output, err = ParseTemplate(v.Text, v); err != nil || IsFolder(v) {
		return err
	}
	// A name that asks for no format, such as /dev/stdout or mktemp's tmp.x7Gq2Lm0, takes PNG.
	// A scene has no use for one, and could replace a script or a Makefile with it.
	extension := s.Output.Extension()
	formatless := extension == "" || len(extension) > len(".blend")
	if formatless && v.Text != Stdio && strings.HasPrefix(v.Text, "-") {
		return fmt.Errorf("needs a file name, and %s looks like a flag", v.Text)
	}
	if slices.Contains(pictureExtensions, extension) || (formatless && v.Origin.Scene == nil) {
		return nil
	}
	return fmt.Errorf("%q does not end in one of %s%s", v.Text, strings.Join(pictureExtensions, ", "), literal.DidYouMean(extension, pictureExtensions))
}

// IsFolder reports whether an output names a folder, to be given the usual file name.
func IsFolder(v Value) bool {
	if os.IsPathSeparator(v.Text[len(v.Text)-1]) {
		return true
	}
	info, err := os.Stat(v.Origin.Resolve(v.Text))
	return v.Text != Stdio && err == nil && info.IsDir()
}

// IsPictureName reports whether a name ends like a picture that can be written.
func IsPictureName(name string) bool {
	return slices.Contains(pictureExtensions, strings.ToLower(filepath.Ext(name)))
}
