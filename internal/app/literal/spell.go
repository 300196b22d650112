package literal

import (
	"strings"
	"unicode"

	"softrender/internal/sys/fault"
)

// Spell returns the text of an error or a warning for the command line, with each setting named by its flag.
func Spell(err error) string { return fault.Spell(err, Flag) }

// SpellAll is Spell for each of a list.
func SpellAll[E error](list []E) []string {
	var texts []string
	for _, err := range list {
		texts = append(texts, Spell(err))
	}
	return texts
}

// otherwiseNamed holds the few settings whose flag does not follow from their name.
var otherwiseNamed = map[fault.Setting]string{"Lights": "--light", "Passes": "--pass", "Samples": "--aa", "Stored": "--camera"}

// Flag returns the flag of a setting: "--ortho-height" for OrthoHeight, "--fov-x" for FovX and "--ao" for AO.
func Flag(setting fault.Setting) string {
	if flag, differs := otherwiseNamed[setting]; differs {
		return flag
	}
	var flag strings.Builder
	flag.WriteString("--")
	letters := []rune(setting)
	for i, letter := range letters {
		if i > 0 && unicode.IsUpper(letter) {
			// After an abbreviation, as in AORadius, a word starts with the last capital.
			endsAbbreviation := unicode.IsUpper(letters[i-1]) && i+1 < len(letters) && unicode.IsLower(letters[i+1])
			if unicode.IsLower(letters[i-1]) || endsAbbreviation {
				flag.WriteByte('-')
			}
		}
		flag.WriteRune(unicode.ToLower(letter))
	}
	return flag.String()
}
