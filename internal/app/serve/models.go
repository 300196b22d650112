package serve

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"softrender/internal/app/job"
	"softrender/internal/app/options"
	"softrender/internal/sys/parallel"
)

// keptModel is an input that stays in memory until it is released.
type keptModel struct {
	path  string
	shelf *job.Shelf
	// values are the options that it was loaded with, which hold for every render of it.
	values options.Values
}

func (s *server) kept(name string) (*keptModel, error) {
	if s.models[name] == nil {
		return nil, fmt.Errorf("no model is loaded under the name %q", name)
	}
	return s.models[name], nil
}

func (s *server) load(ctx context.Context, r request) (warnings []string, err error) {
	if r.Name == "" || len(r.Inputs) != 1 || r.Inputs[0].Model != "" {
		return nil, errors.New("load takes a name and one input, which is a file or a mesh")
	}
	if file := &r.Inputs[0].File; *file != "" && *file != options.Stdio {
		// A later request may have another working folder.
		if *file, err = filepath.Abs(*file); err != nil {
			return nil, err
		}
	}
	j, err := s.jobOf(r)
	if err != nil {
		return nil, err
	}
	j.Shelves[0] = cmp.Or(j.Shelves[0], new(job.Shelf))
	plan, err := j.PlanPictures()
	if err != nil {
		return nil, err
	}
	loaded, err := plan.Load(parallel.NewTeam(ctx, plan.Threads()))
	if err := cmp.Or(err, plan.Strict(loaded.Warnings)); err != nil {
		return loaded.Warnings, err
	}
	s.models[r.Name] = &keptModel{j.Inputs[0], j.Shelves[0], j.Options}
	return loaded.Warnings, nil
}

func (s *server) jobOf(r request) (j job.Job, err error) {
	if len(r.Inputs) == 0 {
		return j, errors.New("there is no input")
	}
	if j.Options, err = r.values(); err != nil {
		return j, err
	}
	for _, in := range r.Inputs {
		model, err := s.resolve(in, r.body)
		if err != nil {
			return j, err
		}
		j.Inputs, j.Shelves = append(j.Inputs, model.path), append(j.Shelves, model.shelf)
		j.Options = j.Options.Over(model.values)
	}
	return j, nil
}

func (s *server) resolve(in input, body []byte) (*keptModel, error) {
	switch in {
	case input{}:
	case input{File: in.File}:
		return &keptModel{path: in.File}, checkPlainFile(in.File)
	case input{Model: in.Model}:
		return s.kept(in.Model)
	case input{Mesh: in.Mesh}:
		model, err := in.Mesh.model(body)
		return &keptModel{path: "mesh", shelf: job.ShelfOf(model)}, err
	}
	return nil, errors.New(`an input has one of "file", "model" and "mesh"`)
}
