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
	"softrender/internal/sys/parallel"
)

// Suite is a folder of goldens, and how to hold files against it.
type Suite struct {
	Folder    string
	Tolerance compare.Tolerance
	// Update writes each golden that is missing or different. Nothing else writes into the folder.
	Update bool
	// Gallery, if it has a folder, takes the pictures for an HTML report.
	Gallery Gallery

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

// trial is one rendered file and its golden.
type trial struct {
	expected, actual []byte
	// The pictures are nil where the bytes are equal, absent or not a PNG.
	expectedPicture, actualPicture image.Image
}

// judge compares a rendered file with the named golden: by its pixels if it is a still PNG,
// and otherwise byte for byte.
func (s Suite) judge(name string, actual []byte, isPNG bool) (r Result, err error) {
	t, path := trial{actual: actual}, filepath.Join(s.Folder, name)
	t.expected, err = os.ReadFile(path)
	missing := errors.Is(err, fs.ErrNotExist)
	if err != nil && !missing {
		return r, err
	}
	same := !missing && bytes.Equal(t.expected, actual)
	if isPNG && !same {
		if t.actualPicture, err = DecodePNG(actual); err != nil {
			return r, err
		}
	}
	switch {
	case same:
		r.Status = Passed
	case missing:
		r.Status, r.Message = Missing, "there is no golden; --update writes it"
	case isPNG:
		r = t.comparePictures(s.Tolerance)
	default:
		r.Status, r.Message = Different, fmt.Sprintf("the files differ from byte %d on", firstDifference(t.expected, actual))
	}
	if s.Gallery.Folder != "" {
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

func (t *trial) comparePictures(tolerance compare.Tolerance) Result {
	var err error
	if t.expectedPicture, err = DecodePNG(t.expected); err != nil {
		return Result{Status: Different, Message: "the golden cannot be read: " + err.Error()}
	}
	d := compare.Pictures(t.expectedPicture, t.actualPicture, tolerance)
	r := Result{Status: Different, Message: d.String(), Difference: &d}
	if d.Match {
		r.Status = Passed
	}
	return r
}

func firstDifference(a, b []byte) (offset int) {
	for offset < min(len(a), len(b)) && a[offset] == b[offset] {
		offset++
	}
	return offset
}

// exhibit brings the gallery up to date for one golden.
func (s Suite) exhibit(name string, status Status, t trial) (e evidence, err error) {
	pictures := map[role][]byte{}
	if status != Passed && t.actualPicture != nil {
		pictures[actualRole], e.size = t.actual, compare.SizeOf(t.actualPicture)
	}
	if status != Passed && t.expectedPicture != nil {
		diff := compare.Highlight(t.expectedPicture, t.actualPicture, s.Tolerance.Levels)
		var encoded bytes.Buffer
		if err := imagefile.WritePNG(&encoded, diff, parallel.Team{}); err != nil {
			return e, err
		}
		pictures[expectedRole], pictures[diffRole], e.size = t.expected, encoded.Bytes(), compare.SizeOf(diff)
	}
	e.roles, err = s.Gallery.replace(name, pictures, s.spare)
	return e, err
}
