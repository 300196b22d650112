package scan

import (
	"bytes"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"softrender/internal/mesh/format/readertest"
	"softrender/internal/mesh/format/source"
	"softrender/internal/sys/parallel"
)

func TestFloatSpellings(t *testing.T) {
	nan := math.NaN()
	for text, want := range map[string]float64{
		"1": 1, "-2.5": -2.5, "+1.": 1, ".5": 0.5, "-.5": -0.5, "1E+03": 1000, "1e3": 1000, "2.5e-001": 0.25, "1.e-2": 0.01,
		"1,5": 1.5, "-1,25e+01": -12.5, "1.5,": 1.5, "\t 7": 7, "3# note": 3, "3.#inside": 3, "\\\n 4": 4, "5\\\n6": 5,
		"123456789.5": 123456789.5, "0.0000000000000000000000000001": 1e-28, "1e999": math.Inf(1), "-inf": math.Inf(-1),
		"nan": nan, "-nan": nan, "NaN": nan, "-nan(ind)": nan, "-1.#IND00": nan, "1.#QNAN0": nan, "1,#INF": nan,
	} {
		c := NewCursor([]byte(text))
		if got, ok := c.Float(); !ok || (got != want && !(math.IsNaN(got) && math.IsNaN(want))) {
			t.Errorf("%q gave %v, %v; want %v", text, got, ok, want)
		}
	}
	for _, text := range []string{"", "-", ".", "x", "1x", "1e", "1e+", "1.2.3", "1,234.5", "1,2,3", "0x10", "1_0", "--1", "#1"} {
		c := NewCursor([]byte(text))
		if got, ok := c.Float(); ok || c.At != 0 {
			t.Errorf("%q gave %v and moved to %d", text, got, c.At)
		}
	}
}

func TestFloatAgreesWithStrconv(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 50_000 {
		x := random.NormFloat64() * math.Pow10(random.IntN(20)-10)
		checkFloat(t, strconv.FormatFloat(x, "feE"[random.IntN(3)], random.IntN(22)-1, 64))
	}
}

func checkFloat(t *testing.T, text string) {
	t.Helper()
	got, ok := NewCursor([]byte(text)).Float()
	want, err := strconv.ParseFloat(text, 64)
	if err != nil || strings.ContainsAny(text, "xX_") || math.IsNaN(want) {
		return
	}
	exact := len(text) <= 15
	if !ok || (got != want && (exact || math.Abs(got-want) > 4e-16*math.Abs(want))) {
		t.Fatalf("%q gave %v, %v; want %v", text, got, ok, want)
	}
}

func FuzzFloat(f *testing.F) {
	for _, seed := range []string{"1", "-0.123456789012e-05", "12345678.9", "-1.#IND00", "\\\n"} {
		f.Add(seed)
	}
	f.Fuzz(checkFloat)
}

func TestInt(t *testing.T) {
	for text, want := range map[string]int64{"0": 0, "+7 x": 7, "-12": -12, "12345678": 12345678, "4294967297": 4294967297} {
		if got, ok := NewCursor([]byte(text)).Int(); !ok || got != want {
			t.Errorf("%q gave %d, %v", text, got, ok)
		}
	}
	if got, _ := NewCursor([]byte("18446744073709551617")).Int(); got < 1e17 {
		t.Errorf("2^64+1 wrapped round to %d", got)
	}
	for _, text := range []string{"", "-", "1.5", "1/2", "\xff1"} {
		if got, ok := NewCursor([]byte(text)).Int(); ok {
			t.Errorf("%q gave %d", text, got)
		}
	}
}

func TestRest(t *testing.T) {
	for text, want := range map[string]string{
		"  a  b #1 \r\nc": "a  b #1", "a \\\n b\nc": "a b", "C:\\maps\\\nc": "C:\\maps\\", "a # see \\\nc": "a # see \\", "a \\": "a", "#f00": "#f00",
	} {
		if got := NewCursor([]byte(text)).Rest(); string(got) != want {
			t.Errorf("%q gave %q, want %q", text, got, want)
		}
	}
}

// statements lists each statement's line and words.
func statements(c *Cursor) (lines []int, words []string) {
	for ; c.NextRow(); c.NextLine() {
		lines = append(lines, c.Line)
		var statement []byte
		for c.MoreWords() {
			statement = append(append(statement, c.Word()...), ' ')
		}
		words = append(words, string(statement))
	}
	return lines, words
}

func newText(data []byte) *Text {
	l := source.NewLoader(source.Options{Team: parallel.NewTeam(context.Background(), 3)})
	return NewText(l, source.FromBytes("text", data), 0, 0)
}

func TestChunksReadAsTheWholeDoes(t *testing.T) {
	const awkward = "a 1\r\nb \\  \r\n 2 \\\n\nc\r\rd\\\r3\n# e \\\nf\n"
	long := "g" + strings.Repeat(" word \\\n", chunkSize/3) + " end\n"
	for shift := range len(awkward) + 1 {
		// Each byte of the awkward lines has its turn at the edge of a window.
		data := []byte(strings.Repeat("x", chunkSize-shift-1) + "\n" + awkward + "last")
		if shift%16 == 0 {
			data = slices.Concat(data, []byte("\n"+long+awkward))
		}
		text := newText(data)
		lines, words := make([][]int, text.Chunks()), make([][]string, text.Chunks())
		if err := text.Each(func(_, i int, c *Cursor) error { lines[i], words[i] = statements(c); return nil }); err != nil {
			t.Fatal(err)
		}
		for i := range lines {
			for k := range lines[i] {
				lines[i][k] += text.FirstLines()[i]
			}
		}
		wantLines, wantWords := statements(NewCursor(data))
		if !slices.Equal(slices.Concat(lines...), wantLines) || !slices.Equal(slices.Concat(words...), wantWords) {
			t.Errorf("shift %d: lines %v, want %v", shift, lines, wantLines)
		}
	}
}

func TestFirstFaultAndWarningsKeepFileOrder(t *testing.T) {
	filler := bytes.Repeat([]byte("fine fine fine\n"), 20_000)
	parse := func(_, _ int, c *Cursor) error {
		for ; c.NextRow(); c.NextLine() {
			switch word := string(c.Word()); word {
			case "bad":
				return errors.New(word)
			case "odd", "odder":
				c.Warn("%s", word)
			}
		}
		return nil
	}
	err := newText(slices.Concat(filler, []byte("bad\n"), filler, []byte("bad\n"))).Each(parse)
	if err == nil || err.Error() != "text:20000: bad" {
		t.Errorf("got %v", err)
	}
	text := newText(slices.Concat(filler, []byte("odd\n"), filler, []byte("odder\nodder\n")))
	if err := text.Each(parse); err != nil {
		t.Fatal(err)
	}
	text.Report()
	if got := readertest.Warnings(text.loader); !slices.Equal(got, []string{"text:20000: odd (and 2 more like it)"}) {
		t.Errorf("got %q", got)
	}
}
