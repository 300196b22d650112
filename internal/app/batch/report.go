package batch

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"softrender/internal/app/disk"
)

// Report is a JSON Lines file with a line for each job, in the order of the inputs.
// It grows by whole lines while the batch runs, so that it is of use after a kill too.
type Report struct {
	file *os.File
	size int64
	// next is the index of the line that is due, and waiting holds those that came early.
	next    int
	waiting map[int]Line
	err     error
}

// CreateReport starts a report at path, with any missing parent folders.
func CreateReport(path string) (*Report, error) {
	r := &Report{waiting: map[int]Line{}}
	r.err = os.MkdirAll(filepath.Dir(path), 0o777)
	if r.err == nil && disk.WouldReplace(path) {
		// Truncating the old file would empty its hard links too. Where no new one can be made, it has to do.
		_ = disk.Write(path, func(io.Writer) error { return nil })
	}
	if r.err == nil {
		r.file, r.err = os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_TRUNC|os.O_APPEND, 0o666)
	}
	return r, r.failure()
}

// Add takes a job's line. An error waits for Close, so that the jobs go on.
func (r *Report) Add(line Line) {
	r.waiting[line.index] = line
	for line, ok := r.waiting[r.next]; ok; line, ok = r.waiting[r.next] {
		r.write(line)
		delete(r.waiting, r.next)
		r.next++
	}
}

func (r *Report) write(line Line) {
	if r.err != nil {
		return
	}
	text, _ := json.Marshal(line) // a Line has nothing that JSON cannot hold
	n, err := r.file.Write(append(text, '\n'))
	if r.err = err; err != nil {
		_ = r.file.Truncate(r.size) // a full disk may have taken part of the line
	}
	r.size += int64(n)
}

// Close writes the lines that wait behind an interrupted job, and returns the first error.
func (r *Report) Close() error {
	for _, index := range slices.Sorted(maps.Keys(r.waiting)) {
		r.write(r.waiting[index])
	}
	r.err = cmp.Or(r.err, r.file.Close())
	return r.failure()
}

func (r *Report) failure() error {
	if r.err == nil {
		return nil
	}
	return fmt.Errorf("cannot write the report: %w", r.err)
}
