package job

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"slices"

	"softrender/internal/app/literal"
	"softrender/internal/mesh/format/source"
	"softrender/render"
)

// environments keeps the latest few that were used, so that jobs which share one decode and prefilter it once.
type environments []keptEnvironment

// keptEnvironments is few, since a large one takes 64 MiB.
const keptEnvironments = 4

type keptEnvironment struct {
	key   environmentKey
	value *render.Environment
}

// environmentKey is a built-in name, or a file's content, which may change during a batch, and the limit it passed.
type environmentKey struct {
	name      string
	content   [sha256.Size]byte
	maxPixels int64
}

func (e *environments) get(key environmentKey, build func() (*render.Environment, error)) (*render.Environment, error) {
	kept := keptEnvironment{key: key}
	if i := slices.IndexFunc(*e, func(k keptEnvironment) bool { return k.key == key }); i >= 0 {
		kept = (*e)[i]
		*e = slices.Delete(*e, i, i+1)
	} else {
		var err error
		if kept.value, err = build(); err != nil {
			return nil, err
		}
	}
	*e = slices.Insert((*e)[:min(len(*e), keptEnvironments-1)], 0, kept)
	return kept.value, nil
}

// readEnvironment opens its file through the job's loader, which notes it among the files read.
func (l *Loaded) readEnvironment(loader *source.Loader, kept *environments) (err error) {
	s := l.plan.settings
	if l.plan.skipImages {
		if s.EnvironmentFile != "" {
			_, _ = l.openEnvironment(loader) // a fault here must not hide the files of the meshes
		}
		return nil
	}
	if s.EnvironmentName != "" {
		l.environment, err = kept.get(environmentKey{name: s.EnvironmentName}, func() (*render.Environment, error) {
			return render.BuiltinEnvironment(s.EnvironmentName)
		})
	}
	if s.EnvironmentFile == "" {
		return err
	}
	f, err := l.openEnvironment(loader)
	if err != nil {
		return err
	}
	defer f.Close()
	if err := loader.CheckBytes(f, f.Size()); err != nil {
		return err
	}
	data, err := f.Bytes()
	if err != nil {
		return err
	}
	key := environmentKey{content: sha256.Sum256(data), maxPixels: s.Limits.TexturePixels}
	l.environment, err = kept.get(key, func() (*render.Environment, error) {
		reader := render.Loader{MaxTexturePixels: key.maxPixels, MaxBytes: s.Limits.Bytes, Threads: l.team.Workers()}
		return reader.ReadEnvironment(l.team.Context(), bytes.NewReader(data))
	})
	if inFile, ok := errors.AsType[*source.Error](err); ok {
		return f.Fault(inFile.Cause)
	}
	return err
}

// openEnvironment takes the environment that a scene names as one of its side files.
func (l *Loaded) openEnvironment(loader *source.Loader) (f *source.File, err error) {
	v, _ := l.plan.values.Last("environment")
	if v.Origin.Scene == nil {
		f, err = loader.Open(l.plan.settings.EnvironmentFile)
	} else if f, err = loader.Side(v.Origin.Scene, v.Text); err != nil {
		err = fmt.Errorf("%v: the file %q is %w", v, v.Text, err)
	}
	if errors.Is(err, fs.ErrNotExist) {
		err = fmt.Errorf("%w%s", err, literal.DidYouMean(v.Text, render.EnvironmentNames()))
	}
	return f, err
}
