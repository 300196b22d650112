package scan

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"sync/atomic"

	"softrender/internal/mesh/format/source"
)

const (
	// chunkSize keeps a chunk and what is parsed from it in a core's own cache.
	chunkSize = 256 << 10
	// overlap is read beyond a chunk in the hope that its last line ends there.
	overlap = 2 << 10
	// longestLine has room for a polygon of millions of corners.
	longestLine = 64 << 20
)

// Text is a file cut into chunks of whole lines. Each worker holds one chunk at a time,
// and the cuts depend on the content alone.
type Text struct {
	loader    *source.Loader
	file      *source.File
	offset    int64
	firstLine int

	buffers [][]byte
	chunks  []chunk
	lines   []int
	turns   []turn
}

// chunk is what parsing one chunk gave.
type chunk struct {
	// line is where the cursor stopped.
	line  int
	notes []note
	err   error
}

// Parser reads one chunk. Its error is reported at the cursor's line.
type Parser func(worker, chunk int, c *Cursor) error

// NewText prepares f from offset on, where the line numbered firstLine starts.
// f comes from File.Text.
func NewText(l *source.Loader, f *source.File, offset int64, firstLine int) *Text {
	chunks := (f.Size() - offset + chunkSize - 1) / chunkSize
	return &Text{
		loader: l, file: f, offset: offset, firstLine: firstLine,
		buffers: make([][]byte, l.Team.Workers()),
		chunks:  make([]chunk, chunks),
		lines:   make([]int, chunks),
	}
}

// Chunks is the number of chunks, some of which may be empty.
func (t *Text) Chunks() int { return len(t.chunks) }

// Each parses every chunk to its end, in parallel, and returns the fault that comes first in the file.
func (t *Text) Each(parse Parser) error {
	return t.Some(func(int) bool { return true }, func(worker, i int, c *Cursor) error {
		err := parse(worker, i, c)
		t.lines[i] = c.Line
		return err
	})
}

// Some is Each for the chunks that are wanted. It follows an Each, which counted the lines,
// so parse may stop before a chunk's end.
func (t *Text) Some(wanted func(chunk int) bool, parse Parser) error {
	clear(t.chunks)
	t.turns = newTurns(len(t.chunks))
	var failed atomic.Int64 // one more than a chunk that failed; later ones are not needed
	err := t.loader.Team.Each(len(t.chunks), func(worker, i int) {
		defer t.turns[i].end()
		if first := failed.Load(); !wanted(i) || (first > 0 && int64(i) >= first) {
			return
		}
		if t.chunks[i] = t.run(worker, i, parse); t.chunks[i].err != nil {
			failed.Store(int64(i) + 1)
		}
	})
	if err != nil {
		return err
	}
	for i, chunk := range t.chunks {
		if _, placed := errors.AsType[*source.Error](chunk.err); placed {
			return chunk.err
		}
		if chunk.err != nil {
			return t.file.Errorf(t.FirstLines()[i]+chunk.line, "%w", chunk.err)
		}
	}
	return nil
}

// One is Some for a single chunk.
func (t *Text) One(chunk int, parse func(*Cursor) error) error {
	return t.Some(func(i int) bool { return i == chunk }, func(_, _ int, c *Cursor) error { return parse(c) })
}

// Report passes the warnings of the last pass to the loader, in file order.
func (t *Text) Report() {
	firstLines := t.FirstLines()
	for i, chunk := range t.chunks {
		for _, n := range chunk.notes {
			t.loader.WarnTimes(t.file, firstLines[i]+n.line, n.count, n.format, n.args...)
		}
	}
}

// FirstLines returns the number of each chunk's first line, after Each, and then that of the line after the last.
func (t *Text) FirstLines() []int {
	first := append(make([]int, 0, len(t.lines)+1), t.firstLine)
	for i, lines := range t.lines {
		first = append(first, first[i]+lines)
	}
	return first
}

// LastLine returns the number of the file's last line, after Each.
func (t *Text) LastLine() int { return t.FirstLines()[len(t.chunks)] - 1 }

func (t *Text) run(worker, i int, parse Parser) chunk {
	text, err := t.read(&t.buffers[worker], i)
	if err != nil {
		return chunk{err: err}
	}
	var c Cursor
	c.reset(text)
	err = parse(worker, i, &c)
	return chunk{c.Line, c.notes, err}
}

// read returns chunk i. The file is divided into windows of chunkSize; a chunk runs from the
// first cut in its window to the first cut in a later one, and is empty if its window has none.
func (t *Text) read(buffer *[]byte, i int) ([]byte, error) {
	offset := t.offset + int64(i)*chunkSize
	left := t.file.Size() - offset
	data, start := (*buffer)[:0], 0
	for length := chunkSize + overlap; ; length *= 2 {
		have, want := len(data), int(min(int64(length), left))
		data = slices.Grow(data, want-have+1+padding)[:want]
		*buffer = data
		if err := t.file.Fill(data[have:], offset+int64(have)); err != nil {
			return nil, err
		}
		if have == 0 && i > 0 {
			if start = firstCut(data); start < 0 {
				return data[:0], nil
			}
		}
		for window := chunkSize; window < len(data); window += chunkSize {
			if cut := firstCut(data[window:]); cut >= 0 {
				return data[start : window+cut], nil
			}
		}
		if int64(want) == left {
			return data[start:], nil
		}
		if length > longestLine {
			return nil, fmt.Errorf("a line here or soon after is longer than %d MiB", longestLine>>20)
		}
	}
}

// firstCut returns the start of the first line in the window at data's front that surely is not
// the continuation of another, or -1.
func firstCut(data []byte) int {
	window := data[:min(len(data), chunkSize)]
	for at := 0; ; {
		step := bytes.IndexAny(window[at:], "\r\n")
		if step < 0 {
			return -1
		}
		line := bytes.TrimRightFunc(window[at:at+step], func(r rune) bool { return r <= ' ' })
		// The start of the window's first line is unknown, so blanks alone there prove nothing.
		whole := at > 1 || len(line) > 0
		at += step + 1
		if at >= len(window) {
			return -1 // a \n might follow a \r
		}
		if window[at-1] == '\r' && window[at] == '\n' {
			at++
		}
		if whole && !bytes.HasSuffix(line, []byte{'\\'}) {
			return at
		}
	}
}
