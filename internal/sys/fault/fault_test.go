package fault

import (
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"testing"
)

func TestSpellingReachesEverySettingAndNothingElse(t *testing.T) {
	limit := Errorf(ErrLimit, "too large; raise %s", Setting("MaxBytes"))
	err := fmt.Errorf("MaxBytes.obj: %w", Errorf(nil, "%w, and %v", fs.ErrNotExist, limit))
	got := Spell(err, func(s Setting) string { return "--" + strings.ToLower(string(s)) })
	if want := "MaxBytes.obj: file does not exist, and too large; raise --maxbytes"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	if !strings.HasSuffix(err.Error(), "raise MaxBytes") {
		t.Errorf("the plain text is %q", err)
	}
}

func TestKindsAndCausesAreFound(t *testing.T) {
	err := fmt.Errorf("outer: %w", Errorf(ErrModel, "a.obj: %w", fs.ErrNotExist))
	if !errors.Is(err, ErrModel) || !errors.Is(err, fs.ErrNotExist) || errors.Is(err, ErrLimit) {
		t.Errorf("%v has the wrong kinds", err)
	}
}
