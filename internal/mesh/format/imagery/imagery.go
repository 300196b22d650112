// Package imagery works out what a material's images hold, which formats such as MTL and FBX do not say,
// and derives others from them.
package imagery

import (
	"image"
	"image/color"
	"math"
	"strings"
	"sync/atomic"

	"softrender/internal/exact"
	"softrender/internal/mesh"
	"softrender/internal/sys/parallel"
	"softrender/internal/texture"
	"softrender/internal/texture/bake"
)

// Studio does each job once, however many materials share the image.
type Studio struct {
	team          parallel.Team
	alphaModes    map[*texture.Image]mesh.AlphaMode
	masks         map[maskKey]*texture.Image
	normalMaps    map[*texture.Image]*texture.Image
	opaques       map[*texture.Image]*texture.Image
	directionMaps map[[2]*texture.Image]*texture.Image
}

type maskKey struct {
	image   *texture.Image
	channel int
}

// NewStudio returns a studio for one goroutine, whose jobs the team shares.
func NewStudio(team parallel.Team) *Studio {
	return &Studio{
		team: team, opaques: map[*texture.Image]*texture.Image{},
		alphaModes: map[*texture.Image]mesh.AlphaMode{}, masks: map[maskKey]*texture.Image{},
		normalMaps: map[*texture.Image]*texture.Image{}, directionMaps: map[[2]*texture.Image]*texture.Image{},
	}
}

func cached[K comparable, V any](cache map[K]V, key K, work func() V) V {
	value, known := cache[key]
	if !known {
		value = work()
		cache[key] = value
	}
	return value
}

func row(pixels *image.NRGBA, y int) []uint8 {
	return pixels.Pix[y*pixels.Stride:][:4*pixels.Rect.Dx()]
}

func (s *Studio) eachRow(pixels *image.NRGBA, do func(y int)) {
	_ = s.team.Ranges(pixels.Rect.Dy(), 64, func(_, from, to int) {
		for y := from; y < to; y++ {
			do(y)
		}
	})
}

// AlphaMode tells a leaf's cut-out, soft only at its edges, from glass.
func (s *Studio) AlphaMode(t *texture.Image) mesh.AlphaMode {
	return cached(s.alphaModes, t, func() mesh.AlphaMode {
		// Most images are opaque, and drawing needs to know that too.
		if t.Opaque() {
			return mesh.Opaque
		}
		const slack = 8 // lossy tools leave alpha a few levels off its ends
		var empty, partial atomic.Int64
		s.eachRow(t.Pixels, func(y int) {
			var rowEmpty, rowPartial int64
			for pixels, i := row(t.Pixels, y), 3; i < len(pixels); i += 4 {
				if alpha := pixels[i]; alpha < slack {
					rowEmpty++
				} else if alpha <= 255-slack {
					rowPartial++
				}
			}
			empty.Add(rowEmpty)
			partial.Add(rowPartial)
		})
		switch all := int64(t.Pixels.Rect.Dx() * t.Pixels.Rect.Dy()); {
		case empty.Load()+partial.Load() == 0, empty.Load() == all: // the second is a channel left unused
			return mesh.Opaque
		case 4*partial.Load() <= min(empty.Load(), all-empty.Load()):
			return mesh.Cutout
		}
		return mesh.Blend
	})
}

// Mask returns an image whose alpha is t's opacity: the channel named, else t's own alpha, else its grey.
func (s *Studio) Mask(t *texture.Image, channelName string) *texture.Image {
	channel := -1
	if len(channelName) == 1 {
		channel = strings.Index("rgb", channelName)
	}
	if channel < 0 && channelName != "l" && s.AlphaMode(t) != mesh.Opaque {
		return t
	}
	return cached(s.masks, maskKey{t, channel}, func() *texture.Image {
		mask := image.NewNRGBA(t.Pixels.Rect)
		s.eachRow(mask, func(y int) {
			from, to := row(t.Pixels, y), row(mask, y)
			for i := 0; i < len(to); i += 4 {
				level := grey(from[i:])
				if channel >= 0 {
					level = from[i+channel]
				}
				to[i], to[i+1], to[i+2], to[i+3] = 255, 255, 255, level
			}
		})
		return texture.New(mask)
	})
}

