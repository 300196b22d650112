package format

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"softrender/internal/mesh/format/archive"
	"softrender/internal/mesh/format/source"
)

// zipName is the Name of the format that is only a folder for the others.
const zipName = "zip"

// readArchive loads the member that l wants, or else the only model.
func readArchive(l *source.Loader, f *source.File) (*Result, error) {
	wanted := l.Wanted.Member
	// A whole path needs only the inner archives on its way, so a batch over a pack of them expands each once.
	isOnTheWay := func(inner string) bool { return wanted == "" || strings.HasPrefix(wanted, inner+"/") }
	a, err := archive.Open(l, f, isOnTheWay)
	if err != nil {
		return nil, err
	}
	if wanted != "" && !a.Has(wanted) {
		a.Close()
		if a, err = archive.Open(l, f, everyArchive); err != nil {
			return nil, err
		}
	}
	defer a.Close()
	name, err := a.Choose(wanted, Extensions())
	if err != nil {
		return nil, err
	}
	member, err := l.OpenIn(a, name)
	if err != nil {
		return nil, err
	}
	defer member.Close()
	format, err := sniff(member)
	if err != nil {
		return nil, err
	}
	if format.Name == zipName {
		return nil, member.Fault(source.Unsupported("it is an inner archive whose name does not end in .zip"))
	}
	result, err := readAs(format, l, member)
	if err := cmp.Or(a.Err(), err); err != nil {
		return nil, err
	}
	result.Member = name
	return result, nil
}

func everyArchive(string) bool { return true }

// Members lists the models in a zip archive. It gives none for any other file, be it a 3MF or a USDZ,
// and archive.ErrNoModel for an archive that has none.
func Members(l *source.Loader, f *source.File) ([]string, error) {
	format, err := sniff(f)
	if err != nil || format.Name != zipName {
		return nil, err
	}
	a, err := archive.Open(l, f, everyArchive)
	if err != nil {
		return nil, err
	}
	defer a.Close()
	if _, err := a.Choose("", Extensions()); errors.Is(err, archive.ErrNoModel) {
		return nil, err
	}
	return a.Models(Extensions()), nil
}

// isKit reports whether a zip has models and none of the marks of a 3MF file but a member that ends in .model,
// as the files of a simulator or a game may.
func isKit(p *probe) bool {
	extensions := Extensions()
	return p.extension != ".3mf" &&
		!slices.ContainsFunc(p.members, func(name string) bool {
			name = strings.ToLower(strings.TrimLeft(strings.ReplaceAll(name, `\`, "/"), "/"))
			return name == "_rels/.rels" || strings.HasPrefix(name, "3d/") && strings.HasSuffix(name, ".model")
		}) &&
		slices.ContainsFunc(p.members, func(name string) bool { return slices.Contains(extensions, extensionOf(name)) })
}
