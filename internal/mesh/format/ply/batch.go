package ply

import "fmt"

// body is the data after the header, in either form.
type body interface {
	// blocks is how many pieces of parallel work it has.
	blocks() int
	// each decodes the given columns of an element's rows, and hands them over in at most one
	// batch for each block. A column of -1 is passed over.
	each(e *element, columns []int, take consumer) error
	// report passes on the warnings of the last each.
	report()
}

type consumer func(worker, block int, b *batch) error

// batch is consecutive rows of one element, by column.
type batch struct {
	element *element
	first   int64
	rows    int
	columns []column
}

// column has a property's values. For a list they are laid end to end.
type column struct {
	wanted  bool
	values  []float64
	lengths []int
}

// begin empties b for the rows of e from first on, keeping its storage.
func (b *batch) begin(e *element, first int64, wanted []int) {
	b.element, b.first, b.rows = e, first, 0
	if missing := len(e.properties) - len(b.columns); missing > 0 {
		b.columns = append(b.columns, make([]column, missing)...)
	}
	for i := range b.columns {
		c := &b.columns[i]
		*c = column{false, c.values[:0], c.lengths[:0]}
	}
	for _, i := range wanted {
		if i >= 0 {
			b.columns[i].wanted = true
		}
	}
}

// rowError is a fault in a row of an element, which the body places in the file.
type rowError struct {
	element *element
	row     int64
	cause   error
}

func (e *rowError) Error() string {
	return fmt.Sprintf("%s %d of %d: %v", e.element.name, e.row+1, e.element.count, e.cause)
}

func (b *batch) fault(row int, cause error) error {
	return &rowError{b.element, b.first + int64(row), cause}
}
