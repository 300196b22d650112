//go:build unix

package disk_test

import (
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"softrender/internal/app/disk"
	"softrender/internal/mesh/format/readertest"
)

func TestOnlyTheModelMayBeAPipe(t *testing.T) {
	folder := readertest.Files{"m.obj": ""}.Write(t)
	pipe := filepath.Join(folder, "pipe")
	if err := syscall.Mkfifo(pipe, 0o600); err != nil {
		t.Skip("no named pipes here:", err)
	}
	l, model := open(t, disk.Options{}, filepath.Join(folder, "m.obj"))
	readertest.Equal(t, side(l, model, "pipe"), "not a regular file")

	go func() { _ = os.WriteFile(pipe, []byte("piped"), 0o600) }()
	_, piped := open(t, disk.Options{}, pipe)
	data, _ := piped.Bytes()
	readertest.Equal(t, string(data), "piped")
}
