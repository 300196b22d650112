package ply

import (
	"cmp"
	"errors"
	"slices"

	"softrender/internal/mesh/format/assemble"
	"softrender/internal/mesh/format/source"
	"softrender/internal/sys/alloc"
)

// binaryBody has its rows packed end to end.
type binaryBody struct {
	loader   *source.Loader
	file     *source.File
	encoding encoding
	list     []block
	buffers  [][]byte
	batches  []batch
}

// block is whole rows of one element.
type block struct {
	element *element
	offset  int64
	size    int
	first   int64
	rows    int
	// lengths has the number of values of each property if all the rows agree on that, and is otherwise nil.
	lengths []int
}

func newBinaryBody(l *source.Loader, f *source.File, h *header) (*binaryBody, error) {
	workers := l.Team.Workers()
	b := &binaryBody{loader: l, file: f, encoding: h.encoding, buffers: make([][]byte, workers), batches: make([]batch, workers)}
	offset := h.size
	for _, e := range h.elements {
		blocks, err := b.survey(e, offset)
		if err != nil {
			return nil, err
		}
		for _, block := range blocks {
			offset += int64(block.size)
		}
		b.list = append(b.list, blocks...)
	}
	// A header that leaves out a property makes nonsense of the data, and this is the only sign.
	const lineEnd = 2
	if extra := f.Size() - offset; extra > lineEnd {
		l.Warn(f, 0, "the %d bytes after the rows that its header counts are ignored", extra)
	}
	return b, nil
}

func (b *binaryBody) blocks() int { return len(b.list) }

// report has nothing to say: a binary row cannot have values to spare.
func (b *binaryBody) report() {}

func (b *binaryBody) read(worker int, offset int64, size int) ([]byte, error) {
	b.buffers[worker] = alloc.Reuse(b.buffers[worker], size)
	return b.buffers[worker], b.file.Fill(b.buffers[worker], offset)
}

func (b *binaryBody) each(e *element, columns []int, take consumer) error {
	faults := make([]error, len(b.list))
	err := b.loader.Team.Each(len(b.list), func(worker, i int) {
		block := &b.list[i]
		if block.element != e {
			return
		}
		data, err := b.read(worker, block.offset, block.size)
		if err == nil {
			batch := &b.batches[worker]
			batch.begin(e, block.first, columns)
			if err = b.decode(batch, block, data); err == nil {
				err = take(worker, i, batch)
			}
		}
		faults[i] = err
	})
	err = cmp.Or(err, cmp.Or(faults...))
	if fault, ok := errors.AsType[*rowError](err); ok {
		return b.file.Fault(fault)
	}
	return err
}

func (b *binaryBody) decode(into *batch, block *block, data []byte) error {
	into.rows = block.rows
	if block.lengths != nil {
		b.decodeEven(into, block, data)
		return nil
	}
	lengths := make([]int, len(block.element.properties))
	for row := range block.rows {
		if size, err := measureRow(block.element, data, b.encoding, lengths); err != nil || size > int64(len(data)) {
			return into.fault(row, errors.New("the file changed while it was read"))
		}
		for i, p := range block.element.properties {
			data = data[p.length.size():]
			if c, n := &into.columns[i], lengths[i]; c.wanted {
				from := len(c.values)
				c.values, c.lengths = slices.Grow(c.values, n)[:from+n], append(c.lengths, n)
				p.value.gather(c.values[from:], 1, data, p.value.size(), b.encoding)
			}
			data = data[lengths[i]*p.value.size():]
		}
	}
	return nil
}

// decodeEven reads rows of one size a column at a time.
func (b *binaryBody) decodeEven(into *batch, block *block, data []byte) {
	stride := block.size / block.rows
	for i, p := range block.element.properties {
		c, n := &into.columns[i], block.lengths[i]
		data = data[p.length.size():]
		if c.wanted {
			c.values = alloc.Reuse(c.values, n*block.rows)
			for k := range n {
				p.value.gather(c.values[k:], n, data[k*p.value.size():], stride, b.encoding)
			}
			if p.isList() {
				c.lengths = assemble.Pad(c.lengths, block.rows, n)
			}
		}
		data = data[n*p.value.size():]
	}
}
