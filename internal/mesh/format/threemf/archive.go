package threemf

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/klauspost/compress/zip"

	"softrender/internal/mesh/format/source"
	"softrender/internal/mesh/format/xmlscan"
)

// Meshes in XML shrink to about a tenth, and very regular ones to a fortieth.
// Only padding expands as much as this, so a bomb is refused before any of it is inflated.
const (
	largestExpansion = 200
	freeExpansion    = 32 << 20
)

const (
	usualRoot     = "3D/3dmodel.model"
	relationships = "_rels/.rels"
)

// errNoModel is the cause for a package that turns out not to be a 3MF file.
var errNoModel = source.Unsupported("this is a package, such as an office document, with no 3MF model in it")

// IsPackage reports whether a zip archive with these members may be a 3MF file: it has a model part,
// or relationships that could lead to one under another name.
func IsPackage(members []string) bool {
	return slices.ContainsFunc(members, func(name string) bool {
		key := memberKey(name)
		return key == "/"+relationships || path.Ext(key) == ".model"
	})
}

// archive is the zip file round a model.
type archive struct {
	loader  *source.Loader
	file    *source.File
	entries map[string]*zip.File
	// expanded adds up the sizes of the members taken so far.
	expanded int64
}

func openArchive(l *source.Loader, f *source.File) (*archive, error) {
	z, err := f.Zip()
	if err != nil {
		return nil, err
	}
	a := &archive{loader: l, file: f, entries: map[string]*zip.File{}}
	for _, entry := range z.File {
		a.entries[memberKey(entry.Name)] = entry
	}
	return a, nil
}

// memberKey is the same for all spellings of a member's name.
func memberKey(name string) string {
	if decoded, err := url.PathUnescape(name); err == nil {
		name = decoded
	}
	return strings.ToLower(path.Clean("/" + strings.ReplaceAll(name, `\`, "/")))
}

func (a *archive) has(name string) bool { return a.entries[memberKey(name)] != nil }

func (a *archive) hasGCode() bool {
	for key := range a.entries {
		if path.Ext(key) == ".gcode" {
			return true
		}
	}
	return false
}

// member is a file in the archive, which counts against the limits.
type member struct {
	name  string
	entry *zip.File
	// place carries the name under which errors are reported.
	place *source.File
}

func (a *archive) member(name string) (member, error) {
	entry := a.entries[memberKey(name)]
	if entry == nil {
		return member{}, a.file.Errorf(0, "its archive has no member %q", name)
	}
	const encrypted = 1
	if entry.Flags&encrypted != 0 {
		return member{}, a.file.Errorf(0, "its member %q is protected by a password", entry.Name)
	}
	// The zip reader fails a member that turns out larger than it claims.
	a.expanded += int64(min(entry.UncompressedSize64, 1<<60))
	if err := a.loader.CheckBytes(a.file, a.expanded); err != nil {
		return member{}, err
	}
	if a.expanded > freeExpansion+largestExpansion*a.file.Size() {
		return member{}, a.file.Fault(source.OverLimit("", "with %q it expands from %d bytes to %d, as only a zip bomb does", entry.Name, a.file.Size(), a.expanded))
	}
	return member{entry.Name, entry, source.FromBytes(a.file.Name+": "+entry.Name, nil)}, nil
}

func (m member) errorf(line int, format string, args ...any) error {
	return m.place.Errorf(line, format, args...)
}

func (m member) bytes() ([]byte, error) {
	stream, err := m.entry.Open()
	if err != nil {
		return nil, err
	}
	defer stream.Close()
	return io.ReadAll(stream)
}

// eachTag calls visit for every tag of an XML member, as it is inflated.
func (m member) eachTag(visit func(*tag) error) error {
	stream, err := m.entry.Open()
	if err != nil {
		return m.errorf(0, "%w", err)
	}
	defer stream.Close()
	buffered := bufio.NewReaderSize(stream, 16)
	text := io.Reader(inflating{buffered})
	if head, _ := buffered.Peek(4); bytes.IndexByte(head, 0) >= 0 { // UTF-16, against the specification
		wide, err := io.ReadAll(buffered)
		if err != nil {
			return m.errorf(0, "%w", err)
		}
		text = bytes.NewReader(source.DecodeText(wide))
	}
	s := xmlscan.NewScanner(text, int64(min(m.entry.UncompressedSize64, math.MaxInt64)))
	var t tag
	for err == nil && s.Next(&t.Tag) {
		err = visit(&t)
	}
	if err = cmp.Or(err, s.Err()); err != nil {
		return m.errorf(s.Line(), "%w", err)
	}
	return nil
}

// inflating is a member's stream, whose errors blame the archive and not the XML.
type inflating struct{ io.Reader }

func (i inflating) Read(p []byte) (int, error) {
	n, err := i.Reader.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = fmt.Errorf("the archive is damaged (%w)", err)
	}
	return n, err
}

// rootName finds the root model part: by the package's relationships, or failing that by its name.
func (a *archive) rootName() (string, error) {
	var related, other string
	if a.has(relationships) {
		m, err := a.member(relationships)
		if err != nil {
			return "", err
		}
		// Broken relationships do no harm where the model has a telling name.
		_ = m.eachTag(func(t *tag) error {
			if strings.HasSuffix(t.Value("Type"), "/3dmodel") && a.has(t.Value("Target")) {
				related = cmp.Or(related, t.Value("Target"))
			}
			return nil
		})
	}
	if related != "" || a.has(usualRoot) {
		return cmp.Or(related, usualRoot), nil
	}
	for key := range a.entries {
		if path.Ext(key) == ".model" && (other == "" || cmp.Or(len(key)-len(other), strings.Compare(key, other)) < 0) {
			other = key
		}
	}
	if other == "" {
		return "", a.file.Fault(errNoModel)
	}
	return other, nil
}
