//go:build amd64 && !purego

package obj

import (
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"softrender/internal/mesh/format/scan"
	"softrender/internal/sys/simd"
)

var patterned = []string{
	"v -0.200320 0.169746 12.057377\n", "v  1.5 -2.5 3.25 1.0 \r\n", "vn 0.1946 0.9726 -0.1269\n", "vt 0.25 0.5\n",
	"f 1 2 3\n", "f 1/2 3/4 5/6 7/8 \r\n", "f 1//2 3//4 5//6\n", "f 1/2/3  4/5/6 7/8/9 10/11/12\n", "f 1/ 2//3 4/5\n",
}

// taught returns a text after which the parser has learnt what it can from a line.
func taught(line string) string { return margin + strings.Repeat(line, 32) + "#\n" }

func TestPatternsEqualTheGeneralParser(t *testing.T) {
	w, digits := writer{rand.New(rand.NewPCG(7, 8))}, regexp.MustCompile("[0-9]+")
	for round := range 8000 {
		line := patterned[round%len(patterned)]
		if round%3 == 0 {
			line = w.spoil(line)
		}
		alike := func() string {
			most := 1 + w.IntN(9)
			return digits.ReplaceAllStringFunc(line, func(string) string { return w.digits(1, most) })
		}
		checkBatches(t, taught(line)+alike()+w.spoil(alike())+margin)
	}
	// These lines must leave no pattern.
	checkBatches(t, taught("v 1. 2. 3.\n")+"v -. 2. 3.\n"+margin)
	checkBatches(t, taught("f 1 2 3 4 5\n")+"f 1 2 3 4 5\n"+margin)
}

func TestPatternsHoldExactNumbers(t *testing.T) {
	if !simd.AVX512 {
		t.Skip("there are no patterns without AVX-512")
	}
	w, p := writer{rand.New(rand.NewPCG(9, 10))}, new(parser)
	p.vertexPattern.learn([]byte(patterned[0]))
	number := func() string { return w.oneOf(" ", " -") + w.digits(1, 9) + "." + w.digits(1, 9) }
	for range 20_000 {
		checkNumbers(t, p, "v"+number()+number()+number()+"\n")
	}
}

func TestLinesFitTheirOwnPatterns(t *testing.T) {
	if !simd.AVX512 {
		t.Skip("there are no patterns without AVX-512")
	}
	for _, line := range patterned {
		p, c := new(parser), scan.NewCursor([]byte(taught(line)+line+line+margin))
		if err := p.parse(c); err != nil {
			t.Fatal(err)
		}
		fits := 0
		if at, last := len(taught(line)), c.End-lookAhead; p.facePattern.used != 0 {
			_, fits = matchFaces(&p.faces, &p.facePattern, &c.Data[0], at, last)
		} else if p.vertexPattern.used != 0 {
			_, fits = matchVertices(&p.vertices, &p.vertexPattern, &c.Data[0], at, last)
		}
		if fits != 2 {
			t.Errorf("%q: %d lines fit", line, fits)
		}
	}
}

func FuzzPatterns(f *testing.F) {
	for _, line := range patterned {
		f.Add(line, line)
	}
	f.Fuzz(func(t *testing.T, line, text string) { checkBatches(t, taught(line)+text+margin) })
}
