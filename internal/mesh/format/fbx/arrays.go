package fbx

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/klauspost/compress/zlib"

	"softrender/internal/mesh/format/scan"
	"softrender/internal/sys/alloc"
)

// packedArray is an array as version 7 stores it in a binary file. Earlier versions list the numbers as values.
type packedArray struct {
	// kind is the letter of the elements' type.
	kind     byte
	count    int64
	deflated bool
	data     []byte
}

var errDamagedArray = errors.New("its data is damaged or cut off")

// packed returns nil for a record that holds no such array.
func (r *record) packed() (*packedArray, error) {
	if r.isText() || len(r.raw) == 0 || r.raw[0] < 'a' || scalarSize(r.raw[0]-'a'+'A') == 0 {
		return nil, nil
	}
	// After the letter come the count, the encoding and the length of the data. Deflate expands 1032 times at most.
	const header, mostExpansion = 1 + 3*4, 1032
	if len(r.raw) < header {
		return nil, errDamagedArray
	}
	word := func(i int) int64 { return int64(binary.LittleEndian.Uint32(r.raw[1+4*i:])) }
	a := &packedArray{kind: r.raw[0] - 'a' + 'A', count: word(0), deflated: word(1) != 0, data: r.raw[header:]}
	if room := int64(len(a.data)); a.size() > room && (!a.deflated || a.size() > mostExpansion*room) {
		return nil, errDamagedArray
	}
	return a, nil
}

func (a *packedArray) size() int64 { return a.count * int64(scalarSize(a.kind)) }

// arrayDecoder turns records into numbers. It keeps its inflater from one to the next.
type arrayDecoder struct {
	inflater io.ReadCloser
	window   []byte
}

func (d *arrayDecoder) decode(r *record) ([]float64, error) {
	a, err := r.packed()
	switch {
	case err != nil:
		return nil, err
	case a == nil:
		return listedNumbers(r)
	case !a.deflated || a.count == 0:
		return appendNumbers(alloc.Make[float64](int(a.count))[:0], a.kind, a.data[:a.size()]), nil
	case d.inflater == nil:
		d.window = make([]byte, 32<<10)
		d.inflater, err = zlib.NewReader(bytes.NewReader(a.data))
	default:
		err = d.inflater.(zlib.Resetter).Reset(bytes.NewReader(a.data), nil)
	}
	numbers := alloc.Make[float64](int(a.count))[:0]
	for left := a.size(); left > 0 && err == nil; left -= int64(len(d.window)) {
		piece := d.window[:min(left, int64(len(d.window)))]
		_, err = io.ReadFull(d.inflater, piece)
		numbers = appendNumbers(numbers, a.kind, piece)
	}
	if err == nil {
		// Reading on to the end is what compares the checksum.
		_, err = io.ReadFull(d.inflater, d.window[:1])
	}
	if err != nil && (!errors.Is(err, io.EOF) || int64(len(numbers)) < a.count) {
		d.inflater = nil
		return nil, errDamagedArray
	}
	return numbers, nil
}

func appendNumbers(numbers []float64, kind byte, data []byte) []float64 {
	switch kind {
	case 'D':
		for ; len(data) >= 8; data = data[8:] {
			numbers = append(numbers, math.Float64frombits(binary.LittleEndian.Uint64(data)))
		}
	case 'I':
		for ; len(data) >= 4; data = data[4:] {
			numbers = append(numbers, float64(int32(binary.LittleEndian.Uint32(data))))
		}
	default:
		for size := scalarSize(kind); len(data) >= size; data = data[size:] {
			numbers = append(numbers, binaryScalar(kind, data).number)
		}
	}
	return numbers
}

// listedNumbers reads a record's own values, or those of an array in a text file: `*3 { a: 1,2,3 }`.
func listedNumbers(r *record) ([]float64, error) {
	room, claimed := len(r.raw)/(1+4), math.MaxInt
	if count, isArray := strings.CutPrefix(r.first().text, "*"); isArray && r.isText() {
		claimed, _ = strconv.Atoi(count) // whatever it has is then too much
		if r = r.child("a"); r == nil {
			return nil, nil
		}
	}
	if r.isText() {
		room = bytes.Count(r.raw, []byte(",")) + 1
	}
	numbers := alloc.Make[float64](room)[:0]
	for v := range r.values() {
		if !v.isNumber {
			return nil, fmt.Errorf("%q is not a number", scan.Excerpt([]byte(v.text)))
		}
		numbers = append(numbers, v.number)
	}
	if len(numbers) > claimed {
		return nil, fmt.Errorf("it has %d numbers but claims %d, as happens with decimal commas", len(numbers), claimed)
	}
	return numbers, nil
}

// decodeAll makes the records' numbers ready for reader.numbers, in parallel and within the limits.
// Nil ones are passed over.
func (r *reader) decodeAll(records []*record) error {
	var wanted []*record
	memory := int64(0)
	for _, array := range records {
		if _, done := r.arrays[array]; done || array == nil {
			continue
		}
		wanted, r.arrays[array] = append(wanted, array), nil
		memory += 4 * int64(array.textSize())
		if packed, _ := array.packed(); packed != nil { // a damaged one is reported below
			r.expanded, memory = r.expanded+8*packed.count, memory+8*packed.count
		}
	}
	// What is made from the numbers takes about as much again.
	if err := cmp.Or(
		r.loader.CheckExpansion(r.file, r.expanded-2*r.file.Size()),
		r.loader.CheckMemory(r.file, "its arrays", 2*memory),
	); err != nil {
		return err
	}
	// The longest go first, so that no worker is left alone with one at the end.
	length := func(array *record) int { return len(array.raw) + array.textSize() }
	slices.SortStableFunc(wanted, func(a, b *record) int { return length(b) - length(a) })
	decoded, failures := make([][]float64, len(wanted)), make([]error, len(wanted))
	if err := r.loader.Team.Each(len(wanted), func(worker, i int) {
		decoded[i], failures[i] = r.decoders[worker].decode(wanted[i])
	}); err != nil {
		return err
	}
	var first error
	for i, array := range wanted {
		if r.arrays[array] = decoded[i]; failures[i] != nil && first == nil {
			first = r.file.Errorf(array.line, "the array %q: %w", scan.Excerpt([]byte(array.name)), failures[i])
		}
	}
	return first
}

// textSize is the length of an array in a text file.
func (r *record) textSize() int {
	if !r.isText() {
		return 0
	}
	return len(cmp.Or(r.child("a"), r).raw)
}

// numbers returns an array that decodeAll has seen, and nothing for any other.
func (r *reader) numbers(array *record) []float64 { return r.arrays[array] }

// indexBelow returns a number as an index, or -1 if it is not from 0 to under the limit.
func indexBelow(number float64, limit int) int {
	if number >= 0 && number < float64(limit) {
		return int(number)
	}
	return -1
}
