package format

import (
	"bytes"
	"path"
	"slices"
	"strings"

	"softrender/internal/mesh/format/scan"
	"softrender/internal/mesh/format/source"
)

// headLength is how much of a file is looked at. A file that starts with a longer comment is taken for OBJ.
const headLength = 16 << 10

// evidence is a way of telling a format. The stronger ones come first, and are tried first.
type evidence int

const (
	// byLayout is a size that fits the counts in the header. It outranks magic bytes,
	// because a binary STL may start with anything.
	byLayout evidence = iota
	byMagic
	// byMembers looks at the names in a zip archive.
	byMembers
	// byKeyword looks at a text's first word, and byStatements at all its lines in the head.
	byKeyword
	byStatements
	// byGuess is the last resort, and may go by the extension alone.
	byGuess
)

// signature holds a format's test for each kind of evidence that it has.
type signature [byGuess + 1]func(*probe) bool

// probe is what is known of a file whose format is sought.
type probe struct {
	head      []byte
	size      int64
	extension string
	// members is set for byMembers.
	members []string
	// text is the head as UTF-8, and keyword its first word in lower case. Both are set from byKeyword on.
	text    []byte
	keyword string
}

// match returns the first format for which there is evidence of one of the given kinds.
func (p *probe) match(formats []Format, kinds ...evidence) (found Format, ok bool) {
	for _, kind := range kinds {
		for _, format := range formats {
			if test := format.signature[kind]; test != nil && test(p) {
				return format, true
			}
		}
	}
	return Format{}, false
}

// sniff tells the format from the content. The extension only settles what the content leaves open.
func sniff(f *source.File) (Format, error) {
	head, err := f.Head(headLength)
	if err != nil {
		return Format{}, err
	}
	formats := All()
	p := &probe{head: head, size: f.Size(), extension: extensionOf(f.Name)}
	if found, ok := p.match(formats, byLayout, byMagic); ok {
		return found, nil
	}
	if isZip(head) {
		return p.sniffZip(formats, f)
	}
	if what := source.Foreign(head); what != "" {
		return Format{}, f.Fault(source.Unsupported("%s", what))
	}
	return p.sniffText(formats, f)
}

func (p *probe) sniffZip(formats []Format, f *source.File) (Format, error) {
	archive, err := f.Zip()
	if err != nil {
		return Format{}, err
	}
	for _, member := range archive.File {
		p.members = append(p.members, member.Name)
	}
	found, _ := p.match(formats, byMembers) // the last format takes any zip
	return found, nil
}

func (p *probe) sniffText(formats []Format, f *source.File) (Format, error) {
	p.text = source.DecodeText(p.head)
	if c := scan.NewCursor(p.text); c.NextRow() {
		p.keyword = string(c.Keyword())
	}
	if found, ok := p.match(formats, byKeyword, byStatements); ok {
		return found, nil
	}
	switch {
	case len(bytes.TrimSpace(p.text)) == 0 && p.size <= headLength:
		return Format{}, f.Errorf(0, "the file is empty")
	case len(bytes.Trim(p.head, "\x00")) == 0:
		return Format{}, f.Errorf(0, "it starts with nothing but zero bytes, as after a failed copy or download")
	case hasStatement(p.text, "newmtl"):
		return Format{}, f.Fault(source.Unsupported("it is an MTL material library; give the OBJ file that uses it"))
	}
	if found, ok := p.match(formats, byGuess); ok {
		return found, nil
	}
	return Format{}, f.Fault(source.Unsupported("it is not a model in a format that softrender reads: %s", Titles("or")))
}

func extensionOf(name string) string {
	return path.Ext(strings.TrimSuffix(strings.ToLower(name), ".gz"))
}

// isZip looks for "PK" and the number of a record's type, which is no character of a text.
func isZip(head []byte) bool {
	return len(head) > 2 && string(head[:2]) == "PK" && head[2] < '\t'
}

// isText allows the NULs and ^Z with which some programs end a text.
func isText(text []byte) bool {
	return bytes.Count(bytes.TrimRight(text, "\x00\x1a\n"), []byte{0})*100 <= len(text)/4
}

func hasStatement(text []byte, keywords ...string) bool {
	for c := scan.NewCursor(text); c.NextRow(); c.NextLine() {
		if slices.Contains(keywords, string(c.Keyword())) {
			return true
		}
	}
	return false
}
