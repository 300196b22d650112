// Package loadtest holds what the fuzz targets of the archive and scene formats expect of any input.
package loadtest

import (
	"errors"
	"strings"
	"testing"

	"softrender/internal/load"
	"softrender/internal/source"
)

// Try loads data within tight limits. It fails t unless the result is a sound model or an error
// that names the file and that the reader itself has found.
func Try(t *testing.T, data []byte) {
	t.Helper()
	l := source.NewLoader(source.Options{Limits: source.Limits{Triangles: 1 << 16, TexturePixels: 1 << 16, Bytes: 1 << 22, Nesting: 16}})
	defer l.Close()
	_, err := load.Read(l, source.FromBytes("fuzzed", data))
	if err == nil {
		return
	}
	placed, ok := errors.AsType[*source.Error](err)
	if !ok {
		t.Fatalf("the error does not name the file: %v", err)
	}
	// These are the words of load's last check, which knows no place in the file.
	for _, overlooked := range []string{" index is out of range", "parts do not cover it"} {
		if strings.HasSuffix(placed.Cause.Error(), overlooked) {
			t.Fatalf("the reader returned an unsound model: %v", err)
		}
	}
}
