package stl

import (
	"bytes"
	"sync/atomic"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	"softrender/internal/mesh/format/assemble"
	"softrender/internal/mesh/format/scan"
	"softrender/internal/mesh/format/source"
)

// mark is a keyword that gives the file its structure, such as facet or endsolid. A facet may straddle two
// chunks, so each chunk only lists its corners and the marks between them. The structure is checked
// afterwards, over the whole file.
type mark struct {
	kind markKind
	// corners and line count from the start of the chunk.
	corners, line int
	name          string
}

type markKind uint8

const (
	solidStart markKind = iota
	solidEnd
	facetStart
	facetEnd
	// trianglesEnd stands for the marks of a run of ordinary facets, after the start of the first.
	trianglesEnd
)

type textReader struct {
	loader  *source.Loader
	file    *source.File
	text    *scan.Text
	soup    *soup
	marks   [][]mark
	damaged atomic.Bool
}

func readText(l *source.Loader, f *source.File) (*mesh.Model, error) {
	f, err := f.Text()
	if err != nil {
		return nil, err
	}
	r := &textReader{loader: l, file: f, text: scan.NewText(l, f, 0, 1)}
	m := &mesh.Mesh{}
	var corners []uint32
	m.Origin, err = assemble.Recentred(l.Team, func(origin camtrans.Vec3) ([][3]float32, error) {
		if err := r.parse(origin); err != nil {
			return nil, err
		}
		m.Positions, corners = r.soup.weld()
		return m.Positions, l.Err()
	})
	if err != nil {
		return nil, err
	}
	r.text.Report()
	b := builder{textReader: r, mesh: m, corners: corners, name: assemble.Name(f)}
	if err := b.build(); err != nil {
		return nil, err
	}
	if r.damaged.Load() {
		assemble.DropDamaged(m)
	}
	model := assemble.Model(f, m)
	model.Objects = b.objects
	return model, nil
}

func (r *textReader) parse(origin camtrans.Vec3) error {
	r.soup, r.marks = newSoup(r.loader.Team, r.file, r.text.Chunks()), make([][]mark, r.text.Chunks())
	tally := r.loader.NewTally(r.file)
	return r.text.Each(func(worker, chunk int, c *scan.Cursor) error {
		p := textParser{bowl: r.soup.begin(worker), origin: origin}
		for c.NextRow() {
			if err := p.statement(c); err != nil {
				return err
			}
		}
		r.soup.finish(p.bowl, chunk)
		r.marks[chunk] = p.marks
		if p.damaged {
			r.damaged.Store(true)
		}
		return tally.Add(len(p.indices) / 3)
	})
}

type textParser struct {
	*bowl
	origin  camtrans.Vec3
	marks   []mark
	damaged bool
}

// statement reads a keyword and its values. Several may share a line.
func (p *textParser) statement(c *scan.Cursor) error {
	start := c.At
	switch keyword := c.Keyword(); string(keyword) {
	case "vertex":
		return p.vertex(c)
	case "facet":
		p.mark(c, facetStart, "")
	case "endfacet":
		p.endFacet(c)
	case "normal":
		var ignored [3]float64
		c.Floats(ignored[:])
	case "outer", "loop", "endloop", "outerloop", "":
	case "color":
		c.Warn("colours in a text STL are ignored")
		c.SkipWords()
	case "end":
		return p.splitEnd(c)
	default:
		switch {
		case bytes.HasPrefix(keyword, []byte("solid")):
			p.mark(c, solidStart, solidName(c))
		case bytes.HasPrefix(keyword, []byte("endsolid")):
			p.mark(c, solidEnd, solidName(c))
		default:
			c.At = start
			return c.Expected("a keyword such as facet or vertex")
		}
	}
	return nil
}

// splitEnd reads the second half of "end loop", "end facet" or "end solid".
func (p *textParser) splitEnd(c *scan.Cursor) error {
	start := c.At
	switch string(c.Keyword()) {
	case "loop":
	case "facet":
		p.endFacet(c)
	case "solid":
		p.mark(c, solidEnd, solidName(c))
	default:
		c.At = start
		return c.Expected("loop, facet or solid")
	}
	return nil
}

// solidName reads to the end of the line, or to the first facet of a file that is all on one line.
func solidName(c *scan.Cursor) string {
	c.MoreWords()
	start, end := c.At, c.At
	for word := c.Word(); len(word) > 0; word = c.Word() {
		if bytes.EqualFold(word, []byte("facet")) && bytes.EqualFold(c.Word(), []byte("normal")) {
			c.At = end
			break
		}
		end = c.At
	}
	return source.DecodeName(bytes.Trim(c.Data[start:end], `"`))
}

func (p *textParser) mark(c *scan.Cursor, kind markKind, name string) {
	p.marks = append(p.marks, mark{kind, len(p.indices), c.Line, name})
}

func (p *textParser) endFacet(c *scan.Cursor) {
	n, corners := len(p.marks), len(p.indices)
	switch {
	case n == 0 || p.marks[n-1].kind != facetStart || p.marks[n-1].corners != corners-3:
		p.mark(c, facetEnd, "")
	case n > 1 && p.marks[n-2].kind == trianglesEnd && p.marks[n-2].corners == corners-3:
		p.marks = p.marks[:n-1]
		p.marks[n-2].corners = corners
	default:
		p.mark(c, trianglesEnd, "")
	}
}

func (p *textParser) vertex(c *scan.Cursor) error {
	var v [3]float64
	if c.Floats(v[:]) < len(v) {
		return c.Expected("a vertex coordinate")
	}
	var position [3]float32
	if !assemble.Narrow(&position, v[0], v[1], v[2], &p.origin) {
		position, p.damaged = assemble.Lost, true
		c.Warn(assemble.LostVertex, assemble.ErrLeftOut)
	}
	p.indices = append(p.indices, p.vertexAt(pointOf(position)))
	return nil
}
