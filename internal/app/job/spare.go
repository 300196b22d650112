package job

import (
	"fmt"
	"path/filepath"
	"slices"

	"softrender/internal/app/disk"
	"softrender/internal/app/options"
)

// CheckSpared refuses outputs that would replace a file that was read, by whatever name,
// and under no-clobber any file at all.
func (l *Loaded) CheckSpared() error {
	read := disk.FilesAt(slices.Concat(l.plan.Named(), l.Files))
	for _, output := range l.plan.outputs {
		if output.Path != options.Stdio && read.Has(output.Path) {
			return fmt.Errorf("the output %s would replace a file that this render reads; name another with --%s",
				output.Path, output.given.Option.Name)
		}
	}
	return l.plan.checkAbsent()
}

// NoClobber reports whether the plan may replace no file.
func (p *Plan) NoClobber() bool { return p.settings.NoClobber }

func (p *Plan) checkAbsent() error {
	for _, output := range p.outputs {
		if p.NoClobber() && output.Path != options.Stdio {
			if err := disk.CheckAbsent(output.Path); err != nil {
				return err
			}
		}
	}
	return nil
}

// takenForSideFiles warns of outputs that land where the model looks for a missing file.
func (l *Loaded) takenForSideFiles() []string {
	var warnings []string
	for _, output := range l.plan.outputs {
		if slices.ContainsFunc(l.Missing, func(missing string) bool {
			return filepath.Base(missing) == filepath.Base(output.Path) && disk.Key(missing) == disk.Key(output.Path)
		}) {
			warnings = append(warnings, output.Path+" is also the name of a file that the model misses, and the next render will take it for that")
		}
	}
	return warnings
}
