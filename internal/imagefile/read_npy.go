package imagefile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math"
	"strconv"
	"strings"
)

// Array is the content of an NPY file that holds one to three values for each pixel.
type Array struct {
	Width, Height, Channels int
	// Type is NumPy's name for the elements: <f4, <u4 or |u1.
	Type string
	data []byte
}

// IsNPY says whether a file starts like an NPY file.
func IsNPY(data []byte) bool { return bytes.HasPrefix(data, []byte("\x93NUMPY")) }

// ReadNPY reads the kinds of array that WriteNPY writes.
func ReadNPY(data []byte) (Array, error) {
	const start = 10 // the magic, the version and the header's length
	unreadable := errors.New("not a whole NPY array of float32, uint32 or uint8 in the shape of a picture")
	if !IsNPY(data) || len(data) < start {
		return Array{}, unreadable
	}
	end := start + int(binary.LittleEndian.Uint16(data[start-2:]))
	if end > len(data) {
		return Array{}, unreadable
	}
	header := strings.ReplaceAll(string(data[start:end]), " ", "")
	between := func(before, after string) string {
		_, rest, _ := strings.Cut(header, before)
		text, _, _ := strings.Cut(rest, after)
		return text
	}
	shape := [3]int{0, 0, 1}
	for i, side := range strings.SplitN(between("'shape':(", ")"), ",", len(shape)) {
		shape[i], _ = strconv.Atoi(side) // 0, which is refused, for anything else
	}
	a := Array{Height: shape[0], Width: shape[1], Channels: shape[2], Type: between("'descr':'", "'"), data: data[end:]}
	size := map[string]int64{"<f4": 4, "<u4": 4, "|u1": 1}[a.Type]
	if size == 0 || min(a.Width, a.Height) < 1 || max(a.Width, a.Height) > maxSide ||
		a.Channels < 1 || a.Channels > 3 ||
		!strings.Contains(header, "'fortran_order':False") || int64(len(a.data)) != size*int64(a.Len()) {
		return Array{}, unreadable
	}
	return a, nil
}

// Len counts the array's values.
func (a Array) Len() int { return a.Width * a.Height * a.Channels }

// At returns a value by its place in row-major order.
func (a Array) At(i int) float64 {
	switch a.Type {
	case "<f4":
		return float64(math.Float32frombits(binary.LittleEndian.Uint32(a.data[4*i:])))
	case "<u4":
		return float64(binary.LittleEndian.Uint32(a.data[4*i:]))
	}
	return float64(a.data[i])
}
