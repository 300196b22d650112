package compose

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"softrender/internal/mesh/format/source"
)

// IsLayerName reports whether a file in a package is named as a layer. macOS's notes on a layer are not one.
func IsLayerName(name string) bool {
	extension := strings.ToLower(path.Ext(name))
	return slices.Contains([]string{".usd", ".usda", ".usdc"}, extension) && !strings.HasPrefix(path.Base(name), "._")
}

// maxPackages bounds how deeply packages may lie in one another.
const maxPackages = 8

// readPackage returns the first layer of a USDZ, which is a zip archive. Its side files are sought in the archive.
func (s *Stage) readPackage(f *source.File) (*sheet, error) {
	archive, err := f.Zip()
	if err != nil {
		return nil, err
	}
	var first string
	var size int64
	for _, member := range archive.File {
		size += int64(min(member.UncompressedSize64, 1<<40))
		if first == "" && IsLayerName(member.Name) {
			first = strings.TrimPrefix(path.Clean("/"+strings.ReplaceAll(member.Name, `\`, "/")), "/")
		}
	}
	if first == "" {
		return nil, f.Errorf(0, "the package holds no USD layer")
	}
	if err := s.checkPackage(f, size); err != nil {
		return nil, err
	}
	member, err := s.loader.OpenIn(source.FS(archive, f.Name+"/"), first)
	if err != nil {
		return nil, err
	}
	s.openPackages++
	defer func() { s.openPackages-- }()
	return s.read(member)
}

// checkPackage refuses an archive that would expand absurdly. The format stores its members plainly, but people zip
// their own, so compression is taken within the bounds that hold for gzip.
func (s *Stage) checkPackage(f *source.File, size int64) error {
	s.expanded += max(size-f.Size(), 0)
	if s.openPackages >= maxPackages {
		return f.Fault(source.OverLimit("", "packages lie deeper in one another than the limit of %d", maxPackages))
	}
	return cmp.Or(s.loader.CheckExpansion(f, max(size-f.Size(), 0)), s.loader.CheckBytes(f, s.expanded))
}

// Locate returns the file beside which an asset is sought, and its name there. They differ from what is given
// for a path into a package, such as "chair.usdz[wood.png]".
func (s *Stage) Locate(from *source.File, asset string) (*source.File, string) {
	outer, inner, found := strings.Cut(asset, "[")
	if !found || !strings.HasSuffix(inner, "]") || !strings.EqualFold(path.Ext(outer), ".usdz") {
		return from, asset
	}
	f, err := s.loader.Side(from, outer)
	if err != nil {
		return from, asset
	}
	first, err := s.read(f)
	if err != nil || !s.Spend(len(asset)) {
		return from, asset
	}
	return s.Locate(first.file, strings.TrimSuffix(inner, "]"))
}
