//go:build unix

package source_test

import (
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"softrender/internal/mesh/format/readertest"
	"softrender/internal/mesh/format/source"
)

func TestOnlyTheModelMayBeAPipe(t *testing.T) {
	folder := readertest.Files{"m.obj": ""}.Write(t)
	pipe := filepath.Join(folder, "pipe")
	if err := syscall.Mkfifo(pipe, 0o600); err != nil {
		t.Skip("no named pipes here:", err)
	}
	l, model := open(t, source.Options{}, filepath.Join(folder, "m.obj"))
	readertest.Equal(t, side(l, model, "pipe"), "not a regular file")

	go func() { _ = os.WriteFile(pipe, []byte("piped"), 0o600) }()
	_, piped := open(t, source.Options{}, pipe)
	data, _ := piped.Bytes()
	readertest.Equal(t, string(data), "piped")
}
