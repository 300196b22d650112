package golden

import (
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
)

// wants says whether the named golden is to be checked.
func (s Suite) wants(name string) bool {
	return len(s.Only) == 0 ||
		slices.ContainsFunc(s.Only, func(pattern string) bool { return s.matches(pattern, name) })
}

// matches takes a glob, or a golden's name with or without its extension, or the path of its file.
func (s Suite) matches(pattern, name string) bool {
	if typed, inside := s.nameOf(pattern); inside && typed == name {
		return true
	}
	pattern = filepath.ToSlash(pattern)
	matched, _ := doublestar.Match(pattern, name) // a faulty glob may still be a name
	return matched || pattern == name || pattern == strings.TrimSuffix(name, path.Ext(name))
}
