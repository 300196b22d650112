package job

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
)

// CheckSpared refuses outputs that would replace a file that was read, by whatever name.
func (l *Loaded) CheckSpared() error {
	var read []fs.FileInfo
	for _, output := range l.plan.outputs {
		existing, err := os.Stat(output.Path)
		if output.Path == Stdio || err != nil || !existing.Mode().IsRegular() {
			continue
		}
		if read == nil {
			read = statEach(l.Files)
		}
		if slices.ContainsFunc(read, func(info fs.FileInfo) bool { return os.SameFile(info, existing) }) {
			return fmt.Errorf("the output %s would replace a file that this render reads; name another with --%s",
				output.Path, output.given.option.Name)
		}
	}
	return nil
}

func statEach(paths []string) []fs.FileInfo {
	var infos []fs.FileInfo
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil {
			infos = append(infos, info)
		}
	}
	return infos
}

// takenForSideFiles warns of outputs that land where the model looks for a missing file.
func (l *Loaded) takenForSideFiles() []string {
	var warnings []string
	for _, output := range l.plan.outputs {
		if slices.ContainsFunc(l.Missing, func(missing string) bool {
			return filepath.Base(missing) == filepath.Base(output.Path) && PathKey(missing) == PathKey(output.Path)
		}) {
			warnings = append(warnings, output.Path+" is also the name of a file that the model misses, and the next render will take it for that")
		}
	}
	return warnings
}
