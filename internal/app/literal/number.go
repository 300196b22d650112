// Package literal reads the numbers, vectors, sizes and colours that users type,
// whether in a flag, a scene file or a job line.
package literal

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"

	"softrender/internal/camtrans"
)

// largest keeps the squares and cubes of typed numbers finite.
const largest = 1e30

// Number reads a finite number.
func Number(text string) (float64, error) {
	n, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	switch {
	case err != nil && !errors.Is(err, strconv.ErrRange):
		return 0, fmt.Errorf("%q is not a number", text)
	case math.IsNaN(n) || math.Abs(n) > largest:
		return 0, fmt.Errorf("%q is not a finite number of at most %g", text, largest)
	}
	return n, nil
}

// Share reads a number, or a percentage.
func Share(text string) (float64, error) {
	digits, isPercentage := strings.CutSuffix(text, "%")
	n, err := Number(digits)
	if isPercentage {
		n /= 100
	}
	return n, err
}

// Between reads a number from low to high, both included.
func Between(text string, low, high float64) (float64, error) {
	n, err := Number(text)
	if err == nil && (n < low || n > high) {
		return 0, fmt.Errorf("%g is not from %g to %g", n, low, high)
	}
	return n, err
}

// Integer reads a whole number from low to high, both included.
func Integer(text string, low, high int) (int, error) {
	n, err := Number(text)
	if err != nil || n != math.Trunc(n) || n < float64(low) || n > float64(high) {
		return 0, fmt.Errorf("%q is not a whole number from %d to %d", text, low, high)
	}
	return int(n), nil
}

// IntegerIn returns Integer for one range.
func IntegerIn(low, high int) func(string) (int, error) {
	return func(text string) (int, error) { return Integer(text, low, high) }
}

// List splits text at its commas, or at its blanks if it has no comma.
func List(text string) []string {
	if !strings.Contains(text, ",") {
		return strings.Fields(text)
	}
	items := strings.Split(text, ",")
	for i, item := range items {
		items[i] = strings.TrimSpace(item)
	}
	return items
}

// Numbers reads as many numbers as form, such as "L,R,B,T", has names.
func Numbers(text, form string) ([]float64, error) {
	items := List(strings.Trim(text, "()[] "))
	if want := strings.Count(form, ",") + 1; len(items) != want {
		return nil, fmt.Errorf("%q is not %d numbers in the form %s", text, want, form)
	}
	numbers := make([]float64, len(items))
	for i, item := range items {
		var err error
		if numbers[i], err = Number(item); err != nil {
			return nil, err
		}
	}
	return numbers, nil
}

// Vector reads X,Y,Z.
func Vector(text string) (camtrans.Vec3, error) {
	numbers, err := Numbers(text, "X,Y,Z")
	if err != nil {
		return camtrans.Vec3{}, err
	}
	return camtrans.Vec3(numbers), nil
}

// Direction reads X,Y,Z, which must not be zero, or an axis such as y or -z.
func Direction(text string) (camtrans.Vec3, error) {
	name, negative := strings.CutPrefix(strings.TrimPrefix(strings.ToLower(strings.TrimSpace(text)), "+"), "-")
	if axis := strings.Index("xyz", name); len(name) == 1 && axis >= 0 {
		var v camtrans.Vec3
		if v[axis] = 1; negative {
			v[axis] = -1
		}
		return v, nil
	}
	if len(List(text)) != 3 {
		return camtrans.Vec3{}, fmt.Errorf("%q is neither X,Y,Z nor an axis such as y or -z", text)
	}
	v, err := Vector(text)
	if err == nil && v.Length() == 0 {
		return v, fmt.Errorf("%q has no direction", text)
	}
	return v, err
}

// Size reads WxH, or N for a square, with each side from 1 to longest.
func Size(text string, longest int) (width, height int, err error) {
	sides := List(strings.NewReplacer("x", ",", "X", ",", "×", ",").Replace(text))
	if len(sides) == 1 || len(sides) == 2 {
		if width, err = Integer(sides[0], 1, longest); err == nil {
			height, err = Integer(sides[len(sides)-1], 1, longest)
		}
		if err == nil {
			return width, height, nil
		}
	}
	return 0, 0, fmt.Errorf("%q is not WxH or N, with each side from 1 to %d", text, longest)
}

// Amount reads a count of at least 1, which may end in k, M, G or T, or in KiB, MiB, GiB or TiB.
func Amount(text string) (int64, error) {
	digits := strings.TrimRightFunc(text, func(r rune) bool { return unicode.IsLetter(r) || r == ' ' })
	unit := strings.TrimSuffix(strings.ToLower(strings.TrimSpace(text[len(digits):])), "b")
	factor, known := map[string]float64{
		"": 1, "k": 1e3, "m": 1e6, "g": 1e9, "t": 1e12,
		"ki": 1 << 10, "mi": 1 << 20, "gi": 1 << 30, "ti": 1 << 40,
	}[unit]
	n, err := Number(digits)
	if n *= factor; err != nil || !known || n < 1 || n > 1<<53 {
		return 0, fmt.Errorf("%q is not an amount such as 5000, 200M or 4GiB", text)
	}
	return int64(n), nil
}

// Switch reads true or false, in any of YAML's spellings.
func Switch(text string) (bool, error) {
	switch strings.ToLower(strings.TrimSpace(text)) {
	case "true", "yes", "on", "1":
		return true, nil
	case "false", "no", "off", "0":
		return false, nil
	}
	return false, fmt.Errorf("%q is neither true nor false", text)
}
