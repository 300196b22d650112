package pipeline

import (
	"image"
	"image/color"
	"unsafe"

	"softrender/internal/exact/srgb"
	"softrender/internal/kernel"
	"softrender/internal/shade"
)

// BackgroundShadow darkens the background, and nothing that is drawn over it, by a texture's alpha.
type BackgroundShadow struct {
	Texture kernel.Texture
	// Homography takes a pixel, measured from the view's Centre, to texture coordinates.
	Homography [3]kernel.Row
	// At, if set, gives each pixel's darkness in place of the texture.
	At func(pixel image.Point) float32
	// Bounds holds the pixels that the shadow may touch.
	Bounds image.Rectangle
}

// paint shades and resolves the selected tile into the picture.
func (w *worker) paint(picture *image.NRGBA, drawn bool) {
	v, tile := w.view, w.tile
	shadowed := v.BackgroundShadow != nil && tile.Scissor.Overlaps(v.BackgroundShadow.Bounds)
	uneven := shadowed || v.Shading.EnvironmentVisible && !tile.Scissor.Empty()
	if !drawn && !uneven || tile.Scissor != tile.Bounds {
		w.fillBackground(1)
		w.copyOut(picture, tile.Bounds, 0)
	}
	if !drawn && !uneven {
		return
	}
	if !drawn {
		tile.DrawSolid()
	}

	coverage := tile.Coverage(uneven)
	w.blend(coverage)
	w.sawSomething = w.sawSomething || coverage.WholeCount+coverage.PartCount > 0
	if int(coverage.WholeCount+coverage.MixedCount) < tile.Bounds.Dy()*kernel.TileWidth {
		w.fillBackground(kernel.TileHeight)
	}
	// A pixel that shows one surface goes straight to its colour. In the others, the parts add up in linear light.
	w.paintWholes(coverage.WholePixel[:coverage.WholeCount], coverage.WholeID[:coverage.WholeCount], shadowed)
	w.paintParts(coverage.PartCode[:coverage.PartCount], coverage.PartID[:coverage.PartCount])
	w.resolve(coverage.MixedPixel[:coverage.MixedCount], shadowed)
	w.copyOut(picture, tile.Scissor, 1)
}

func (w *worker) paintWholes(pixels, ids []int32, shadowed bool) {
	set := func(pixels []int32, colors *kernel.Colors, material *shade.Material) {
		if material != nil && material.Transmits() {
			w.setGlass(pixels, colors, material, shadowed)
		} else {
			w.setPixels(pixels, colors, material)
		}
	}
	for _, g := range w.sorter.sort(w.view, pixels, ids) {
		w.eachBatch(g, pixelCentre, func(batch *shade.Batch) {
			if packed := w.roomFor(batch.Codes); g.material != nil && w.shader.Paint(&w.view.Shading, batch, packed) {
				w.scatter(batch.Codes, packed)
			} else {
				w.shadeBatch(&w.view.Shading, batch, set)
			}
		})
	}
}

func (w *worker) paintParts(codes, ids []int32) {
	for _, g := range w.sorter.sort(w.view, codes, ids) {
		w.eachBatch(w.sorter.byTriangle(g), pixelCentre, func(batch *shade.Batch) {
			w.shadeBatch(&w.view.Shading, batch, w.addParts)
		})
	}
}

func pack(c color.NRGBA) int32 {
	return int32(uint32(c.R) | uint32(c.G)<<8 | uint32(c.B)<<16 | uint32(c.A)<<24)
}

func (w *worker) fillBackground(rows int) {
	pixels := w.pixels[:rows*kernel.TileWidth]
	pixels[0] = pack(w.view.Background)
	for done := 1; done < len(pixels); done *= 2 {
		copy(pixels[done:], pixels[:done])
	}
}

// copyOut copies an area of the tile's pixels to the picture. A step of 0 repeats their first row.
func (w *worker) copyOut(picture *image.NRGBA, area image.Rectangle, step int) {
	if area.Empty() {
		return
	}
	corner := area.Min.Sub(w.tile.Bounds.Min)
	// Every supported processor is little-endian, so packed pixels are already NRGBA's bytes.
	from := (*[kernel.TileHeight]kernel.TileRow)(unsafe.Pointer(&w.pixels))[corner.Y*step:]
	to := picture.Pix[picture.PixOffset(area.Min.X, area.Min.Y):]
	if area.Dx() == kernel.TileWidth {
		w.kernels.CopyRows(to, picture.Stride, from, step, area.Dy())
		return
	}
	for row := range area.Dy() {
		copy(to[row*picture.Stride:][:4*area.Dx()], from[row*step][4*corner.X:])
	}
}

