//go:build amd64 && !purego

package obj

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"softrender/internal/camtrans"
	"softrender/internal/mesh/format/scan"
	"softrender/internal/sys/simd"
)

// margin keeps the lines beside it far enough from the ends of a text to be read in batches.
var margin = "#" + strings.Repeat("-", lookAhead) + "\n"

// outcome spells all that parsing a text gives, so that even the sign of a zero counts.
func outcome(text string, batches bool) string {
	defer func(was bool) { simd.AVX2 = was }(simd.AVX2)
	simd.AVX2 = simd.AVX2 && batches
	p, c := &parser{origin: camtrans.Vec3{0, 0, 1}}, scan.NewCursor([]byte(text))
	err := p.parse(c)
	c.Data = nil
	return fmt.Sprint(p.piece, *c, err)
}

func checkBatches(t *testing.T, text string) {
	t.Helper()
	if got, want := outcome(text, true), outcome(text, false); got != want {
		t.Fatalf("%.2000q\n got %.2000s\nwant %.2000s", text, got, want)
	}
}

// writer makes random lines in all the forms that batches take, and in some just beyond them.
type writer struct{ *rand.Rand }

func (w writer) oneOf(choices ...string) string { return choices[w.IntN(len(choices))] }

func (w writer) digits(least, most int) string {
	return fmt.Sprintf("%019d", w.Uint64N(1e19))[19-least-w.IntN(most-least+1):]
}

func (w writer) number() string {
	return w.oneOf("", "-") + w.oneOf("0", w.digits(1, 3), w.digits(1, 10)) + w.oneOf("", "."+w.digits(0, 7), "."+w.digits(0, 16)) +
		w.oneOf("", "", "", w.oneOf("e-", "E-0", "e-1", "e-2", "e+0", "E+00")+w.digits(1, 2))
}

func (w writer) corner() string {
	index := func() string {
		return w.oneOf("", "", "", "-") + w.oneOf("7"+w.digits(0, 6), "1"+w.digits(0, 7), w.digits(1, 9))
	}
	return index() + w.oneOf("", "/", "/"+index(), "//"+index(), "/"+index()+"/"+index())
}

func (w writer) line(keyword string) string {
	word := w.number
	if keyword == "f" {
		word = w.corner
	}
	line := keyword
	for range 3 + w.IntN(2)*w.IntN(6) {
		line += w.oneOf(" ", " ", " ", "  ") + word()
	}
	return line + w.oneOf("\n", "\r\n", " \n", " \r\n")
}

// spoil gives most lines a flaw: a character more, less or changed, or an early end.
func (w writer) spoil(line string) string {
	at, flaws := w.IntN(len(line)), strings.Split("- + . , / : e 0 # \\ \t \r \n \xb1", " ")
	return line[:at] + w.oneOf("", " ", w.oneOf(flaws...), w.oneOf(flaws...)) + line[at+w.IntN(2):]
}

func TestBatchesEqualTheGeneralParser(t *testing.T) {
	w := writer{rand.New(rand.NewPCG(1, 2))}
	for range 30_000 {
		keyword := w.oneOf("v", "vn", "vt", "f", "f")
		checkBatches(t, margin+w.spoil(w.line(keyword))+w.line(keyword)+margin)
	}
	var long strings.Builder
	for range 100 {
		keyword := w.oneOf("v", "vn", "vt", "f")
		long.WriteString(strings.Repeat(w.line(keyword), w.IntN(400)) + w.line(keyword))
	}
	checkBatches(t, long.String())
	for _, keyword := range []string{"v", "vt", "f"} {
		for _, count := range []int{2, 3, batchSize - 1, batchSize + 19, batchRoom + 1} {
			line := keyword + strings.Repeat(" 1", count)
			checkBatches(t, margin+strings.Repeat(line+"\n", 1+3*batchSize/count)+line)
		}
	}
}

// checkNumbers looks at a batch's own numbers, because a float32 would hide most errors in their last digits.
func checkNumbers(t *testing.T, p *parser, line string) {
	t.Helper()
	c := scan.NewCursor([]byte(margin + line + margin))
	if c.NextLine(); p.readVertices(c) > 0 {
		want := make([]float64, p.vertices.lines[0].count)
		scan.NewCursor([]byte(line[1:])).Floats(want)
		if got := p.vertices.numbers[:len(want)]; fmt.Sprint(got) != fmt.Sprint(want) {
			t.Fatalf("%q gave %v, not %v", line, got, want)
		}
	}
}

func TestBatchesHoldExactNumbers(t *testing.T) {
	if !simd.AVX2 {
		t.Skip("there are no batches without AVX2")
	}
	w, p := writer{rand.New(rand.NewPCG(3, 4))}, new(parser)
	for range 20_000 {
		checkNumbers(t, p, w.line("v"))
	}
}

func TestOrdinaryLinesAreReadInBatches(t *testing.T) {
	if !simd.AVX2 {
		t.Skip("there are no batches without AVX2")
	}
	for _, line := range []string{
		"v -0.200320 0.169746 12.057377\n", "v  1 -.5 3. \r\n", "vn 1.5e-03 -2.25E+001 1e-05\n", "vt 0.25 0.5\n",
		"v -0.12345678 -0.12345678 -0.12345678 0.12345678 0.12345678 0.12345678901234\n",
		"f 1 2 3\n", "f 1/2 3/4 5/6 7/8 \r\n", "f 1//2 3//4 5//6\n", "f -3/-3/-3 -2/-2/-2 -1/-1/-1\n",
		"f" + strings.Repeat(" 12345678/12345678/12345678", 5) + "\n", "v 1 2 -1.23456789012345e-001\n",
	} {
		// The spaces move each word to every place in the assembly's window.
		for spaces := range 64 {
			line := strings.Replace(line, " ", strings.Repeat(" ", 1+spaces), 1)
			c := scan.NewCursor([]byte(margin + line + line + margin))
			if c.NextLine(); !new(parser).readBatch(c) || c.Line != 3 {
				t.Fatalf("%q was left to the general parser", line)
			}
			checkBatches(t, margin+line+margin)
		}
	}
}

func FuzzBatches(f *testing.F) {
	w := writer{rand.New(rand.NewPCG(5, 6))}
	for range 10 {
		f.Add(w.line("v") + w.line("vt") + w.line("vn") + w.line("f") + w.line("f"))
	}
	f.Fuzz(func(t *testing.T, text string) {
		checkBatches(t, text)
		checkBatches(t, margin+text+margin)
	})
}
