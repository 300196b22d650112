package literal

import (
	"encoding/hex"
	"fmt"
	"image/color"
	"strings"
)

// Color reads #rgb, #rgba, #rrggbb, #rrggbbaa, a CSS name or "transparent".
// The # may be left out, since shells and YAML take it for a comment.
func Color(text string) (color.NRGBA, error) {
	name := strings.ToLower(strings.TrimSpace(text))
	if name == "transparent" || name == "none" {
		return color.NRGBA{}, nil
	}
	for entry := range strings.FieldsSeq(namedColors) {
		if known, digits, _ := strings.Cut(entry, "#"); known == name {
			name = digits
			break
		}
	}
	if c, ok := hexColor(strings.TrimPrefix(name, "#")); ok {
		return c, nil
	}
	return color.NRGBA{}, fmt.Errorf("%q is not #rgb, #rrggbb, #rrggbbaa, a CSS colour name or transparent%s",
		text, DidYouMean(name, ColorNames()))
}

// ColorNames lists the names that Color knows.
func ColorNames() []string {
	names := []string{"transparent"}
	for entry := range strings.FieldsSeq(namedColors) {
		names = append(names, entry[:strings.IndexByte(entry, '#')])
	}
	return names
}

func hexColor(digits string) (color.NRGBA, bool) {
	if len(digits) == 3 || len(digits) == 4 {
		doubled := make([]byte, 0, 8)
		for i := range len(digits) {
			doubled = append(doubled, digits[i], digits[i])
		}
		digits = string(doubled)
	}
	if len(digits) == 6 {
		digits += "ff"
	}
	channels, err := hex.DecodeString(digits)
	if err != nil || len(channels) != 4 {
		return color.NRGBA{}, false
	}
	return color.NRGBA{R: channels[0], G: channels[1], B: channels[2], A: channels[3]}, true
}
