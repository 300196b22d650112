package golden

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"io/fs"
	"os"
	"path/filepath"

	"softrender/internal/app/disk"
	"softrender/internal/imagefile"
	"softrender/internal/imagefile/compare"
)

// Suite is a folder of goldens, and how to hold files against it.
type Suite struct {
	Folder    string
	Tolerance compare.Tolerance
	// Update writes each golden that is missing or different. Nothing else writes into the folder.
	Update bool
	// Gallery, if it has a folder, takes the pictures for an HTML report.
	Gallery Gallery

	// Only, unless empty, limits a check to the goldens whose names match one of these globs.
	Only []string
	// Strict makes an orphan a failure.
	Strict bool

	// guard, if set, fails for a file that must be neither replaced nor removed.
	guard func(path string) error
	// noClobber keeps an update to the goldens that are missing.
	noClobber bool
}

// spare fails for a file that must stay as it is.
func (s Suite) spare(path string) error {
	switch {
	case s.noClobber:
		return disk.CheckAbsent(path)
	case s.guard != nil:
		return s.guard(path)
	}
	return nil
}

// trial holds the pictures of a rendered file and of its golden. Each is nil where there is none to show.
type trial struct {
	expected, actual image.Image
	files            map[role][]byte
}

// judge compares a rendered file with the named golden: by its pixels if it has any, and otherwise byte for byte.
func (s Suite) judge(name string, actual []byte, hasPixels bool) (r Result, err error) {
	path := filepath.Join(s.Folder, name)
	expected, err := os.ReadFile(path)
	missing := errors.Is(err, fs.ErrNotExist)
	if err != nil && !missing {
		return r, err
	}
	var t trial
	switch {
	case missing:
		r.Status, r.Message = Missing, "there is no golden; --update writes it"
	case bytes.Equal(expected, actual):
		r.Status = Passed
	case hasPixels:
		r, t = comparePictures(expected, actual, s.Tolerance)
	default:
		r.Status, r.Message = Different, firstDifference(expected, actual)
	}
	if s.Gallery.Folder != "" && hasPixels && r.Status != Passed && t.actual == nil {
		if t.actual, err = firstPicture(actual); err != nil {
			return r, err
		}
	}
	if s.Gallery.Folder != "" {
		t.files = map[role][]byte{expectedRole: expected, actualRole: actual}
		if r.evidence, err = s.exhibit(name, r.Status, t); err != nil {
			return r, err
		}
	}
	switch {
	case !s.Update || r.Status == Passed || (s.noClobber && !missing):
		return r, nil
	case missing:
		r.Status, r.Message = New, ""
	default:
		r.Status = Updated
	}
	if err := s.spare(path); err != nil {
		return r, err
	}
	return r, writeFile(path, actual)
}

func comparePictures(expected, actual []byte, tolerance compare.Tolerance) (Result, trial) {
	c, err := Compare(expected, actual, tolerance)
	if err != nil {
		return Result{Status: Different, Message: "the golden cannot be read: " + err.Error()}, trial{}
	}
	r := Result{Status: Different, Message: c.String(), Difference: &c.Difference}
	if c.Match {
		r.Status = Passed
	}
	return r, trial{expected: c.Expected, actual: c.Actual}
}

// firstDifference quotes the first line on which two texts differ.
func firstDifference(expected, actual []byte) string {
	offset := 0
	for offset < min(len(expected), len(actual)) && expected[offset] == actual[offset] {
		offset++
	}
	start := bytes.LastIndexByte(expected[:offset], '\n') + 1
	lineOf := func(text []byte) []byte {
		line, _, _ := bytes.Cut(text[start:], []byte("\n"))
		return bytes.TrimLeft(line, " \t")
	}
	return fmt.Sprintf("the files differ from byte %d on, in line %d: expected %.80q, actual %.80q",
		offset, bytes.Count(expected[:offset], []byte("\n"))+1, lineOf(expected), lineOf(actual))
}

// exhibit brings the gallery up to date for one golden.
func (s Suite) exhibit(name string, status Status, t trial) (e evidence, err error) {
	shown := map[role]image.Image{}
	if status != Passed && t.actual != nil {
		shown[actualRole], e.size = t.actual, compare.SizeOf(t.actual)
	}
	if status != Passed && t.expected != nil {
		diff := compare.Highlight(t.expected, t.actual, s.Tolerance.Levels)
		shown[expectedRole], shown[diffRole], e.size = t.expected, diff, compare.SizeOf(diff)
	}
	files := map[role][]byte{}
	for role, picture := range shown {
		if files[role] = t.files[role]; imagefile.IsStillPNG(files[role]) {
			continue
		}
		if files[role], err = encodePNG(picture); err != nil {
			return e, err
		}
	}
	e.roles, err = s.Gallery.replace(name, files, s.spare)
	return e, err
}
