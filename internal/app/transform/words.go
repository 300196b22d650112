package transform

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"softrender/internal/camtrans"
)

// split cuts text into operations, and those into words. Blanks round a comma or an equals sign
// do not end a word, and a line end there does not end the operation.
func split(text string) [][]string {
	var steps [][]string
	for part := range strings.SplitSeq(text, ";") {
		for line := range strings.Lines(closeUp(part)) {
			if words := strings.Fields(line); len(words) > 0 {
				steps = append(steps, words)
			}
		}
	}
	return steps
}

// closeUp removes the blanks on both sides of every comma and equals sign.
func closeUp(text string) string {
	var closed strings.Builder
	for {
		i := strings.IndexAny(text, ",=")
		if i < 0 {
			return closed.String() + text
		}
		closed.WriteString(strings.TrimRightFunc(text[:i], unicode.IsSpace))
		closed.WriteByte(text[i])
		text = strings.TrimLeftFunc(text[i+1:], unicode.IsSpace)
	}
}

// arguments hands out an operation's words in order. After the first mistake it hands out
// harmless values, so that an operation reads straight through and is checked once.
type arguments struct {
	words []string
	err   error
}

func (a *arguments) failf(format string, args ...any) {
	if a.err == nil {
		a.err = fmt.Errorf(format, args...)
	}
}

func (a *arguments) next(what string) string {
	if len(a.words) == 0 {
		a.failf("%s is missing", what)
		return ""
	}
	word := a.words[0]
	a.words = a.words[1:]
	return word
}

// take consumes the next word if it is one of the keywords.
func (a *arguments) take(keywords ...string) bool {
	if len(a.words) == 0 || !slices.Contains(keywords, strings.ToLower(a.words[0])) {
		return false
	}
	a.words = a.words[1:]
	return true
}

// numbers reads one word as a list that has one of the given lengths.
func (a *arguments) numbers(what string, lengths ...int) []float64 {
	return a.list(a.next(what), what, lengths...)
}

func (a *arguments) list(word, what string, lengths ...int) []float64 {
	var values []float64
	for field := range strings.SplitSeq(word, ",") {
		value, err := strconv.ParseFloat(field, 64)
		if err != nil || !camtrans.Finite(value) {
			a.failf("%s is not a finite number", quote(field))
		}
		values = append(values, value)
	}
	if !slices.Contains(lengths, len(values)) {
		a.failf("%s takes %s, but %s has %d", what, countInWords(lengths), quote(word), len(values))
	}
	if a.err != nil {
		return make([]float64, lengths[0])
	}
	return values
}

func countInWords(lengths []int) string {
	if slices.Equal(lengths, []int{1}) {
		return "one number"
	}
	counts := make([]string, len(lengths))
	for i, n := range lengths {
		counts[i] = strconv.Itoa(n)
	}
	return strings.Join(counts, " or ") + " numbers joined by commas"
}

func (a *arguments) number(what string) float64 { return a.numbers(what, 1)[0] }

func (a *arguments) vector(what string) camtrans.Vec3 { return camtrans.Vec3(a.numbers(what, 3)) }

func (a *arguments) axis() camtrans.Vec3 {
	for i, name := range []string{"x", "y", "z"} {
		var axis camtrans.Vec3
		axis[i] = 1
		if a.take(name, "+"+name) {
			return axis
		}
		if a.take("-" + name) {
			return axis.Negated()
		}
	}
	if len(a.words) > 0 && !strings.Contains(a.words[0], ",") {
		a.failf("%s is not an axis, which is x, y, z or X,Y,Z", quote(a.words[0]))
	}
	axis := a.vector("the axis")
	if axis == (camtrans.Vec3{}) {
		a.failf("the axis is zero, so it has no direction")
	}
	return axis
}
