package collada

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"

	"softrender/internal/mesh/format/assemble"
	"softrender/internal/mesh/format/scan"
	"softrender/internal/mesh/format/source"
	"softrender/internal/sys/parallel"
)

// readContent reads the text that an element starts with, as numbers where the format has those.
func (p *parser) readContent(e *element) (err error) {
	switch e.name {
	case "vcount", "v", "h":
		return p.readIndices(e)
	case "float_array", "int_array", "matrix", "translate", "rotate", "scale", "lookat", "skew", "bind_shape_matrix":
		if p.buffer, err = p.scanner.AppendText(p.buffer[:0]); err == nil {
			e.list = new(list)
			e.floats, err = appendNumbers(p.loader.Team, nil, &p.buffer, readFloats)
		}
		if slices.ContainsFunc(p.open, func(e *element) bool { return err != nil && e.name == "extra" }) {
			return p.scanner.Err() // an exporter's own element may mean anything by such a name
		}
		return err
	}
	p.buffer, err = p.scanner.AppendText(p.buffer[:0])
	e.text = source.DecodeName(bytes.TrimSpace(p.buffer))
	return err
}

// readIndices adds the current element's whole numbers to e's.
func (p *parser) readIndices(e *element) (err error) {
	if p.buffer, err = p.scanner.AppendText(p.buffer[:0]); err != nil {
		return err
	}
	if e.list == nil {
		e.list = new(list)
	}
	e.indices, err = appendNumbers(p.loader.Team, e.indices, &p.buffer, readIndices)
	e.ends = append(e.ends, len(e.indices))
	return err
}

// bytesPerChunk take about a millisecond to parse.
const bytesPerChunk = 256 << 10

// appendNumbers parses the words of a text, which it changes, in parallel if the text is long. The words are counted
// first, so that each chunk knows where its numbers go and no count that the file claims is needed.
func appendNumbers[T any](
	team parallel.Team, values []T, buffer *[]byte, read func(scan.Cursor, []T) error,
) ([]T, error) {
	const padding = "\n\n\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00" // as a cursor needs
	length := len(*buffer)
	*buffer = append(*buffer, padding...)
	text := *buffer
	if length <= bytesPerChunk {
		had, words := len(values), countWords(text[:length])
		values = slices.Grow(values, words)[:had+words]
		return values, read(scan.Cursor{Data: text, End: length + 1}, values[had:])
	}
	cuts := []int{0}
	for at := 0; at < length; cuts = append(cuts, at) {
		for at = min(at+bytesPerChunk, length); text[at] > ' '; {
			at++
		}
	}
	chunks := len(cuts) - 1
	starts, faults := make([]int, chunks+1), make([]error, chunks)
	if err := team.Each(chunks, func(_, i int) { starts[i+1] = countWords(text[cuts[i]:cuts[i+1]]) }); err != nil {
		return nil, err
	}
	starts[0] = len(values)
	for i := range chunks {
		starts[i+1] += starts[i]
	}
	values = slices.Grow(values, starts[chunks]-len(values))[:starts[chunks]]
	err := team.Each(chunks, func(_, i int) {
		faults[i] = read(scan.Cursor{Data: text, At: cuts[i], End: length + 1}, values[starts[i]:starts[i+1]])
	})
	return values, cmp.Or(err, cmp.Or(faults...))
}

// countWords also turns line ends into spaces, since a cursor stops at the end of a line.
func countWords(text []byte) (words int) {
	inWord := 0
	for i, b := range text {
		if b < ' ' {
			text[i] = ' '
		}
		// Words end at random, so this avoids a branch on them.
		isLetter := int(uint32(' '-int32(b)) >> 31)
		words, inWord = words+isLetter&^inWord, isLetter
	}
	return words
}

func readFloats(c scan.Cursor, values []float64) error {
	if c.Floats(values) < len(values) {
		return notANumber(&c, "a number")
	}
	return nil
}

func readIndices(c scan.Cursor, values []uint32) error {
	for i := range values {
		for c.Data[c.At] == ' ' {
			c.At++
		}
		value, digits := scan.Digits(c.Data, c.At)
		if digits > 0 && c.Data[c.At+digits] <= ' ' {
			values[i], c.At = value, c.At+digits
			continue
		}
		start := c.At
		unusual, ok := c.Float()
		if values[i] = assemble.NoVertex; ok && unusual >= 0 && unusual < float64(assemble.NoVertex) {
			values[i] = uint32(unusual)
			ok = float64(values[i]) == unusual
		}
		if !ok {
			c.At = start
			return notANumber(&c, "a whole number")
		}
	}
	return nil
}

func notANumber(c *scan.Cursor, what string) error {
	word, _, _ := bytes.Cut(bytes.TrimSpace(c.Data[min(c.At, c.End):c.End]), []byte(" "))
	return fmt.Errorf("a list has %q where %s should be", scan.Excerpt(word), what)
}