// setPixels encodes colours as sRGB into the tile's pixels, whose numbers must rise.
func (w *worker) setPixels(pixels []int32, colors *kernel.Colors, _ *shade.Material) {
	packed := w.roomFor(pixels)
	w.kernels.Encode(colors, packed, len(pixels))
	w.scatter(pixels, packed)
}

// roomFor returns where a kernel is to write the colours of some pixels: in their own place, if they are consecutive
// and fill whole registers. The pixel numbers must rise, so that the first and the last tell.
func (w *worker) roomFor(pixels []int32) *kernel.Ints {
	if first := pixels[0]; int(pixels[len(pixels)-1]-first) == len(pixels)-1 && len(pixels)%kernel.Spare == 0 {
		return (*kernel.Ints)(w.pixels[first:])
	}
	return &w.packed
}

// scatter moves colours from roomFor's column to their pixels.
func (w *worker) scatter(pixels []int32, packed *kernel.Ints) {
	if packed != &w.packed {
		return
	}
	const last = kernel.TilePixels - 1
	to, colors := &w.pixels, packed[:len(pixels)]
	// Taking four at a time halves the instructions for each.
	for ; len(pixels) > 4 && len(colors) > 4; pixels, colors = pixels[4:], colors[4:] {
		to[pixels[0]&last] = colors[0]
		to[pixels[1]&last] = colors[1]
		to[pixels[2]&last] = colors[2]
		to[pixels[3]&last] = colors[3]
	}
	for i, pixel := range pixels {
		to[pixel&last] = colors[i]
	}
}

// setGlass is setPixels for glass, through which the background shows.
func (w *worker) setGlass(pixels []int32, colors *kernel.Colors, material *shade.Material, shadowed bool) {
	codes, whole := w.packed[:len(pixels)], int32(kernel.FullWeight)
	for i, pixel := range pixels {
		codes[i] = whole<<kernel.CodeShift | pixel
	}
	w.addParts(codes, colors, material)
	w.resolve(pixels, shadowed)
}

// addParts adds each colour, times the weight in its code, to its pixel's sum.
func (w *worker) addParts(codes []int32, colors *kernel.Colors, material *shade.Material) {
	copy(w.codes[:], codes)
	weigh := w.kernels.Weigh
	if material != nil && material.Transmits() {
		weigh = w.kernels.WeighSheer
	}
	weigh(&w.codes, colors, &w.weighed, len(codes))
	// No channel is negative or outgrows its 32 bits, so two can be added at once.
	sums := (*[kernel.TilePixels][2]uint64)(unsafe.Pointer(&w.sums))
	weighed := (*[kernel.Batch][2]uint64)(unsafe.Pointer(&w.weighed))[:len(codes)]
	for i, code := range codes {
		sum := &sums[code&(kernel.TilePixels-1)]
		sum[0] += weighed[i][0]
		sum[1] += weighed[i][1]
	}
}

// resolve lays the summed pixels over the background and its shadow.
func (w *worker) resolve(pixels []int32, shadowed bool) {
	w.backdrop = kernel.Backdrop{Sums: w.sums[:], Color: srgb.Linear(w.view.Background)}
	for len(pixels) > 0 {
		batch := pixels[:copy(w.codes[:kernel.Batch], pixels)]
		darkness := &w.noDarkness
		if shadowed {
			darkness = w.darknessAt(batch)
		}
		if w.view.Shading.EnvironmentVisible {
			w.addSky(batch, darkness)
		}
		w.kernels.Resolve(&w.backdrop, &w.codes, darkness, &w.color, len(batch))
		w.setPixels(batch, &w.color, nil)
		for _, pixel := range batch {
			w.sums[pixel&(kernel.TilePixels-1)] = kernel.Sums{}
		}
		pixels = pixels[len(batch):]
	}
}
