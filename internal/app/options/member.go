package options

import (
	slashed "path"
	"strings"
	"unicode"
)

func memberOption() *Option {
	return &Option{
		Name: "member", Form: "NAME", Otherwise: "its only model",
		Help: "the model to draw from a zip archive: its path there, or the end of that",
		apply: field(func(name string) (string, error) { return name, nil },
			func(s *Settings) *string { return &s.Member }),
	}
}

// MemberLabel is what a member of an archive adds to {name}: its own name, without folders and extension.
func MemberLabel(member string) string {
	return SafeName(InputFields(slashed.Base(strings.ReplaceAll(member, `\`, "/")), ".").Name)
}

// SafeName makes a name from an archive fit to be part of a file's name on any system. Of a long one it keeps the end.
func SafeName(name string) string {
	const longest = 100
	return strings.Map(func(r rune) rune {
		if unicode.In(r, unicode.Cc, unicode.Bidi_Control) || strings.ContainsRune(`/\:*?"<>|`, r) {
			return '-'
		}
		return r
	}, strings.ToValidUTF8(name[max(len(name)-longest, 0):], ""))
}
