package obj

import (
	"errors"
	"fmt"

	"softrender/internal/mesh/format/assemble"
	"softrender/internal/mesh/format/scan"
)

// maxCorners bounds the memory that one statement can take, many times its own length.
const maxCorners = 1_000_000

// corner holds a face corner's index into each list.
type corner struct {
	position, uv, normal uint32
}

func (p *parser) face(c *scan.Cursor) error {
	if err := p.readOutline(c); err != nil {
		return err
	}
	outline := p.outline
	if c.Unterminated && c.CutOff() && looksCutOff(outline) {
		return errors.New("the file is cut off in the middle of a face")
	}
	switch n := len(outline); {
	case n < 3:
		c.Warn("a face with fewer than three corners is left out")
		return nil
	case n > 3:
		p.polygons = append(p.polygons, assemble.Polygon{First: uint32(len(p.corners[positionList])), Corners: uint32(n)})
	}
	for i := 2; i < len(outline); i++ {
		a, b, c := &outline[0], &outline[i-1], &outline[i]
		assemble.AddTriangle(&p.corners[positionList], a.position, b.position, c.position)
		assemble.AddTriangle(&p.corners[uvList], a.uv, b.uv, c.uv)
		assemble.AddTriangle(&p.corners[normalList], a.normal, b.normal, c.normal)
	}
	return nil
}

// looksCutOff reports whether a face has too few corners, or a last one with less than the first.
func looksCutOff(outline []corner) bool {
	if len(outline) < 3 {
		return true
	}
	first, last := outline[0], outline[len(outline)-1]
	return (first.uv != absent && last.uv == absent) || (first.normal != absent && last.normal == absent)
}

func (p *parser) polyline(c *scan.Cursor) error {
	err := p.readOutline(c)
	for i := 1; i < len(p.outline); i++ {
		p.lines = append(p.lines, [2]uint32{p.outline[i-1].position, p.outline[i].position})
	}
	return err
}

func (p *parser) pointSet(c *scan.Cursor) error {
	err := p.readOutline(c)
	for _, corner := range p.outline {
		p.points = append(p.points, corner.position)
	}
	return err
}

func (p *parser) readOutline(c *scan.Cursor) error {
	p.outline = p.outline[:0]
	if p.extent == nil {
		p.outline, c.At = plainCorners(p.outline, c.Data, c.At)
	}
	for c.Data[c.At] != '\n' && c.MoreWords() {
		if len(p.outline) == maxCorners {
			return fmt.Errorf("a face or line has more than %d corners", maxCorners)
		}
		next, err := p.anyCorner(c)
		if err != nil {
			return err
		}
		p.outline = append(p.outline, next)
	}
	return nil
}

// plainCorners appends corners for as long as they have the usual form: one space, then positive
// indices of up to eight digits. It returns where it stopped. Most of a file's time is spent here.
func plainCorners(outline []corner, data []byte, at int) ([]corner, int) {
	for data[at] == ' ' && len(outline) < maxCorners {
		position, digits := scan.Digits(data, at+1)
		end := at + 1 + digits
		// A missing index reads as 0. Subtracting 1, to count from 0, wraps that round to the value of absent.
		var uv, normal uint32
		if data[end] == '/' {
			// Smooth meshes repeat the position's index. Seeing that is quicker than reading it again.
			var more int
			if end++; data[end] != '/' {
				if uv, more = position, digits; !scan.Repeats(data, at+1, end, digits) {
					uv, more = scan.Digits(data, end)
				}
				end += more
			}
			if data[end] == '/' {
				if normal, more = position, digits; !scan.Repeats(data, at+1, end+1, digits) {
					normal, more = scan.Digits(data, end+1)
				}
				end += 1 + more
			}
		}
		if position == 0 || data[end] > ' ' {
			break
		}
		outline, at = append(outline, corner{position - 1, uv - 1, normal - 1}), end
	}
	return outline, at
}

// anyCorner reads a corner in any form: v, v/vt, v//vn or v/vt/vn.
func (p *parser) anyCorner(c *scan.Cursor) (corner, error) {
	start := c.At
	indices := [lists]uint32{absent, absent, absent}
	for list := range lists {
		written, ok := c.Integer()
		if ok {
			if p.extent != nil {
				p.extent.check(c, list, written, int64(p.lengths()[list]))
			}
			indices[list] = p.index(list, written)
		}
		if (!ok && list == positionList) || c.Data[c.At] != '/' {
			break
		}
		c.At++
	}
	if c.At == start || !c.EndsWord(c.At) {
		c.At = start
		return corner{}, c.Expected("a corner such as 7, 7/2, 7//5 or 7/2/5")
	}
	return corner{indices[positionList], indices[uvList], indices[normalList]}, nil
}

// index turns an index as written into a piece's form.
func (p *parser) index(list int, written int64) uint32 {
	switch {
	case written == 0 && list != positionList:
		return absent
	case written == 0 || written > firstRelative || written < firstRelative-relativeZero:
		return farOut
	case written > 0:
		return uint32(written - 1)
	}
	p.relative = true
	return uint32(relativeZero + int64(p.lengths()[list]) + written)
}
