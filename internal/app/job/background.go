package job

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"io/fs"
	"path"
	"path/filepath"

	"softrender/internal/app/disk"
	"softrender/internal/app/options"
	"softrender/internal/mesh/format/source"
	"softrender/internal/texture/decode"
)

// planBackgrounds finds each picture's photograph, so that none is missing half-way and none is overwritten.
// The first gives the pictures their size, if nothing else does.
func (p *Plan) planBackgrounds() error {
	s := p.settings
	if !s.BackgroundImage.IsSet() {
		return nil
	}
	l := p.newLoader()
	defer l.Close()
	for i, at := range p.pictures {
		paths, err := p.backgroundPaths(at)
		if err != nil {
			return err
		}
		if i > 0 && paths[0] == p.backgrounds[i-1] {
			p.backgrounds = append(p.backgrounds, paths[0])
			continue
		}
		f, found, err := openFirst(l, s.BackgroundImage.Given, paths)
		if err != nil {
			return err
		}
		f.Close()
		p.backgrounds = append(p.backgrounds, found)
	}
	if !p.values.Has("size") && p.camera == nil && p.cameras == nil {
		size := cmp.Or(p.backgroundSize(p.pictures[0]), image.Pt(p.Size()))
		s.Render.Width, s.Render.Height = size.X, size.Y
	}
	return nil
}

// backgroundSize returns the size of a picture's photograph. It is zero if there is none, and after a fault, which
// is reported when the photograph is read.
func (p *Plan) backgroundSize(at picture) image.Point {
	if !p.settings.BackgroundImage.IsSet() {
		return image.Point{}
	}
	paths, err := p.backgroundPaths(at)
	if err != nil {
		return image.Point{}
	}
	l := p.newLoader()
	defer l.Close()
	f, _, err := openFirst(l, p.settings.BackgroundImage.Given, paths)
	if err != nil {
		return image.Point{}
	}
	return imageSize(l, f)
}

// backgroundPaths lists the places where a picture's photograph may be.
func (p *Plan) backgroundPaths(at picture) ([]string, error) {
	given := p.settings.BackgroundImage.Given
	named, err := p.settings.BackgroundImage.Expand(p.fieldsOf(at))
	switch {
	case err == nil && named == options.Stdio:
		return nil, fmt.Errorf("%v cannot be read from standard input", given)
	case err != nil || !options.IsFolder(given):
		return []string{named}, err
	case p.cameras == nil || p.cameras[at.frame].Name == "":
		return nil, fmt.Errorf("%v is a folder, which needs --cameras that name their pictures", given)
	}
	// A transforms.json names its pictures from the dataset's folder, and COLMAP from that of the images.
	var whole, bare []string
	for _, name := range p.cameras[at.frame].Spellings() {
		whole = append(whole, filepath.Join(named, filepath.FromSlash(name)))
		bare = append(bare, filepath.Join(named, path.Base(name)))
	}
	return append(whole, bare...), nil
}

func openFirst(l *source.Loader, v options.Value, paths []string) (*source.File, string, error) {
	var first error
	for _, path := range paths {
		f, err := openNamed(l, v, path)
		if !errors.Is(err, fs.ErrNotExist) {
			return f, path, err
		}
		first = cmp.Or(first, err)
	}
	return nil, "", first
}

func imageBytes(l *source.Loader, f *source.File) ([]byte, error) {
	if err := l.CheckBytes(f, f.Size()); err != nil {
		return nil, err
	}
	return f.Bytes()
}

// imageSize is zero for a file that is no image.
func imageSize(l *source.Loader, f *source.File) image.Point {
	data, err := imageBytes(l, f)
	if err != nil {
		return image.Point{}
	}
	size, err := decode.Size(data)
	if err != nil {
		return image.Point{}
	}
	return size
}

// photograph is the background image that was read last.
type photograph struct {
	path   string
	pixels *image.NRGBA
}

// background returns the photograph behind one of the plan's pictures, or nil.
func (l *Loaded) background(index int) (image.Image, error) {
	p := l.plan
	if p.backgrounds == nil {
		return nil, nil
	}
	if p.backgrounds[index] == l.photograph.path {
		return l.photograph.pixels, nil
	}
	loader := disk.NewLoader(p.loaderOptions(l.team))
	defer loader.Close()
	f, err := openNamed(loader, p.settings.BackgroundImage.Given, p.backgrounds[index])
	if err != nil {
		return nil, err
	}
	data, err := imageBytes(loader, f)
	if err != nil {
		return nil, err
	}
	pixels, err := decode.Image(data, p.settings.Limits.TexturePixels)
	if err != nil {
		return nil, f.Fault(err)
	}
	l.photograph = photograph{p.backgrounds[index], pixels}
	return pixels, nil
}
