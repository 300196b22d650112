package archive

import (
	"bytes"
	"fmt"
	"net/url"
	"path"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"softrender/internal/mesh/format/source"
	"softrender/internal/mesh/format/xmlscan"
	"softrender/internal/sys/fault"
)

// Member is the setting that picks one of an archive's models.
const Member fault.Setting = "Member"

// ErrNoModel is in the error for an archive that has nothing to draw.
var ErrNoModel = source.Unsupported("the archive holds no model in a format that softrender reads")

// Models lists the members that end in one of the extensions and are models of their own, in the order of their names.
func (a *Archive) Models(extensions []string) []string {
	if root := a.manifestRoot(); root != "" {
		return []string{root}
	}
	models := slices.DeleteFunc(slices.Clone(a.names), func(name string) bool {
		return !slices.Contains(extensions, extensionOf(name)) || IsName(name) || isHidden(name)
	})
	slices.Sort(models)
	// A USD asset keeps its root layer on top, and the layers that make it up in the folders below.
	isLayer := func(name string) bool { return slices.Contains([]string{".usd", ".usda", ".usdc"}, extensionOf(name)) }
	hasLayer := map[string]bool{}
	for _, name := range models {
		hasLayer[path.Dir(name)] = hasLayer[path.Dir(name)] || isLayer(name)
	}
	return slices.DeleteFunc(models, func(name string) bool {
		for folder := path.Dir(name); folder != "." && isLayer(name); {
			if folder = path.Dir(folder); hasLayer[folder] {
				return true
			}
		}
		return false
	})
}

// manifestRoot returns the document that a .zae's manifest names, or "".
func (a *Archive) manifestRoot() string {
	const name, longest = "manifest.xml", 1 << 16
	if m, found := a.members[name]; !found || m.UncompressedSize64 > longest {
		return ""
	}
	f, err := a.loader.OpenIn(a, name)
	if err != nil {
		return ""
	}
	defer f.Close()
	head, _ := f.Head(longest) // what cannot be read names nothing
	scanner := xmlscan.NewScanner(bytes.NewReader(source.DecodeText(head)), longest)
	for tag := new(xmlscan.Tag); scanner.Next(tag); {
		if string(tag.Name) != "dae_root" {
			continue
		}
		text, _ := scanner.AppendText(nil)
		written, _, _ := strings.Cut(strings.TrimSpace(string(text)), "#")
		unescaped, _ := url.PathUnescape(written)
		for _, root := range []string{path.Clean(written), path.Clean(unescaped)} {
			if a.Has(root) {
				return root
			}
		}
	}
	return ""
}

// Choose returns the path of the model to draw. A wanted name is any member's path, or the end of one model's,
// or an inner archive or a folder that holds one model. Without one, there must be a single model.
func (a *Archive) Choose(wanted string, extensions []string) (string, error) {
	if a.Has(wanted) {
		return wanted, nil
	}
	models := a.Models(extensions)
	matches := models
	if wanted != "" {
		matches = matching(models, func(name string) bool { return strings.HasSuffix(loosely(name), loosely(wanted)) })
	}
	if wanted != "" && len(matches) == 0 {
		folder := loosely(wanted) + "/"
		matches = matching(models, func(name string) bool { return strings.HasPrefix(loosely(name), folder) })
	}
	// The list may be long, so these errors are not a source.Error, which shortens its text.
	name := source.Printable(a.file.Name)
	switch {
	case a.Err() != nil:
		return "", a.Err()
	case len(models) == 0:
		return "", a.file.Errorf(0, "%w%s", ErrNoModel, a.contents())
	case len(matches) == 0:
		return "", fault.Errorf(fault.ErrOptions, "%s: %s names %q, which is not in it; it holds %s", name, Member,
			wanted, listed(models))
	case len(matches) > 1:
		return "", fault.Errorf(fault.ErrOptions, "%s: it holds %d models; pick one with %s: %s", name,
			len(matches), Member, listed(matches))
	}
	return matches[0], nil
}

func matching(names []string, matches func(string) bool) []string {
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !matches(name) })
}

// loosely gives a path as it is compared with one that was typed. It starts with a slash.
func loosely(name string) string {
	return path.Clean("/" + strings.ToLower(norm.NFC.String(strings.ReplaceAll(name, `\`, "/"))))
}

func listed(names []string) string {
	const most = 100
	text := source.Printable(strings.Join(names[:min(len(names), most)], ", "))
	if len(names) > most {
		text += fmt.Sprintf(" and %d more", len(names)-most)
	}
	return text
}

// contents says what kinds of file the archive has instead of a model.
func (a *Archive) contents() string {
	const most = 12
	var endings []string
	for _, name := range a.names {
		ending := extensionOf(name)
		if ending != "" && len(endings) < most && !isHidden(name) && !slices.Contains(endings, ending) {
			endings = append(endings, ending)
		}
	}
	if len(endings) == 0 {
		return ""
	}
	slices.Sort(endings)
	return "; its files end in " + strings.Join(endings, ", ")
}

// Has reports whether a path is that of a member that could be a model.
func (a *Archive) Has(name string) bool {
	_, found := a.members[name]
	return found && !IsName(name)
}
