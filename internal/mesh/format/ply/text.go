package ply

import (
	"errors"
	"fmt"
	"slices"

	"softrender/internal/mesh/format/scan"
	"softrender/internal/mesh/format/source"
)

// textBody has one row on each line, if need be after a reflow.
type textBody struct {
	header *header
	text   *scan.Text
	// firstRows has the number of each chunk's first row, counting through all elements.
	firstRows []int64
	batches   []batch
}

func newTextBody(l *source.Loader, f *source.File, h *header) (*textBody, error) {
	t := &textBody{header: h, text: scan.NewText(l, f, h.size, h.lines+1), batches: make([]batch, l.Team.Workers())}
	var err error
	if t.firstRows, err = t.text.CountRows(); err != nil {
		return nil, err
	}
	if t.text, t.firstRows, err = t.text.Reflow(t.firstRows, h.tables()); err != nil {
		return nil, err
	}
	rows := t.firstRows[t.blocks()]
	for _, e := range h.elements {
		if e.count > rows {
			return nil, f.Errorf(t.text.LastLine(), "the file is cut off: its header counts %d %s rows, but it has %d", e.count, e.name, rows)
		}
		rows -= e.count
	}
	if rows > 0 {
		l.Warn(f, 0, "the %d lines after the rows that its header counts are ignored", rows)
	}
	return t, nil
}

func (h *header) tables() []scan.Table {
	tables := make([]scan.Table, len(h.elements))
	for i, e := range h.elements {
		tables[i].Rows = e.count
		for _, p := range e.properties {
			tables[i].Lists = append(tables[i].Lists, p.isList())
		}
	}
	return tables
}

func (t *textBody) blocks() int { return t.text.Chunks() }

func (t *textBody) report() { t.text.Report() }

func (t *textBody) each(e *element, columns []int, take consumer) error {
	var start int64
	for _, earlier := range t.header.elements[:slices.Index(t.header.elements, e)] {
		start += earlier.count
	}
	// The chunk's share of the element's rows.
	share := func(chunk int) (from, to int64) {
		return max(t.firstRows[chunk], start), min(t.firstRows[chunk+1], start+e.count)
	}
	wanted := func(chunk int) bool { from, to := share(chunk); return from < to }
	return t.text.Some(wanted, func(worker, chunk int, c *scan.Cursor) error {
		from, to := share(chunk)
		skipRows(c, int(from-t.firstRows[chunk]))
		b := &t.batches[worker]
		b.begin(e, from-start, columns)
		return b.parse(c, int(to-from), func() error { return take(worker, chunk, b) })
	})
}

// skipRows stops at the start of the row after them.
func skipRows(c *scan.Cursor, rows int) {
	for ; c.NextRow() && rows > 0; rows-- {
		c.NextLine()
	}
}

// parse fills b with rows and calls take. A fault leaves the cursor on the line that has it.
func (b *batch) parse(c *scan.Cursor, rows int, take func() error) error {
	for ; b.rows < rows; b.rows++ {
		if !c.NextRow() {
			return errors.New("the file changed while it was read")
		}
		if err := b.parseRow(c); err != nil {
			return b.fault(b.rows, err)
		}
		c.NextLine()
	}
	return take()
}

func (b *batch) parseRow(c *scan.Cursor) error {
	for i := range b.element.properties {
		p, column := &b.element.properties[i], &b.columns[i]
		if !column.wanted && !c.MoreWords() && !c.CutOff() {
			c.Warn("a %s row lacks %s, which the header declares but which is not drawn", b.element.name, p.name)
			continue
		}
		length := int64(1)
		if p.isList() {
			var ok bool
			if length, ok = c.Int(); !ok {
				return c.Expected("the length of " + p.name)
			}
			if length < 0 {
				return fmt.Errorf("a list cannot have the length %d", length)
			}
			column.lengths = append(column.lengths, int(length))
		}
		for range length {
			value, ok := c.Float()
			if !ok {
				return c.Expected("a number for " + p.name)
			}
			column.values = append(column.values, value)
		}
	}
	if c.MoreWords() {
		c.Warn("a %s row has more values than the header declares; the rest are ignored", b.element.name)
	}
	return nil
}
