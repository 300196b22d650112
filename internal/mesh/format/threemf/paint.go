package threemf

import (
	"strconv"

	"softrender/internal/mesh"
)

// paint is what a slicer's brush left on a triangle: one filament, or smaller painted triangles.
type paint struct {
	// filament counts from 1; 0 is unpainted.
	filament int
	// pieces has one more entry than there are sides cut in half. The pattern of cuts starts
	// at the corner numbered turn.
	pieces []paint
	turn   int
}

// Paint beyond these many levels or digits on one triangle is left out.
const (
	deepestPaint = 32
	longestPaint = 1 << 20
)

// paintCode is a tree of paint as hexadecimal digits, which are read from the last to the first.
type paintCode string

// digit returns 0, which is an unpainted triangle, for what is missing or no digit.
func (c *paintCode) digit() int {
	if *c == "" {
		return 0
	}
	last := len(*c) - 1
	value, _ := strconv.ParseUint(string((*c)[last:]), 16, 4)
	*c = (*c)[:last]
	return int(value)
}

// read takes a digit whose low two bits count the cuts, and whose high two are the turn or,
// without cuts, the filament. Filaments from 3 up go on in further digits.
func (c *paintCode) read(depth int) paint {
	digit := c.digit()
	cuts, high := digit&3, digit>>2
	if cuts == 0 || depth == deepestPaint {
		for more := high == 3; more; more = digit == 15 {
			digit = c.digit()
			high += digit
		}
		return paint{filament: high}
	}
	p := paint{pieces: make([]paint, cuts+1), turn: high}
	for i := cuts; i >= 0; i-- {
		p.pieces[i] = c.read(depth + 1)
	}
	return p
}

// at returns the filament at a point of the triangle.
func (p *paint) at(w weights) int {
	for p.pieces != nil {
		var piece int
		piece, w = locate(len(p.pieces), w[p.turn%3], w[(p.turn+1)%3], w[(p.turn+2)%3])
		p = &p.pieces[piece]
	}
	return p.filament
}

// locate finds a point of triangle ABC in one of its pieces. With ab the middle of AB, they are:
//
//	two:   A B bc,   bc C A
//	three: A ab ca,  ab B ca,  B C ca
//	four:  A ab ca,  ab B bc,  bc C ca,  ab bc ca
func locate(pieces int, a, b, c float64) (int, weights) {
	a2, b2, c2 := float64(a+a), float64(b+b), float64(c+c)
	switch {
	case pieces == 2 && b >= c:
		return 0, weights{a, b - c, c2}
	case pieces == 2:
		return 1, weights{b2, c - b, a}
	case a2 >= 1:
		return 0, weights{a2 - 1, b2, c2}
	case pieces == 3 && a >= c:
		return 1, weights{a2 - c2, b - a + c, c2}
	case pieces == 3:
		return 2, weights{b, c - a, a2}
	case b2 >= 1:
		return 1, weights{a2, b2 - 1, c2}
	case c2 >= 1:
		return 2, weights{b2, c2 - 1, a2}
	}
	return 3, weights{1 - c2, 1 - a2, 1 - b2}
}

// painted gives the current triangle the filament at its centre, or a patch if it can show more.
func (d *dresser) painted(s setting) look {
	code := paintCode(d.object.paints[d.triangle])
	p := code.read(0)
	materialAt := func(w weights) *mesh.Material { return d.project.materialOf(setting{filament: p.at(w)}.over(s)) }
	if p.pieces != nil {
		if l, ok := d.patch("paint", func(w weights) [4]float32 {
			if m := materialAt(w); m != nil {
				return m.BaseColor
			}
			return white
		}); ok {
			return l
		}
	}
	return look{material: materialAt(weights{1.0 / 3, 1.0 / 3, 1.0 / 3})}
}
