package batch

import (
	"fmt"
	"slices"
	"strings"

	"softrender/internal/app/literal"
	"softrender/internal/app/scene"
	"softrender/internal/mesh/format"
)

// Formats is the kinds of file that a search takes. The zero Formats is the default ones. It is a flag value.
type Formats struct {
	names, extensions []string
}

// FormatNames lists the words that Formats is made of.
func FormatNames() []string {
	names := []string{"all", "default", "scene"}
	for _, extension := range format.Extensions() {
		names = append(names, extension[1:])
	}
	return names
}

// Set adds a list of names with commas between them.
func (f *Formats) Set(text string) error {
	for name := range strings.SplitSeq(text, ",") {
		name = strings.TrimPrefix(strings.ToLower(strings.TrimSpace(name)), ".")
		extensions := extensionsNamed(name)
		if extensions == nil {
			return fmt.Errorf("%q is not one of %s%s", name, strings.Join(FormatNames(), ", "),
				literal.DidYouMean(name, FormatNames()))
		}
		f.names, f.extensions = append(f.names, name), append(f.extensions, extensions...)
	}
	return nil
}

// extensionsNamed returns the endings that a name stands for, or nil.
func extensionsNamed(name string) []string {
	switch name {
	case "all":
		return slices.Concat(format.Extensions(), scene.Extensions())
	case "default":
		return slices.Concat(format.SearchedExtensions(), scene.Extensions())
	case "scene":
		return scene.Extensions()
	case "usd":
		return []string{".usd", ".usda", ".usdc", ".usdz"}
	}
	if slices.Contains(format.Extensions(), "."+name) {
		return []string{"." + name}
	}
	for _, f := range format.All() {
		if strings.EqualFold(f.Title, name) {
			return f.Extensions
		}
	}
	return nil
}

func (f Formats) String() string { return strings.Join(f.names, ",") }

// Type names the value in help text.
func (Formats) Type() string { return "all|NAME[,...]" }

// taken lists the endings of the files that a search takes.
func (f Formats) taken() []string {
	if f.names == nil {
		return extensionsNamed("default")
	}
	return f.extensions
}

// nothingIn is the error for a folder in which a search finds nothing.
func (f Formats) nothingIn(folder string) error {
	if f.names != nil {
		return fmt.Errorf("%s holds no file of the formats %v", folder, f)
	}
	return fmt.Errorf("%s holds no scene and no file that ends in %s", folder,
		strings.Join(format.SearchedExtensions(), ", "))
}