// WithoutAlpha returns t made opaque.
func (s *Studio) WithoutAlpha(t *texture.Image) *texture.Image {
	if t.Opaque() {
		return t
	}
	return cached(s.opaques, t, func() *texture.Image { return bake.Opaque(s.team, t) })
}

func grey(pixel []uint8) uint8 {
	return uint8((54*int(pixel[0]) + 183*int(pixel[1]) + 19*int(pixel[2])) >> 8)
}

// Normals returns t if it is a normal map, and otherwise the normals of its grey taken as height.
func (s *Studio) Normals(t *texture.Image) *texture.Image {
	return cached(s.normalMaps, t, func() *texture.Image {
		if holdsNormals(t.Pixels) {
			return t
		}
		return texture.New(s.slopes(t.Pixels))
	})
}

// holdsNormals looks for the lilac of tangent-space normals in a grid of samples.
// Black and white ones do not vote, because bakers fill unused space with them.
func holdsNormals(pixels *image.NRGBA) bool {
	const grid = 32
	votes := 0
	for i := range grid * grid {
		pixel := row(pixels, i/grid*pixels.Rect.Dy()/grid)[i%grid*pixels.Rect.Dx()/grid*4:]
		x, y, z := 2*int(pixel[0])-255, 2*int(pixel[1])-255, 2*int(pixel[2])-255
		const short, long = 200, 320 // round a length of 255
		switch squared := x*x + y*y + z*z; {
		case max(x, y, z) < -240 || min(x, y, z) > 240:
		case z > max(x, y)+32 && squared > short*short && squared < long*long:
			votes++
		default:
			votes--
		}
	}
	return votes > 0
}

// slopes turns heights into normals by central differences, wrapping round as the texture does.
func (s *Studio) slopes(heights *image.NRGBA) *image.NRGBA {
	width, height := heights.Rect.Dx(), heights.Rect.Dy()
	// White stands this many pixels above black: enough to show, too little to look carved.
	depth := float32(min(max(width/256, 1), 4))
	perLevel := depth / (2 * 255)
	normals := image.NewNRGBA(heights.Rect)
	s.eachRow(normals, func(y int) {
		above, here, below := row(heights, (y+height-1)%height), row(heights, y), row(heights, (y+1)%height)
		to := row(normals, y)
		for i := 0; i < len(to); i += 4 {
			left, right := i-4, i+4
			if left < 0 {
				left += len(to)
			}
			if right == len(to) {
				right = 0
			}
			nx := float32(int(grey(here[left:]))-int(grey(here[right:]))) * perLevel
			ny := float32(int(grey(below[i:]))-int(grey(above[i:]))) * perLevel
			scale := 127.5 / float32(math.Sqrt(float64(float32(nx*nx)+float32(ny*ny)+1)))
			to[i], to[i+1], to[i+2], to[i+3] = uint8(float32(nx*scale)+128), uint8(float32(ny*scale)+128), uint8(scale+128), 255
		}
	})
	return normals
}

// Directions makes glTF's anisotropy map from grey ones of the strength and of the angle in turns. Either may be nil.
func (s *Studio) Directions(strength, turns *texture.Image) *texture.Image {
	return cached(s.directionMaps, [2]*texture.Image{strength, turns}, func() *texture.Image {
		var byLevel [256]color.NRGBA
		for level := range byLevel {
			sin, cos := exact.SinCos(360 * float64(level) / 255)
			byLevel[level] = color.NRGBA{R: bake.Level(float32(cos+1) / 2), G: bake.Level(float32(sin+1) / 2), A: 255}
		}
		size := bake.Size(strength, turns)
		return bake.Image(s.team, size, func(x, y int) color.NRGBA {
			texel := byLevel[bake.Stretched(turns.AsData(), size, x, y).G] // without a map, white: one whole turn
			texel.B = bake.Stretched(strength.AsData(), size, x, y).G
			return texel
		})
	})
}
