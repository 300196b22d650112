package camerafile

import (
	"path"
	"slices"
	"strings"
	"unicode"
)

// localName turns the name that a dataset gives a picture into a path that cannot lead out of a folder, on any
// system. Of an absolute path only the last part is kept, since the rest describes another machine.
func localName(name string) string {
	name = strings.ReplaceAll(name, `\`, "/")
	if path.IsAbs(name) || strings.Index(name, ":/") == 1 {
		name = path.Base(name)
	}
	return strings.Map(func(r rune) rune {
		if r == ':' || unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) {
			return '_'
		}
		return r
	}, path.Clean("/" + name)[1:])
}

var photographExtensions = []string{".png", ".jpg", ".jpeg", ".tif", ".tiff", ".bmp", ".webp", ".exr", ".tga", ".ppm"}

// Stem returns the picture's Name without its extension. The dot in a name such as "1305.0312" starts none.
func (f *File) Stem() string {
	extension := path.Ext(f.Name)
	isOnlyDots := strings.Trim(strings.TrimSuffix(path.Base(f.Name), extension), ".") == ""
	if isOnlyDots || !slices.Contains(photographExtensions, strings.ToLower(extension)) {
		return f.Name
	}
	return strings.TrimSuffix(f.Name, extension)
}

// Spellings lists the names that a picture's photograph may have: its own, and then with the usual extensions.
func (f *File) Spellings() []string { return spellings(f.Name, f.Stem()) }

func spellings(name, stem string) []string {
	return []string{name, stem + ".png", stem + ".jpg", stem + ".jpeg", stem + ".JPG"}
}
