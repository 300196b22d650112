package transform

import (
	"fmt"
	"math"
	"slices"

	"softrender/internal/camtrans"
)

// Passage leads from one program to another by blending their numbers as they were typed.
type Passage struct {
	// from and to have the same operations in the same order.
	from, to Program
}

// NewPassage pairs the operations of two programs in order. One that only a single program has stands in the other
// with the numbers that change nothing. That fails for those, such as reflect, which always change something.
func NewPassage(from, to Program) (Passage, error) {
	var p Passage
	for len(from)+len(to) > 0 {
		var first, second step
		var err error
		switch {
		case len(from) > 0 && len(to) > 0 && from[0].pairsWith(to[0]):
			first, second, from, to = from[0], to[0], from[1:], to[1:]
		case len(to) == 0 || (len(from) > 0 && goesAlone(from, to)):
			first, from = from[0], from[1:]
			second, err = first.stilled()
		default:
			second, to = to[0], to[1:]
			first, err = second.stilled()
		}
		if err != nil {
			return p, err
		}
		p.from, p.to = append(p.from, first), append(p.to, second)
	}
	return p, nil
}

// goesAlone decides, where the first operations differ, whether it is that of from which has no partner.
func goesAlone(from, to Program) bool {
	const reach = 16 // keeps the pairing linear in the programs' length
	comesLater := func(s step, in Program) bool { return slices.ContainsFunc(in[:min(len(in), reach)], s.pairsWith) }
	return !comesLater(from[0], to) || (len(from) > len(to) && comesLater(to[0], from))
}

func (s step) pairsWith(other step) bool {
	return s.op == other.op && s.kind == other.kind && (!s.op.onAxis || slices.Equal(s.numbers[:3], other.numbers[:3]))
}

// stilled returns the step with the numbers that make it change nothing.
func (s step) stilled() (step, error) {
	if s.op.still == nil {
		return s, fmt.Errorf("%s has nothing to blend with; write it in both keyframes, or in the object's transform",
			s.place)
	}
	s.numbers = slices.Concat(s.numbers[:len(s.numbers)-len(s.op.still)], s.op.still)
	return s, nil
}

// At returns the program a share of the way along.
func (p Passage) At(share float64) Program {
	blended := slices.Clone(p.from)
	for i, end := range p.to {
		s := &blended[i]
		s.numbers = slices.Clone(s.numbers)
		for j, number := range end.numbers {
			if number != s.numbers[j] {
				s.numbers[j] = camtrans.Lerp(s.numbers[j], number, share)
			}
		}
		if s.pivot != nil || end.pivot != nil {
			s.pivot = new(s.center().Lerp(end.center(), share))
		}
	}
	return blended
}

func (s step) center() camtrans.Vec3 {
	if s.pivot == nil {
		return camtrans.Vec3{}
	}
	return *s.pivot
}

// WidestTurn is the most degrees by which the angle of a rotate changes from one program to the other.
func WidestTurn(from, to Program) (degrees float64) {
	isOther := func(s step) bool { return s.op.name != "rotate" }
	// Every rotate can stand still, so this cannot fail.
	p, _ := NewPassage(slices.DeleteFunc(slices.Clone(from), isOther), slices.DeleteFunc(slices.Clone(to), isOther))
	for i, end := range p.to {
		degrees = max(degrees, math.Abs(end.numbers[3]-p.from[i].numbers[3]))
	}
	return degrees
}
