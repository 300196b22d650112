package literal

import (
	"fmt"
	"slices"
	"strings"
)

// Key gives the one spelling of a name that may be typed in any letter case, with _ for -.
func Key(name string) string {
	return strings.ReplaceAll(strings.ToLower(strings.TrimSpace(name)), "_", "-")
}

// Choice returns the index of text among the known words.
func Choice(text string, known []string) (int, error) {
	if i := slices.Index(known, Key(text)); i >= 0 {
		return i, nil
	}
	return 0, fmt.Errorf("%q is not one of %s%s", text, strings.Join(known, ", "), DidYouMean(text, known))
}

// DidYouMean returns the end of a message that offers the known word nearest to a mistyped one,
// or nothing when none is near.
func DidYouMean(word string, known []string) string {
	if nearest, ok := Nearest(Key(word), known); ok {
		return fmt.Sprintf("; did you mean %q?", nearest)
	}
	return ""
}

// Either lists two or more words as "a, b or c".
func Either(words []string) string {
	last := len(words) - 1
	return strings.Join(words[:last], ", ") + " or " + words[last]
}
