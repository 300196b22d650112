package threemf

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"image/color"
	"math"
	"strconv"
	"strings"

	"softrender/internal/camtrans"
	"softrender/internal/exact/srgb"
	"softrender/internal/mesh/format/scan"
	"softrender/internal/mesh/format/xmlscan"
)

// tag is an XML tag whose attributes are read as 3MF's types.
type tag struct {
	xmlscan.Tag
	// err is the first fault found in the attributes, so that callers check only once.
	err error
	// notFinite says that number has read one that is NaN or too large.
	notFinite bool
}

// none stands for an index or id that is left out. Real ones are below 2³¹.
const none = ^uint32(0)

func (t *tag) fail(name string, value []byte, wanted string) {
	if value == nil {
		t.err = cmp.Or(t.err, fmt.Errorf("<%s> has no %s", t.Name, name))
	} else {
		t.err = cmp.Or(t.err, fmt.Errorf("%s=%q in <%s> is not %s", name, value, t.Name, wanted))
	}
}

// index reads an index or id that must be there.
func (t *tag) index(name string) uint32 {
	value := t.Find(name)
	index, ok := parseIndex(value)
	if !ok {
		t.fail(name, value, "a whole number from 0 up")
	}
	return index
}

// optionalIndex returns none for an attribute that is absent or, as some exporters have it, empty or -1.
func (t *tag) optionalIndex(name string) uint32 {
	if value := t.Find(name); len(value) == 0 || string(value) == "-1" {
		return none
	}
	return t.entry(name)
}

// nowhere stands for a whole number that cannot index anything.
const nowhere = none - 1

// entry reads an index into a list. Any whole number will do, since one that is out of range spoils only its triangle.
func (t *tag) entry(name string) uint32 {
	value := t.Find(name)
	if index, ok := parseIndex(value); ok {
		return index
	}
	_, err := strconv.ParseInt(strings.TrimSpace(string(value)), 10, 64)
	if err != nil && !errors.Is(err, strconv.ErrRange) {
		t.fail(name, value, "a whole number")
	}
	return nowhere
}

func (t *tag) indices(name string) []uint32 {
	var list []uint32
	for field := range bytes.FieldsSeq(t.Find(name)) {
		index, ok := parseIndex(field)
		if !ok {
			t.fail(name, t.Find(name), "a list of whole numbers")
		}
		list = append(list, index)
	}
	return list
}

// number gives NaN for one that is not finite as a float32.
func (t *tag) number(name string) float64 {
	value := t.Find(name)
	number, ok := parseNumber(value)
	if !ok {
		t.notFinite = true
		if _, isNumber := scan.ParseFloat(strings.TrimSpace(string(value))); !isNumber {
			t.fail(name, value, "a number")
		}
		return math.NaN()
	}
	return number
}

func (t *tag) numbers(name string) []float64 {
	var list []float64
	for field := range bytes.FieldsSeq(t.Find(name)) {
		number, ok := parseNumber(field)
		if !ok {
			t.fail(name, t.Find(name), "a list of finite numbers")
		}
		list = append(list, number)
	}
	return list
}

// matrix reads a transform, whose 12 numbers are the images of the three axes and of the origin.
func (t *tag) matrix() camtrans.Mat4 {
	m, words := camtrans.Identity(), strings.Fields(string(t.Find("transform")))
	for i, word := range words {
		number, ok := scan.ParseFloat(word)
		if !ok || len(words) != 12 {
			t.fail("transform", t.Find("transform"), "12 numbers")
			break
		}
		m[i%3][i/3] = number
	}
	return m
}

func parseIndex(text []byte) (uint32, bool) {
	var index uint64
	for _, c := range text {
		if c-'0' > 9 || index > math.MaxInt32 {
			spaced, err := strconv.ParseInt(strings.TrimSpace(string(text)), 10, 32)
			return uint32(max(spaced, 0)), err == nil && spaced >= 0
		}
		index = 10*index + uint64(c-'0')
	}
	return uint32(index), len(text) > 0 && index <= math.MaxInt32
}

// parseNumber accepts what fits a float32, with a decimal point or comma.
func parseNumber(text []byte) (float64, bool) {
	number, err := strconv.ParseFloat(string(text), 64)
	ok := err == nil
	if !ok {
		number, ok = scan.ParseFloat(strings.TrimSpace(string(text)))
	}
	return number, ok && math.Abs(number) <= math.MaxFloat32
}

// parseColor reads #RRGGBB or #RRGGBBAA.
func parseColor(text string) (linear [4]float32, ok bool) {
	digits := strings.TrimPrefix(strings.TrimSpace(text), "#")
	if len(digits) == 6 {
		digits += "FF"
	}
	rgba, err := strconv.ParseUint(digits, 16, 32)
	if err != nil || len(digits) != 8 {
		return white, false
	}
	return srgb.Linear(color.NRGBA{uint8(rgba >> 24), uint8(rgba >> 16), uint8(rgba >> 8), uint8(rgba)}), true
}
