// Package transform reads the language of --transform and turns it into a model matrix.
package transform

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"softrender/internal/app/literal"
	"softrender/internal/camtrans"
)

// Program is a list of operations that act in the order written. The empty one changes nothing.
type Program []step

// Bounds gives the model's exact bounds under a matrix, as mesh.Model.Bounds does.
type Bounds func(camtrans.Mat4) camtrans.Box

// step is one operation as the user wrote it.
type step struct {
	// place names the step in messages.
	place string
	kind  stepKind
	op    *operation
	// numbers are the operation's own, and pivot the point after about, if there is one.
	numbers []float64
	pivot   *camtrans.Vec3
}

func (s step) matrix() camtrans.Mat4 {
	m := s.op.build(s.numbers)
	if s.pivot != nil {
		return m.About(*s.pivot)
	}
	return m
}

type stepKind uint8

const (
	fixed       stepKind = iota // apply matrix
	aboutCenter                 // apply matrix round the centre of the bounds so far
	normalize
	invert
)

// Parse reads operations separated by semicolons or line ends. Several texts follow one another.
// An error names the operation and the word at fault, and shows the operation's form.
func Parse(texts ...string) (Program, error) {
	var program Program
	for _, text := range texts {
		for _, words := range split(text) {
			s, err := parseStep(words)
			s.place = fmt.Sprintf("operation %d, %s", len(program)+1, quote(strings.Join(words, " ")))
			if err != nil {
				return nil, fmt.Errorf("%s: %w", s.place, err)
			}
			program = append(program, s)
		}
	}
	return program, nil
}

func parseStep(words []string) (step, error) {
	for i := range operations() {
		if op := &operations()[i]; strings.EqualFold(op.name, words[0]) {
			s, err := op.parse(words[1:])
			if err != nil {
				return s, fmt.Errorf("%w; the form is '%s'", err, op.form())
			}
			return s, nil
		}
	}
	names := Names()
	if name, ok := literal.Nearest(words[0], names); ok {
		form := operations()[slices.Index(names, name)].form()
		return step{}, fmt.Errorf("unknown operation %s; did you mean '%s'?", quote(words[0]), form)
	}
	return step{}, fmt.Errorf("unknown operation %s; the operations are %s", quote(words[0]), strings.Join(names, ", "))
}

// Matrix multiplies the operations out. It calls bounds only for `normalize`, `about center` and
// projective matrices; a nil bounds stands for having no model.
func (p Program) Matrix(bounds Bounds) (camtrans.Mat4, error) {
	// Rounding can hide that a product is singular, so its factors are watched instead.
	m, flattened := camtrans.Identity(), ""
	for _, s := range p {
		var err error
		switch s.kind {
		case invert:
			m, err = inverse(m, flattened)
		default:
			var factor camtrans.Mat4
			factor, err = s.factor(m, bounds)
			if _, regular := factor.Inverse(); !regular && flattened == "" {
				flattened = s.place
			}
			m = factor.Mul(m)
		}
		if err == nil && !m.IsFinite() {
			err = errors.New("the numbers grow too large")
		}
		if err != nil {
			return camtrans.Mat4{}, fmt.Errorf("%s: %w", s.place, err)
		}
		m = withPositiveW(m, bounds)
	}
	return m, nil
}

// withPositiveW returns -m, which moves every point just as m does, where m would give the
// whole model a negative w and so leave nothing to draw.
func withPositiveW(m camtrans.Mat4, bounds Bounds) camtrans.Mat4 {
	if m.IsAffine() || bounds == nil || !bounds(m).IsEmpty() {
		return m
	}
	negated := camtrans.Mat4{m[0].Scale(-1), m[1].Scale(-1), m[2].Scale(-1), m[3].Scale(-1)}
	if bounds(negated).IsEmpty() {
		return m
	}
	return negated
}

func inverse(m camtrans.Mat4, flattened string) (camtrans.Mat4, error) {
	if flattened != "" {
		return m, fmt.Errorf("there is no inverse, because %s is singular", flattened)
	}
	inverted, ok := m.Inverse()
	if !ok {
		return m, errors.New("there is no inverse, because the matrix so far is singular")
	}
	return inverted, nil
}

// factor returns the step's own matrix, given the product of the steps before it.
func (s step) factor(before camtrans.Mat4, bounds Bounds) (camtrans.Mat4, error) {
	if s.kind == fixed {
		return s.matrix(), nil
	}
	if bounds == nil {
		return camtrans.Mat4{}, errors.New("it needs the bounds of a model, and there is no model")
	}
	box := bounds(before)
	if box.IsEmpty() {
		return camtrans.Mat4{}, errors.New("it needs the bounds of the model, which has nothing to draw")
	}
	if s.kind == aboutCenter {
		return s.matrix().About(box.Center()), nil
	}
	size, factor := box.Size(), 1.0
	if longest := max(size[0], size[1], size[2]); longest > 0 {
		factor = 1 / longest
	}
	return camtrans.Scaling(camtrans.Vec3{factor, factor, factor}).Mul(camtrans.Translation(box.Center().Negated())), nil
}

// quote makes a user's text safe and short enough for a message.
func quote(text string) string {
	const longest = 80
	if runes := []rune(text); len(runes) > longest {
		text = string(runes[:longest]) + "..."
	}
	return strconv.Quote(text)
}
