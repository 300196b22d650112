package obj

import (
	"softrender/internal/camtrans"
	"softrender/internal/mesh/format/assemble"
	"softrender/internal/mesh/format/scan"
	"softrender/internal/mesh/format/source"
	"softrender/internal/sys/alloc"
)

// parser is one worker's state. It reuses its piece for chunk after chunk.
type parser struct {
	piece
	bulk
	origin camtrans.Vec3
	// outline holds the corners of the statement being read.
	outline []corner
	// extent is set only when a chunk is read again to find the lines of its bad indices.
	extent *extent
}

func (p *parser) parse(c *scan.Cursor) error {
	p.empty()
	p.unterminated, p.resume = c.Unterminated, 0
	for c.More() {
		if p.readBatch(c) {
			continue
		}
		var err error
		// Nearly every line starts in one of these ways.
		switch line := c.Data[c.At:]; {
		case line[0] == 'f' && line[1] == ' ':
			c.At++
			err = p.face(c)
		case line[0] == 'v' && line[1] == ' ':
			c.At++
			err = p.vertex(c)
		case string(line[:3]) == "vn ":
			c.At += 2
			err = p.normal(c)
		case string(line[:3]) == "vt ":
			c.At += 2
			err = p.uv(c)
		default:
			err = p.statement(c)
		}
		if err != nil {
			return err
		}
		c.NextLine()
	}
	return nil
}

func (p *parser) statement(c *scan.Cursor) error {
	start := c.At
	switch keyword := c.Keyword(); string(keyword) {
	case "":
	case "v":
		return p.vertex(c)
	case "vn":
		return p.normal(c)
	case "vt":
		return p.uv(c)
	case "f", "fo":
		return p.face(c)
	case "l":
		return p.polyline(c)
	case "p":
		return p.pointSet(c)
	case "o":
		p.note(c, objectEvent)
	case "g":
		p.note(c, groupEvent)
	case "usemtl":
		p.note(c, materialEvent)
	case "mtllib":
		p.note(c, libraryEvent)
	case "s":
		p.note(c, smoothingEvent)
	case "curv", "surf":
		p.freeForm = true
		c.Warn("free-form curves and surfaces (NURBS) are not drawn")
		c.SkipWords()
	case "vp", "cstype", "deg", "bmat", "step", "curv2", "parm", "trim", "hole", "scrv", "sp", "end", "con", "mg",
		"bevel", "c_interp", "d_interp", "lod", "usemap", "maplib", "shadow_obj", "trace_obj", "ctech", "stech", "t":
		c.SkipWords()
	default:
		if c.CutOff() && len(keyword) < len("usemtl") && !c.MoreWords() {
			c.At = start
			return c.Expected("a statement")
		}
		c.Warn("the unknown statement %q is ignored", scan.Excerpt(keyword))
	}
	return nil
}

func (p *parser) note(c *scan.Cursor, kind eventKind) {
	e := event{kind: kind, line: c.Line, before: p.counts()}
	e.name = source.DecodeName(c.Rest())
	p.events = append(p.events, e)
}

// vertex reads x y z, then either w (a weight for free-form surfaces) or a colour.
func (p *parser) vertex(c *scan.Cursor) error {
	var v [6]float64
	n := c.Floats(v[:])
	if n < 3 {
		return c.Expected("a vertex coordinate")
	}
	if n == len(v) {
		p.setColor(len(p.positions), v[3:])
		c.SkipWords()
	}
	if !assemble.Narrow(alloc.Next(&p.positions), v[0], v[1], v[2], &p.origin) {
		p.positions[len(p.positions)-1], p.damaged = assemble.Lost, true
		c.Warn(assemble.LostVertex, assemble.ErrLeftOut)
	}
	return nil
}

// setColor colours a position that comes after all those with a colour.
func (p *parser) setColor(position int, rgb []float64) {
	p.colors = append(assemble.Pad(p.colors, position, assemble.NoColor), assemble.Color(rgb[0], rgb[1], rgb[2]))
}

func (p *parser) normal(c *scan.Cursor) error {
	var v [3]float64
	if c.Floats(v[:]) < len(v) {
		return c.Expected("a normal's coordinate")
	}
	if !assemble.UnitNormal(alloc.Next(&p.normals), v[0], v[1], v[2]) {
		c.Warn(assemble.RepairedNormal)
	}
	return nil
}

func (p *parser) uv(c *scan.Cursor) error {
	var v [3]float64
	if n := c.Floats(v[:]); n == 0 || (n == 1 && (c.MoreWords() || c.CutOff())) {
		return c.Expected("a texture coordinate")
	}
	if !assemble.UV(alloc.Next(&p.uvs), v[0], v[1]) {
		c.Warn(assemble.RepairedUV)
	}
	return nil
}
