package render

import (
	"cmp"
	"context"
	"errors"
	"io"
	"io/fs"
	"slices"
	"strings"

	"softrender/internal/camtrans"
	"softrender/internal/look/environment"
	"softrender/internal/mesh/format/source"
	"softrender/internal/sys/fault"
	"softrender/internal/sys/parallel"
	"softrender/internal/texture/decode"
)

// Environment is the light that reaches a model from far away, fixed in the world. It never changes, and is safe
// for concurrent use. It keeps the blurred copies that its first picture works out, so make it once and share it.
// The zero Environment is the studio, as nil is.
type Environment struct{ source *environment.Environment }

// EnvironmentNames lists the built-in environments.
func EnvironmentNames() []string { return environment.Names() }

// BuiltinEnvironment computes "studio", "daylight", "neutral" or "none", which is black.
func BuiltinEnvironment(name string) (*Environment, error) {
	index := slices.Index(environment.Names(), name)
	if index < 0 {
		return nil, invalid("%q is not a built-in environment: %s", name, strings.Join(environment.Names(), ", "))
	}
	made, err := environment.Builtin(index).Make(parallel.Team{})
	if err != nil {
		return nil, err
	}
	return &Environment{made}, nil
}

// LoadEnvironment reads the equirectangular picture at name in fsys: a Radiance .hdr or OpenEXR file, or any image that
// can be a texture. With y up, the direction (x, y, z) lies at u = 0.5 + atan2(z, x)/2π, and the top row is straight
// up.
func (l Loader) LoadEnvironment(ctx context.Context, fsys fs.FS, name string) (*Environment, error) {
	if fsys == nil || !fs.ValidPath(name) {
		return nil, invalid("the file system is nil, or %q is no name in one", name)
	}
	return l.environment(ctx, source.FS(fsys, ""), func(loader *source.Loader) (*source.File, error) {
		return loader.Open(name)
	})
}

// ReadEnvironment is [Loader.LoadEnvironment] for a picture that is read from r to its end.
func (l Loader) ReadEnvironment(ctx context.Context, r io.Reader) (*Environment, error) {
	if r == nil {
		return nil, invalid("the reader is nil")
	}
	return l.environment(ctx, nil, func(loader *source.Loader) (*source.File, error) {
		return loader.ReadStream("environment", r)
	})
}

func (l Loader) environment(
	ctx context.Context, store source.Store, open func(*source.Loader) (*source.File, error),
) (*Environment, error) {
	if err := l.check(ctx); err != nil {
		return nil, err
	}
	team, limits := parallel.NewTeam(ctx, l.Threads),
		source.Limits{TexturePixels: l.MaxTexturePixels, Bytes: l.MaxBytes}
	loader := source.NewLoader(source.Options{Store: store, Limits: limits, Team: team})
	defer loader.Close()
	file, err := open(loader)
	if err != nil {
		return nil, err
	}
	if err := loader.CheckBytes(file, file.Size()); err != nil {
		return nil, err
	}
	data, err := file.Bytes()
	if err != nil {
		return nil, err
	}
	made, err := environment.Decode(team, data, loader.Limits.TexturePixels)
	switch {
	case team.Err() != nil:
		return nil, team.Err()
	case errors.Is(err, decode.ErrTooLarge):
		return nil, file.Fault(fault.Errorf(fault.ErrLimit, "%v", err))
	case err != nil:
		return nil, file.Fault(err)
	}
	return &Environment{made}, nil
}

// maxEnvironmentIntensity is the bound on a light's intensity too.
const maxEnvironmentIntensity = 1e6

func (o Options) checkEnvironment() error {
	if !camtrans.Finite(o.EnvironmentRotation) {
		return invalid("%s is not finite", field("EnvironmentRotation"))
	}
	return within("EnvironmentIntensity", valueOr(o.EnvironmentIntensity, 1), 0, maxEnvironmentIntensity)
}

// environmentOf returns the environment that a picture asks for, or the renderer's own studio.
func (r *Renderer) environmentOf(team parallel.Team, o *Options) (s environment.Setting, err error) {
	s = environment.Setting{
		Rotation: o.EnvironmentRotation, Intensity: valueOr(o.EnvironmentIntensity, 1),
		Visible: o.BackgroundEnvironment,
	}
	if s.Source = cmp.Or(o.Environment, &Environment{}).source; s.Source != nil {
		return s, nil
	}
	if r.studio == nil {
		r.studio, err = environment.Studio.Make(team)
	}
	s.Source = r.studio
	return s, err
}
