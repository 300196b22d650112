package disk

import (
	"bytes"
	"path/filepath"
	"testing"
)

func TestScratchLeavesMemoryIfItCan(t *testing.T) {
	folder := t.TempDir()
	for temporary, inMemory := range map[string]int{folder: 0, filepath.Join(folder, "missing"): scratchInMemory + 4} {
		t.Setenv("TMPDIR", temporary)
		t.Setenv("TMP", temporary)
		var s Scratch
		for _, piece := range [][]byte{bytes.Repeat([]byte("a"), scratchInMemory), []byte("bc"), []byte("de")} {
			if _, err := s.Write(piece); err != nil {
				t.Fatal(err)
			}
		}
		got := make([]byte, 4)
		if _, err := s.ReadAt(got, scratchInMemory-1); err != nil || string(got) != "abcd" || len(s.data) != inMemory {
			t.Errorf("read %q and %v, with %d bytes in memory", got, err, len(s.data))
		}
		s.Close()
	}
}
