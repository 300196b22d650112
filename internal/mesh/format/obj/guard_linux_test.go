//go:build amd64 && !purego

package obj

import (
	"math/rand/v2"
	"os"
	"strings"
	"syscall"
	"testing"

	"softrender/internal/mesh/format/scan"
)

// Nothing checks the bounds of what assembly reads, so here the text lies against pages that may not be read.
func TestBatchesReadNothingBeyondTheirText(t *testing.T) {
	page := os.Getpagesize()
	pages, err := syscall.Mmap(-1, 0, 18*page, syscall.PROT_NONE, syscall.MAP_ANON|syscall.MAP_PRIVATE)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = syscall.Munmap(pages) }()
	open := pages[page : 17*page]
	if err := syscall.Mprotect(open, syscall.PROT_READ|syscall.PROT_WRITE); err != nil {
		t.Fatal(err)
	}
	w, p := writer{rand.New(rand.NewPCG(7, 8))}, new(parser)
	for range 2000 {
		keyword := w.oneOf("v", "vn", "vt", "f")
		line := w.oneOf(w.line(keyword), "v 0.25 -1.5 2.125\n", "f 1//2 3//4 5//6\n")
		text := strings.Repeat(line, w.IntN(100)) + w.spoil(line) + strings.Repeat(w.oneOf(" ", "1", " 1"), w.IntN(70))
		c := scan.NewCursor([]byte(text))
		size := len(c.Data)
		for _, room := range [][]byte{open[:size], open[len(open)-size:]} {
			moved := *c
			moved.Data = room[:copy(room, c.Data)]
			_ = p.parse(&moved) // most texts have an error; a fault would end the test
		}
	}
}
