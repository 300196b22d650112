package job

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"softrender/internal/app/literal"
	"softrender/internal/app/pass"
)

// passFile is one use of the pass option.
type passFile struct {
	kind pass.Kind
	file template
}

func dataOptions() []*Option {
	var passChoices []string
	for _, name := range pass.Names() {
		passChoices = append(passChoices, name+"=")
	}
	return []*Option{{
		Name: "pass", Form: "KIND=FILE", Repeatable: true, Choices: passChoices,
		Help:  "write depth, normal, triangle, object or mask to a .npy or .png file",
		apply: addPass,
	}, {
		Name: "camera-out", Form: "FILE", Names: FilePath, Help: "write the camera as JSON",
		apply: jsonFile(func(s *settings) *template { return &s.cameraOut }),
	}, {
		Name: "transforms-out", Form: "FILE", Names: FilePath, Help: "write every picture's camera to a NeRF-style transforms.json",
		apply: jsonFile(func(s *settings) *template { return &s.transformsOut }),
	}}
}

func addPass(s *settings, v value) error {
	name, text, ok := strings.Cut(v.text, "=")
	kind, err := literal.Choice(name, pass.Names())
	if err != nil {
		return err
	}
	if !ok {
		return fmt.Errorf("%q names no file; write %s=FILE.npy or %[2]s=FILE.png", v.text, pass.Names()[kind])
	}
	file, err := parseTemplate(text, v)
	if err != nil {
		return err
	}
	if extension := file.extension(); extension != ".npy" && extension != ".png" {
		return fmt.Errorf("%q ends in neither .npy nor .png", text)
	}
	s.passes = append(s.passes, passFile{pass.Kind(pass.Names()[kind]), file})
	return nil
}

func jsonFile(place func(*settings) *template) func(*settings, value) error {
	return func(s *settings, v value) (err error) {
		if *place(s), err = parseTemplate(v.text, v); err == nil && v.origin.scene != nil && place(s).extension() != ".json" {
			return fmt.Errorf("%q does not end in .json", v.text)
		}
		return err
	}
}

var pictureExtensions = []string{".png", ".jpg", ".jpeg", ".gif", ".apng"}

func setOutput(s *settings, v value) (err error) {
	if s.output, err = parseTemplate(v.text, v); err != nil || isFolder(v) {
		return err
	}
	// A name that asks for no format, such as /dev/stdout or mktemp's tmp.x7Gq2Lm0, takes PNG.
	// A scene has no use for one, and could replace a script or a Makefile with it.
	extension := s.output.extension()
	formatless := extension == "" || len(extension) > len(".blend")
	if formatless && v.text != Stdio && strings.HasPrefix(v.text, "-") {
		return fmt.Errorf("needs a file name, and %s looks like a flag", v.text)
	}
	if slices.Contains(pictureExtensions, extension) || (formatless && v.origin.scene == nil) {
		return nil
	}
	return fmt.Errorf("%q does not end in one of %s%s", v.text, strings.Join(pictureExtensions, ", "), literal.DidYouMean(extension, pictureExtensions))
}

// isFolder reports whether an output names a folder, to be given the usual file name.
func isFolder(v value) bool {
	if os.IsPathSeparator(v.text[len(v.text)-1]) {
		return true
	}
	info, err := os.Stat(v.origin.resolve(v.text))
	return v.text != Stdio && err == nil && info.IsDir()
}

// IsPictureName reports whether a name ends like a picture that can be written.
func IsPictureName(name string) bool {
	return slices.Contains(pictureExtensions, strings.ToLower(filepath.Ext(name)))
}
