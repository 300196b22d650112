package ply

import (
	"fmt"
	"math"
	"slices"
	"sync/atomic"
)

// blockSize keeps a block and its columns in a core's own cache.
const blockSize = 96 << 10

// survey cuts the rows of e, which start at offset, into blocks. That proves that the file holds them all.
func (b *binaryBody) survey(e *element, offset int64) ([]block, error) {
	if e.count == 0 {
		return nil, nil
	}
	// Lists mostly have the same length in every row, as when all faces are triangles. All rows then have one
	// size, and the blocks can be placed without measuring each row in turn.
	lengths := make([]int, len(e.properties))
	first, err := b.walk(e, offset, 0, 1, lengths)
	if err != nil {
		return nil, err
	}
	if stride := int64(first.size); e.count <= (b.file.Size()-offset)/stride {
		var blocks []block
		for row, step := int64(0), max(blockSize/stride, 1); row < e.count; row += step {
			rows := min(step, e.count-row)
			blocks = append(blocks, block{e, offset + row*stride, int(rows * stride), row, int(rows), lengths})
		}
		if !slices.ContainsFunc(e.properties, property.isList) || b.allEven(blocks) {
			return blocks, nil
		}
	}
	var blocks []block
	for row := int64(0); row < e.count && b.loader.Team.Err() == nil; {
		next, err := b.walk(e, offset, row, e.count-row, lengths)
		if err != nil {
			return nil, err
		}
		blocks, offset, row = append(blocks, next), offset+int64(next.size), row+int64(next.rows)
	}
	return blocks, b.loader.Team.Err()
}

// allEven reports whether every row's lists have the lengths that its block expects.
func (b *binaryBody) allEven(blocks []block) bool {
	var uneven atomic.Bool
	err := b.loader.Team.Each(len(blocks), func(worker, i int) {
		if uneven.Load() {
			return
		}
		if data, err := b.read(worker, blocks[i].offset, blocks[i].size); err != nil || !b.isEven(&blocks[i], data) {
			uneven.Store(true)
		}
	})
	return err == nil && !uneven.Load()
}

func (b *binaryBody) isEven(block *block, data []byte) bool {
	stride, start := block.size/block.rows, 0
	for i, p := range block.element.properties {
		if p.isList() && p.length.read(data[start:], b.encoding) != float64(block.lengths[i]) {
			return false
		}
		// The other rows need only repeat the bytes of the first one's length.
		for k := start; k < start+p.length.size(); k++ {
			for at, want := k, data[k]; at < len(data); at += stride {
				if data[at] != want {
					return false
				}
			}
		}
		start += p.length.size() + block.lengths[i]*p.value.size()
	}
	return true
}

// walk measures up to most rows from offset, one after another, and returns about a block of them.
// It leaves in lengths those of the last row that it looked at.
func (b *binaryBody) walk(e *element, offset, first, most int64, lengths []int) (block, error) {
	found, left := block{element: e, offset: offset, first: first}, b.file.Size()-offset
	for window := int64(blockSize); ; window *= 2 {
		data, err := b.read(0, offset, int(min(window, left)))
		if err != nil {
			return found, err
		}
		var size int64
		for int64(found.rows) < most {
			if size, err = measureRow(e, data[found.size:], b.encoding, lengths); err != nil {
				return found, b.file.Fault(&rowError{e, first + int64(found.rows), err})
			}
			if size > int64(len(data)-found.size) {
				break
			}
			found.size, found.rows = found.size+int(size), found.rows+1
		}
		if found.rows > 0 {
			return found, nil
		}
		if size > left {
			return found, b.file.Errorf(0, "the file is cut off at byte %d, in %s %d of %d", b.file.Size(), e.name, first+1, e.count)
		}
	}
}

// measureRow returns the size of the row at the start of data, and puts each property's number of
// values in lengths. If the row does not fit in data, it returns some size that is too large.
func measureRow(e *element, data []byte, encoding encoding, lengths []int) (size int64, err error) {
	for i := range e.properties {
		p := &e.properties[i]
		lengths[i] = 1
		if p.isList() {
			at := size
			if size += int64(p.length.size()); size > int64(len(data)) {
				return size, nil
			}
			length := p.length.read(data[at:], encoding)
			if !(length >= 0 && length <= math.MaxInt32) {
				return 0, fmt.Errorf("a list cannot have the length %.0f", length)
			}
			lengths[i] = int(length)
		}
		size += int64(lengths[i]) * int64(p.value.size())
	}
	return size, nil
}
