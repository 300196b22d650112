package job

import (
	"cmp"
	"fmt"
	"image"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"softrender/internal/app/camerafile"
	"softrender/internal/app/options"
	"softrender/internal/camtrans"
	"softrender/internal/mesh/format/source"
	"softrender/render"
)

// readCameraSet reads the cameras option's dataset.
func (p *Plan) readCameraSet() (err error) {
	v, given := p.values.Last("cameras")
	if !given {
		return nil
	}
	l := p.newLoader()
	defer l.Close()
	reader := camerafile.SetReader{
		Open: func(path string) (*source.File, error) { return openNamed(l, v, v.Origin.Resolve(path)) },
		SizeOf: func(from *source.File, reference string) (size image.Point) {
			if f, err := l.Side(from, reference); err == nil {
				size = imageSize(l, f)
			}
			return size
		},
	}
	if p.values.Has("size") {
		reader.Size = image.Pt(p.Size())
	}
	var set *camerafile.Set
	switch path := filepath.ToSlash(v.Text); {
	case v.IsInline():
		set, err = reader.Parse(source.FromBytes(v.String(), []byte(v.Text)))
	case options.IsFolder(v):
		set, err = reader.ReadFolder(path)
	default:
		set, err = reader.ReadFile(path)
	}
	if err != nil {
		return err
	}
	p.cameras, p.warnings = set.Cameras, append(p.warnings, set.Warnings...)
	p.adviseOnWorld(v, "model_matrix", "the mesh that they were made from", set.ModelMatrix)
	p.adviseOnWorld(v, "applied_transform", "a mesh in COLMAP's coordinates", set.AppliedTransform)
	return nil
}

// openNamed opens a file that an option leads to. What a scene leads to counts as one of its side files.
func openNamed(l *source.Loader, v options.Value, path string) (*source.File, error) {
	if v.Origin.Scene == nil {
		return l.Open(path)
	}
	// A side file that is missing is sought under similar names, where another dataset's might be found.
	if _, err := os.Lstat(path); err != nil {
		return nil, fmt.Errorf("%v: %s: %w", v, source.Printable(path), fs.ErrNotExist)
	}
	reference, err := filepath.Rel(v.Origin.Folder(), path)
	if err != nil {
		reference = path
	}
	f, err := l.Side(v.Origin.Scene, reference)
	if err != nil {
		return nil, fmt.Errorf("%v: the file %q is %w", v, reference, err)
	}
	return f, nil
}

// adviseOnWorld points out a matrix that the mesh may need. Only the user knows whether it has had that already.
func (p *Plan) adviseOnWorld(v options.Value, key, mesh string, m *camtrans.Mat4) {
	if m == nil || p.values.Has("transform") {
		return
	}
	var numbers []string
	for _, number := range slices.Concat(m[0][:], m[1][:], m[2][:], m[3][:]) {
		numbers = append(numbers, strconv.FormatFloat(number+0, 'g', -1, 64))
	}
	p.advise("%v: the cameras stand in the world after the file's %q; for %s, add --transform 'matrix %s'",
		v, key, mesh, strings.Join(numbers, ","))
}

// sizeFor returns the size and the viewport of a picture through one of the set's cameras.
func (p *Plan) sizeFor(camera *camerafile.File) (width, height int, viewport image.Rectangle) {
	width, height = camera.Width, camera.Height
	if p.values.Has("size") {
		width, height = p.Size()
	}
	return width, height, cmp.Or(p.settings.Render.Viewport, camera.ViewportIn(width, height))
}

// settleSetSize makes the plan's size that of its largest picture.
func (p *Plan) settleSetSize() error {
	if p.cameras == nil {
		return nil
	}
	var largest image.Point
	for _, at := range p.pictures {
		if width, height, _ := p.sizeFor(p.cameras[at.frame]); width*height > largest.X*largest.Y {
			largest = image.Pt(width, height)
		}
	}
	p.settings.Render.Width, p.settings.Render.Height = largest.X, largest.Y
	return nil
}

// checkOneSize refuses a sheet or an animation of cameras whose pictures differ in size.
func (p *Plan) checkOneSize(output Output) error {
	if p.cameras == nil || output.Kind != KindSheet && output.Kind != KindAnimation {
		return nil
	}
	for _, at := range p.pictures {
		if width, height, _ := p.sizeFor(p.cameras[at.frame]); image.Pt(width, height) != image.Pt(p.Size()) {
			return fmt.Errorf("the cameras' pictures differ in size, so they cannot share %s; give --size", output.Path)
		}
	}
	return nil
}

// fitCameraSet fits the clip planes that a camera leaves open to its own picture alone.
func (l *Loaded) fitCameraSet(at picture) (render.Camera, error) {
	model, err := l.Model(at.frame)
	if err != nil {
		return render.Camera{}, err
	}
	o := l.optionsAt(at)
	o.View.Stored = l.plan.cameras[at.frame].Stored
	cameras, err := render.Fit(l.team.Context(), o, render.ViewSet{}, public(model))
	if err != nil {
		return render.Camera{}, fmt.Errorf("%s: %w", at.label(), err)
	}
	return cameras[0], nil
}

// optionsAt are those of one picture, without its camera and its background image.
func (l *Loaded) optionsAt(at picture) render.Options {
	o, p := l.options(), l.plan
	if p.cameras != nil {
		o.Width, o.Height, o.Viewport = p.sizeFor(p.cameras[at.frame])
	}
	if p.settings.TurnsEnvironment {
		o.EnvironmentRotation = render.RandomTurn(p.settings.Seed, at.frame)
	}
	return o
}
