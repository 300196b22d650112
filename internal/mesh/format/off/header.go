package off

import (
	"errors"
	"fmt"
	"strings"

	"softrender/internal/mesh/format/scan"
	"softrender/internal/mesh/format/source"
)

// header is the optional keyword, [ST][C][N][4]OFF, and the counts after it.
type header struct {
	hasUVs, hasNormals, homogeneous bool
	vertices, faces, edges          int64
	// rows is how many rows it takes up, and words how many words if it has all three counts.
	rows  int64
	words int
}

// IsKeyword reports whether a file's first word, in lower case, announces OFF.
func IsKeyword(word string) bool {
	_, found := new(header).readKeyword(word)
	return found
}

// readKeyword returns the keyword's length. Some files have the first count joined to it.
func (h *header) readKeyword(word string) (length int, found bool) {
	prefix, digits, found := strings.Cut(word, "off")
	if !found || strings.Trim(prefix, "stcn4") != "" || strings.Trim(digits, "0123456789") != "" {
		return 0, false
	}
	h.hasUVs, h.homogeneous = strings.Contains(prefix, "st"), strings.Contains(prefix, "4")
	h.hasNormals = strings.Contains(prefix, "n")
	return len(word) - len(digits), true
}

func (h *header) parse(c *scan.Cursor) error {
	h.rows = 1
	if !c.NextRow() {
		return errors.New("the header does not come near the start of the file")
	}
	start := c.At
	length, _ := h.readKeyword(string(c.Keyword()))
	if h.words = 3; length > 0 && c.At == start+length {
		h.words++
	}
	c.At = start + length
	if start = c.At; string(c.Keyword()) == "binary" {
		return source.Unsupported("binary OFF is not read; save it as text OFF, or as PLY")
	}
	c.At = start
	for _, count := range []struct {
		value *int64
		what  string
	}{{&h.vertices, "the number of vertices"}, {&h.faces, "the number of faces"}} {
		if !c.MoreWords() {
			if h.rows++; !c.NextRow() {
				return fmt.Errorf("the file is cut off where %s should be", count.what)
			}
		}
		var ok bool
		if *count.value, ok = c.Int(); !ok {
			return c.Expected(count.what)
		}
		if *count.value < 0 {
			return fmt.Errorf("%s cannot be %d", count.what, *count.value)
		}
	}
	h.edges, _ = c.Int()
	return nil
}

// tables describes the file as one without colours, which only the ends of lines could tell apart.
// The header keeps its number of rows.
func (h *header) tables() []scan.Table {
	return []scan.Table{
		{Rows: h.rows - 1, Lists: make([]bool, 1)},
		{Rows: 1, Lists: make([]bool, h.words-int(h.rows-1))},
		{Rows: h.vertices, Lists: make([]bool, h.valuesNeeded())},
		{Rows: h.faces, Lists: []bool{true}},
	}
}

// valuesNeeded is how many numbers a vertex has besides its colour.
func (h *header) valuesNeeded() int {
	n := 3
	if h.homogeneous {
		n++
	}
	if h.hasNormals {
		n += 3
	}
	if h.hasUVs {
		n += 2
	}
	return n
}
