package scan

import (
	"errors"
	"math"

	"softrender/internal/mesh/format/source"
)

// Table is the layout that a header declares for some rows.
type Table struct {
	Rows int64
	// Lists has an entry for each column: false for one word, true for a length and that many words.
	Lists []bool
}

// unnumbered, as the number of a text's first line, keeps all its line numbers below 1. Messages omit those.
const unnumbered = math.MinInt / 2

// Reflow returns the text with one row on each line, and its CountRows, given those of t. That is t
// itself unless its lines do not match the tables while its words fill them exactly, as in a file
// that wraps or joins its rows. Messages about such a file name no line.
func (t *Text) Reflow(firstRows []int64, tables []Table) (*Text, []int64, error) {
	spare := firstRows[len(t.chunks)]
	for _, table := range tables {
		spare = max(spare-table.Rows, -1)
	}
	// A cut-off file comes here too, so nothing is stored until the words are known to fit.
	if spare == 0 || !t.flow(tables, func([]byte, byte) {}) {
		return t, firstRows, nil
	}
	rows := make([]byte, 0, t.file.Size()-t.offset+1)
	t.flow(tables, func(word []byte, separator byte) { rows = append(append(rows, word...), separator) })
	t = NewText(t.loader, source.FromBytes(t.file.Name, rows), 0, unnumbered)
	firstRows, err := t.CountRows()
	return t, firstRows, err
}

var errMisfit = errors.New("the words do not fit the tables")

// flow passes each word to emit with what should follow it, and reports whether they fill the tables.
func (t *Text) flow(tables []Table, emit func(word []byte, separator byte)) bool {
	at := cell{tables: tables}
	parse := func(_, _ int, c *Cursor) error {
		for c.NextRow() {
			word := c.Word()
			endsRow, fits := at.advance(word)
			switch {
			case !fits:
				return errMisfit
			case endsRow:
				emit(word, '\n')
			default:
				emit(word, ' ')
			}
		}
		return t.loader.Team.Err()
	}
	for i := range t.chunks {
		if t.run(0, i, parse).err != nil {
			return false
		}
	}
	return !at.more()
}

// cell is the place of the next word in the first of the tables.
type cell struct {
	tables []Table
	row    int64
	column int
	// left is how many words of a list are still to come.
	left int64
}

// more leaves behind the tables that are full, and reports whether any other remains.
func (at *cell) more() bool {
	for len(at.tables) > 0 && at.row == at.tables[0].Rows {
		at.tables, at.row = at.tables[1:], 0
	}
	return len(at.tables) > 0
}

func (at *cell) advance(word []byte) (endsRow, fits bool) {
	if !at.more() {
		return false, false
	}
	lists := at.tables[0].Lists
	if at.left > 0 {
		at.left--
	} else if lists[at.column] {
		for _, digit := range word {
			if digit-'0' > 9 || at.left > math.MaxInt32 {
				return false, false
			}
			at.left = 10*at.left + int64(digit-'0')
		}
	}
	if at.left == 0 {
		at.column++
	}
	if at.column < len(lists) {
		return false, true
	}
	at.row, at.column = at.row+1, 0
	return true, true
}
