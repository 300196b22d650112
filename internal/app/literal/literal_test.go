package literal

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"
)

// outcome is a parsed value as text, or the error's.
func outcome[T any](parse func(string) (T, error)) func(string) string {
	return func(text string) string {
		value, err := parse(text)
		if err != nil {
			return "error: " + err.Error()
		}
		return fmt.Sprint(value)
	}
}

func TestParsers(t *testing.T) {
	size := func(text string) ([2]int, error) {
		width, height, err := Size(text, 100)
		return [2]int{width, height}, err
	}
	view := func(text string) (int, error) { return Choice(text, []string{"front", "top-left"}) }
	for name, test := range map[string]struct {
		parse func(string) string
		// cases give the value, or for "error" a part of the message after it.
		cases map[string]string
	}{
		"number": {outcome(Number), map[string]string{
			"+1.": "1", ".5": "0.5", "1E+03": "1000", "-2": "-2",
			"": "error not a number", "1,5": "error not a number", "nan": "error finite", "-inf": "error finite", "1e999": "error finite",
		}},
		"vector": {outcome(Vector), map[string]string{
			"1,2,3": "[1 2 3]", "1, 2, 3": "[1 2 3]", "1 2 3": "[1 2 3]", "(1,2,3)": "[1 2 3]",
			"1,2": "error X,Y,Z", "1,2,3,4": "error X,Y,Z", "1,,3": "error not a number",
		}},
		"direction": {outcome(Direction), map[string]string{
			"x": "[1 0 0]", "-Y": "[0 -1 0]", "+z": "[0 0 1]", "0,2,0": "[0 2 0]",
			"xy": "error axis", "": "error axis", "0,0,0": "error no direction",
		}},
		"size": {outcome(size), map[string]string{
			"64": "[64 64]", "64x32": "[64 32]", "64 X 32": "[64 32]", "64,32": "[64 32]",
			"0": "error WxH", "101": "error 100", "64x": "error WxH", "1x2x3": "error WxH", "1.5": "error WxH", "": "error WxH",
		}},
		"amount": {outcome(Amount), map[string]string{
			"12": "12", "2k": "2000", "1.5M": "1500000", "1 GiB": "1073741824", "1e3": "1000", "3MB": "3000000",
			"0": "error amount", "-1": "error amount", "5 apples": "error amount", "1e30": "error amount",
		}},
		"color": {outcome(Color), map[string]string{
			"#f80": "{255 136 0 255}", "#F808": "{255 136 0 136}", "102030": "{16 32 48 255}", "#10203040": "{16 32 48 64}",
			"Teal": "{0 128 128 255}", "rebeccapurple": "{102 51 153 255}", "transparent": "{0 0 0 0}",
			"#12345": "error #rrggbb", "whte": `error did you mean "white"`, "": "error #rrggbb",
		}},
		"switch": {outcome(Switch), map[string]string{"True": "true", "off": "false", "2": "error neither"}},
		"choice": {outcome(view), map[string]string{"TOP_LEFT": "1", "frnt": `error did you mean "front"`}},
	} {
		for text, want := range test.cases {
			got := test.parse(text)
			part, fails := strings.CutPrefix(want, "error ")
			if fails != strings.HasPrefix(got, "error: ") || !strings.Contains(got, part) || (!fails && got != want) {
				t.Errorf("%s %q: got %s, want %s", name, text, got, want)
			}
		}
	}
}

func TestSpellWritesDecodedValuesAsFlags(t *testing.T) {
	for text, want := range map[string]string{
		`256`: "256", `true`: "true", `"top"`: "top", `[1, 0.5, -2]`: "1,0.5,-2",
		`{"point": [0, 3, 0], "color": "red"}`: "color=red point=0,3,0",
	} {
		var decoded any
		if err := json.Unmarshal([]byte(text), &decoded); err != nil {
			t.Fatal(err)
		}
		if got, err := AsTyped(decoded); got != want || err != nil {
			t.Errorf("%s: got %q, %v; want %q", text, got, err, want)
		}
	}
	if _, err := AsTyped([]any{1.0, nil}); err == nil {
		t.Error("a null in a list was accepted")
	}
}
