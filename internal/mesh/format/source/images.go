package source

import (
	"errors"
	"slices"
	"sync"

	"softrender/internal/texture"
	"softrender/internal/texture/decode"
)

// TextureUse records one texture that a model asked for.
type TextureUse struct {
	// Name is the reference as the model wrote it, or the name of an embedded image.
	Name string
	// Path is the file in which it was found; it is empty for an embedded or missing image.
	Path     string
	Embedded bool
	// Width and Height are zero when there is a Problem.
	Width, Height int
	// Problem says why the texture is not drawn, such as "not found".
	Problem error
}

// ImageRequest names one texture of a model.
type ImageRequest struct {
	From *File
	// Name refers to a side file, unless Data holds the image's bytes.
	Name string
	Data []byte
}

// gallery holds each image of a load, so that it is decoded and reported once.
type gallery struct {
	mu        sync.Mutex
	pictures  []*picture
	byRequest map[requestKey]*picture
	byPath    map[string]*picture
	pixels    int64
	overLimit error
}

// requestKey tells embedded images apart by their bytes' address, as their names may repeat.
type requestKey struct {
	from, name string
	data       *byte
}

type picture struct {
	TextureUse
	from    *File
	encoded []byte
	pixels  int64
	image   *texture.Image
	err     error
}

// Image returns the texture in a side file, or nil with a warning if it is missing or broken.
func (l *Loader) Image(from *File, reference string) *texture.Image {
	return l.Images([]ImageRequest{{From: from, Name: reference}})[0]
}

// Images serves several requests at once, decoding in parallel and warning in their order.
// A texture over a limit is nil too, and makes Err report it.
func (l *Loader) Images(requests []ImageRequest) []*texture.Image {
	if l.skipImages {
		l.touch(requests)
		return make([]*texture.Image, len(requests))
	}
	g := &l.gallery
	g.mu.Lock()
	defer g.mu.Unlock()
	known := len(g.pictures)
	wanted := make([]*picture, len(requests))
	for i, request := range requests {
		wanted[i] = l.find(request)
	}
	fresh := g.pictures[known:]
	if g.overLimit == nil && len(fresh) > 0 {
		g.overLimit = l.CheckMemory(fresh[0].from, "the textures", leastMemory(fresh))
	}
	if g.overLimit == nil {
		l.decodeAll(fresh)
	}
	images := make([]*texture.Image, len(requests))
	for i, p := range wanted {
		images[i] = p.image
	}
	return images
}

// touch opens and closes the requests' side files, so that Files lists them.
func (l *Loader) touch(requests []ImageRequest) {
	for _, request := range requests {
		if request.Data != nil {
			continue
		}
		if f, err := l.Side(request.From, request.Name); err == nil {
			f.Close()
		}
	}
}

// find returns the picture for a request, reading its bytes if it is new.
func (l *Loader) find(request ImageRequest) *picture {
	g := &l.gallery
	key := requestKey{from: request.From.Name, name: request.Name}
	if len(request.Data) > 0 {
		key.data = &request.Data[0]
	}
	if g.byRequest == nil {
		g.byRequest, g.byPath = map[requestKey]*picture{}, map[string]*picture{}
	}
	if g.byRequest[key] == nil {
		g.byRequest[key] = l.fetch(request)
	}
	return g.byRequest[key]
}

func (l *Loader) fetch(request ImageRequest) *picture {
	g := &l.gallery
	p := &picture{TextureUse: TextureUse{Name: request.Name, Embedded: request.Data != nil}, from: request.From, encoded: request.Data}
	if !p.Embedded && g.overLimit == nil {
		var f *File
		if f, p.err = l.Side(request.From, request.Name); p.err == nil {
			defer f.Close()
			if same := g.byPath[f.Name]; same != nil {
				return same
			}
			p.Path, g.byPath[f.Name] = f.Name, p
			if g.overLimit = l.CheckBytes(f, f.Size()); g.overLimit == nil {
				p.encoded, p.err = f.Bytes()
			}
		}
	}
	if p.err == nil && g.overLimit == nil {
		g.overLimit = l.reservePixels(p)
	}
	g.pictures = append(g.pictures, p)
	return p
}

// reservePixels counts a picture against the limit before any memory is spent on it.
func (l *Loader) reservePixels(p *picture) error {
	size, err := decode.Size(p.encoded)
	if errors.Is(err, decode.ErrTooLarge) {
		return p.from.Fault(OverLimit("", "texture %q: %v; scale it down", p.Name, err))
	}
	if p.err = err; err != nil {
		return nil
	}
	p.pixels = int64(size.X) * int64(size.Y)
	if l.gallery.pixels += p.pixels; l.gallery.pixels > l.Limits.TexturePixels {
		return p.from.Fault(OverLimit(MaxTexturePixels, "texture %q (%dx%d) takes the model's textures past the limit of %d pixels",
			p.Name, size.X, size.Y, l.Limits.TexturePixels))
	}
	return nil
}

// leastMemory is what it takes to decode all the pictures and to draw with the largest.
func leastMemory(pictures []*picture) int64 {
	const bytesDecoded, bytesWithMipmaps = 4, 11
	var total, largest int64
	for _, p := range pictures {
		total, largest = total+p.pixels, max(largest, p.pixels)
	}
	return bytesDecoded*total + bytesWithMipmaps*largest
}

func (l *Loader) decodeAll(pictures []*picture) {
	// The largest go first, so that no worker is left alone with one at the end.
	queue := slices.DeleteFunc(slices.Clone(pictures), func(p *picture) bool { return p.err != nil })
	slices.SortStableFunc(queue, func(a, b *picture) int { return len(b.encoded) - len(a.encoded) })
	err := l.Team.Each(len(queue), func(_, i int) {
		p := queue[i]
		p.image, p.err = decode.Texture(l.Team, p.encoded, l.Limits.TexturePixels)
		if p.err == nil {
			p.Width, p.Height = p.image.Pixels.Rect.Dx(), p.image.Pixels.Rect.Dy()
		}
	})
	if err != nil {
		return // the load was cancelled, which Err reports
	}
	for _, p := range pictures {
		p.encoded = nil
		if p.err != nil {
			l.report(p)
		}
	}
}

// report words each cause differently, so that one kind is never counted under another.
func (l *Loader) report(p *picture) {
	p.Problem = p.err
	switch {
	case errors.Is(p.err, ErrNotFound):
		l.Warn(p.from, 0, "texture %q was not found; drawn without it", p.Name)
	case p.Path == "" && !p.Embedded:
		l.Warn(p.from, 0, "texture %q is not read (%v); drawn without it", p.Name, p.err)
	default:
		l.Warn(p.from, 0, "texture %q cannot be decoded (%v); drawn without it", p.Name, p.err)
	}
}

// Textures lists the textures asked for so far, in order and each once.
func (l *Loader) Textures() []TextureUse {
	l.gallery.mu.Lock()
	defer l.gallery.mu.Unlock()
	var uses []TextureUse
	for _, p := range l.gallery.pictures {
		uses = append(uses, p.TextureUse)
	}
	return uses
}

// Err reports what fails a load although its reader went on: a texture over a limit, or cancellation.
func (l *Loader) Err() error {
	l.gallery.mu.Lock()
	defer l.gallery.mu.Unlock()
	if l.gallery.overLimit != nil {
		return l.gallery.overLimit
	}
	return l.Team.Err()
}
