package options

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"softrender/internal/app/literal"
)

// Template is the path of an output, with fields such as {name} still to be filled in.
type Template struct {
	// pieces alternate: literal text, a field, literal text, and so on.
	pieces []string
	// Given is the option that the template came from.
	Given Value
}

// Fields are what a template is filled with.
type Fields struct {
	Name, Dir, Ext, View string
	Frame                int
	// Image is the name that a dataset gives the picture. Without one, the frame stands in.
	Image string
}

// frameDigits is the width that {frame} is padded to, so that the files sort.
const frameDigits = 4

var fieldNames = []string{"name", "dir", "ext", "view", "frame", "image"}

// ParseTemplate reads text, in which {{ and }} stand for plain braces.
func ParseTemplate(text string, given Value) (Template, error) {
	if text == "" {
		return Template{}, errors.New("the file name is empty")
	}
	t := Template{pieces: []string{""}, Given: given}
	for rest := text; rest != ""; {
		last := &t.pieces[len(t.pieces)-1]
		switch {
		case strings.HasPrefix(rest, "{{"), strings.HasPrefix(rest, "}}"):
			*last, rest = *last+rest[:1], rest[2:]
		case rest[0] == '{':
			field, after, closed := strings.Cut(rest[1:], "}")
			if !closed {
				return t, fmt.Errorf("a { is not closed in %q; write {{ for a plain one", text)
			}
			field = strings.ToLower(field)
			if err := checkField(field); err != nil {
				return t, err
			}
			t.pieces, rest = append(t.pieces, field, ""), after
		default:
			*last, rest = *last+rest[:1], rest[1:]
		}
	}
	return t, nil
}

func checkField(field string) error {
	if strings.HasPrefix(field, "frame:") {
		if n := digitsOf(field); n < 1 || n > 9 {
			return fmt.Errorf("in {%s}, the number of digits is not from 1 to 9", field)
		}
	} else if !slices.Contains(fieldNames, field) {
		return fmt.Errorf("{%s} is not one of {%s}%s", field, strings.Join(fieldNames, "}, {"), literal.DidYouMean(field, fieldNames))
	}
	return nil
}

// digitsOf reads the width in frame:3, which may also be written as in Python, frame:03d.
func digitsOf(field string) int {
	given, ok := strings.CutPrefix(field, "frame:")
	if !ok {
		return frameDigits
	}
	digits, _ := strconv.Atoi(strings.TrimSuffix(given, "d")) // 0 if it is no number
	return digits
}

// IsSet reports whether there is a template at all.
func (t Template) IsSet() bool { return t.pieces != nil }

// isStdout reports whether the template means standard output, as only a flag's can.
func (t Template) isStdout() bool {
	return len(t.pieces) == 1 && t.pieces[0] == Stdio && t.Given.Origin.File == ""
}

// Extension returns the template's own extension in lower case, with the dot.
func (t Template) Extension() string {
	return strings.ToLower(filepath.Ext(t.pieces[len(t.pieces)-1]))
}

// Expand fills in the fields. The path stays below the folder that stands before the first of them.
func (t Template) Expand(f Fields) (string, error) {
	if t.isStdout() {
		return Stdio, nil
	}
	fixed := t.pieces[0]
	folder := fixed[:strings.LastIndexAny(fixed, `/`+string(filepath.Separator))+1]
	var filled, shape strings.Builder
	for i, piece := range append([]string{fixed[len(folder):]}, t.pieces[1:]...) {
		if i%2 == 0 {
			filled.WriteString(piece)
			shape.WriteString(piece)
		} else {
			filled.WriteString(f.text(piece))
			shape.WriteString("_")
		}
	}
	// An empty {dir} at the start leaves a separator, which must not make the path absolute.
	rest := filepath.Join(".", filled.String())
	if filepath.IsLocal(shape.String()) && !filepath.IsLocal(rest) {
		return "", fmt.Errorf("%v: %q would lead out of the output folder", t.Given, folder+filled.String())
	}
	path := filepath.Join(folder, rest)
	if path == Stdio {
		path = "." + string(filepath.Separator) + path
	}
	return t.Given.Origin.Resolve(path), nil
}

func (f Fields) text(field string) string {
	switch field {
	case "name":
		return f.Name
	case "dir":
		return f.Dir
	case "ext":
		return f.Ext
	case "view":
		return f.View
	case "image":
		return cmp.Or(f.Image, f.text("frame"))
	}
	return fmt.Sprintf("%0*d", digitsOf(field), f.Frame)
}

// InputFields gives {name} and {ext} of an input, seeing through a last .gz, and {dir}.
func InputFields(input, dir string) Fields {
	dir = cmp.Or(dir, inputFolder(input))
	if input == Stdio {
		return Fields{Name: "stdin", Dir: dir}
	}
	base := filepath.Base(input)
	if ext := filepath.Ext(base); strings.EqualFold(ext, ".gz") && ext != base {
		base = strings.TrimSuffix(base, ext)
	}
	ext := filepath.Ext(base)
	if ext == base {
		ext = ""
	}
	return Fields{Name: strings.TrimSuffix(base, ext), Dir: dir, Ext: strings.TrimPrefix(ext, ".")}
}

// inputFolder gives {dir} where the caller did not: the input's folder if that lies below the
// working folder, and else nothing.
func inputFolder(input string) string {
	if dir := filepath.Dir(input); filepath.IsLocal(dir) {
		return dir
	}
	return ""
}

// OutputFolder is the folder that a value names as a template, before its first field.
func OutputFolder(given Value) string {
	t, err := ParseTemplate(given.Text, given)
	if err != nil {
		return "." // no option named the output
	}
	folder := t.pieces[0]
	if len(t.pieces) > 1 || !IsFolder(given) {
		folder = filepath.Dir(folder)
	}
	return filepath.Clean(given.Origin.Resolve(folder))
}

// EscapeTemplate returns the template that stands for exactly this path.
func EscapeTemplate(path string) string {
	return strings.NewReplacer("{", "{{", "}", "}}").Replace(path)
}
