package disk

import (
	"bytes"
	"os"
)

// scratchInMemory is how many bytes a Scratch takes before it opens a file.
const scratchInMemory = 4 << 20

// Scratch keeps data until it is read back: in memory while it is short, and then in a temporary file.
// Where no such file can be made, it all stays in memory. The zero Scratch is empty and ready. Defer its Close.
type Scratch struct {
	data       []byte
	file       *os.File
	memoryOnly bool
}

// Write appends to the data.
func (s *Scratch) Write(p []byte) (int, error) {
	if s.file == nil && !s.memoryOnly && len(s.data)+len(p) > scratchInMemory {
		s.moveToFile()
	}
	if s.file != nil {
		return s.file.Write(p)
	}
	s.data = append(s.data, p...)
	return len(p), nil
}

func (s *Scratch) moveToFile() {
	file, err := namelessFile()
	if err == nil {
		_, err = file.Write(s.data)
	}
	if err != nil {
		s.memoryOnly = true
		_ = file.Close() // a nil file bears this
		return
	}
	s.file, s.data = file, nil
}

// ReadAt may be called from several goroutines, once the writing is done.
func (s *Scratch) ReadAt(p []byte, offset int64) (int, error) {
	if s.file != nil {
		return s.file.ReadAt(p, offset)
	}
	return bytes.NewReader(s.data).ReadAt(p, offset)
}

// Close drops the data.
func (s *Scratch) Close() {
	if s.file != nil {
		_ = s.file.Close() // nothing in it is wanted any more
	}
	*s = Scratch{}
}
