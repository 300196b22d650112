package job

import (
	"slices"

	"softrender/internal/app/disk"
	"softrender/internal/mesh/format/source"
	"softrender/internal/sys/parallel"
)

// This file is the one record of what a job reads, from which every command knows what it must not overwrite.
// A file is in it if an option names it, or if it was opened through Plan.newLoader or the loader of Plan.Load.

func (p *Plan) loaderOptions(team parallel.Team) disk.Options {
	s := p.settings
	return disk.Options{
		Root: s.Root, Limits: s.Limits, Untrusted: s.Untrusted, Team: team, Wanted: s.Wanted(),
		SkipImages: p.skipImages,
	}
}

// newLoader returns a loader for the files that planning reads. The caller closes it.
func (p *Plan) newLoader() *source.Loader {
	l := disk.NewLoader(p.loaderOptions(parallel.Team{}))
	p.loaders = append(p.loaders, l)
	return l
}

// filesRead lists the files that planning has read.
func (p *Plan) filesRead() []string {
	var paths []string
	for _, in := range p.inputs {
		if in.scene != nil && in.stream == nil {
			paths = append(paths, in.path)
		}
	}
	if v, given := p.values.Last("camera"); given && !v.IsInline() {
		paths = append(paths, p.settings.CameraFile)
	}
	for _, l := range p.loaders {
		paths = append(paths, l.Files()...)
	}
	seen := map[string]bool{}
	return slices.DeleteFunc(paths, func(path string) (repeated bool) {
		repeated, seen[path] = seen[path], true
		return repeated
	})
}

// Named lists what the job is known to read before any mesh is opened.
func (p *Plan) Named() []string {
	return slices.Concat(p.job.Inputs, p.values.FilesToRead(), p.filesRead(), p.Meshes())
}

// Reads lists every file that running the plan reads. It loads the meshes, but no texture. Of a job that cannot
// be loaded, it lists the files up to the fault.
func (p *Plan) Reads(team parallel.Team) []string {
	listing := *p
	listing.skipImages = true
	loaded, _ := listing.Load(team) // the job reports its error when it runs
	return slices.Concat(p.Named(), loaded.Files)
}
