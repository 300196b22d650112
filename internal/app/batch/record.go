package batch

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"time"

	"softrender/internal/app/disk"
	"softrender/internal/app/job"
)

// stateFolder, in an output folder, holds a record for each finished job. One file a job lets
// shards share the folder with no locking, on any file system.
const stateFolder = ".softrender"

// recordVersion starts a record. One with another version is ignored, and its job runs again.
const recordVersion = "softrender record 1"

// record says what a finished job was made from and what it made. It goes by content,
// because times change when files are copied and can stay the same when they are edited.
type record struct {
	path string
	// head is the first line, which covers the program's version and the job's options.
	head string
}

func recordOf(plan *job.Plan, programVersion string) record {
	first := plan.Outputs()[0]
	name, _ := filepath.Rel(first.Folder(), first.Path) // an output lies below its folder
	sum := sha256.Sum256([]byte(filepath.ToSlash(name)))
	return record{
		path: filepath.Join(first.Folder(), stateFolder, hex.EncodeToString(sum[:16])),
		head: fmt.Sprintf("%s %q %s\n", recordVersion, programVersion, plan.Fingerprint()),
	}
}

// Each further line is a path after the hash of its content, or after one of these words.
const (
	absentMark  = "absent"
	warningMark = "warning"
	lineFormat  = "%s %q\n"
)

// save records a job that started at the given time and has just succeeded.
func (r record) save(result *job.Result, start time.Time) error {
	text := []byte(r.head)
	paths := slices.Clone(result.Files)
	for _, output := range result.Outputs {
		paths = append(paths, output.Path)
	}
	for _, path := range paths {
		sum, err := hashFile(path)
		if err != nil {
			return err
		}
		text = fmt.Appendf(text, lineFormat, sum, path)
	}
	// The hashes were taken after the render, so they hold for it only if nothing moved since.
	for _, path := range result.Files {
		if info, err := os.Stat(path); err == nil && info.ModTime().After(start) && !info.ModTime().After(time.Now()) {
			return fmt.Errorf("%s changed during the job", path)
		}
	}
	for _, path := range result.Missing {
		text = fmt.Appendf(text, lineFormat, absentMark, path)
	}
	for _, warning := range result.Warnings {
		text = fmt.Appendf(text, lineFormat, warningMark, warning)
	}
	// The record's name is ours, so a link that bears it must not lead the write to another file.
	_ = os.Remove(r.path)
	return disk.Write(r.path, func(w io.Writer) error {
		_, err := w.Write(text)
		return err
	})
}

// upToDate says whether running the job would change nothing, and gives the warnings that it had.
func (r record) upToDate(outputs []job.Output) (warnings []string, ok bool) {
	text, _ := os.ReadFile(r.path) // no record is one that does not match
	text, ok = bytes.CutPrefix(text, []byte(r.head))
	if !ok {
		return nil, false
	}
	var missing []string
	intact := map[string]bool{}
	for line := range bytes.Lines(text) {
		var mark, subject string
		if _, err := fmt.Sscanf(string(line), lineFormat, &mark, &subject); err != nil {
			return nil, false
		}
		switch mark {
		case absentMark:
			missing = append(missing, subject)
		case warningMark:
			warnings = append(warnings, subject)
		default:
			if sum, err := hashFile(subject); err != nil || sum != mark {
				return nil, false
			}
			intact[subject] = true
		}
	}
	complete := !slices.ContainsFunc(outputs, func(o job.Output) bool { return !intact[o.Path] })
	return warnings, complete && !disk.Appeared(missing)
}

func hashFile(path string) (string, error) {
	if err := checkRegular(path); err != nil {
		return "", err
	}
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	sum := sha256.New()
	_, err = io.Copy(sum, file)
	return hex.EncodeToString(sum.Sum(nil)), err
}
