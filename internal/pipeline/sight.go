package pipeline

import (
	"image"
	"math/bits"

	"softrender/internal/camtrans"
	"softrender/internal/kernel"
	"softrender/internal/mesh"
	"softrender/internal/raster"
	"softrender/internal/shade"
)

// Sighting is one triangle in one pixel.
type Sighting struct {
	// Pixel is its number in the tile, and Mask has a bit for each of the samples that see the triangle.
	Pixel, Mask uint16
	// ID is the primitive number, or -1 for the background.
	ID int32
	// ReversedZ is that of the first sample. Share is how much of the pixel's colour is the triangle's.
	ReversedZ, Share float32
}

// faintestLayer is the least share at which a blended surface is sighted. Less cannot change an 8-bit level.
const faintestLayer = 1.0 / 4096

// Sight lists what the samples of a view see, with blended surfaces too and with the background if it is asked for.
// It calls visit for each tile, from several goroutines at once, with the sightings in the order of their pixels.
func (r *Renderer) Sight(v *View, background bool,
	visit func(worker int, tile image.Rectangle, seen []Sighting)) error {
	if err := r.findStacking(v, v.Shading.Wire.Width > 0); err != nil {
		return err
	}
	return r.run(v, func(w *worker, drawn bool) {
		w.sightings = w.sightings[:0]
		if !drawn && background {
			w.tile.DrawSolid()
		}
		if drawn || background {
			w.sightTile(drawn, background)
		}
		visit(w.number, w.tile.Bounds, w.sightings)
	})
}

func (w *worker) sightTile(drawn, background bool) {
	var order []int32
	if drawn {
		order = w.shadeLayers(&alphaOnly)
	}
	var all lightLeft
	for sample := range all {
		all[sample] = 1
	}
	area := w.tile.Scissor.Sub(w.tile.Bounds.Min)
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for pixel := y*kernel.TileWidth + area.Min.X; pixel < y*kernel.TileWidth+area.Max.X; pixel++ {
			left := &all
			if starts := &w.layered.starts; order != nil && starts[pixel] < starts[pixel+1] {
				left = w.sightLayers(pixel, order[starts[pixel]:starts[pixel+1]], &w.layered.left)
			}
			w.sightSolids(pixel, left, background)
		}
	}
}

// sightLayers is composite for sightings. It returns left.
func (w *worker) sightLayers(pixel int, indices []int32, left *lightLeft) *lightLeft {
	s, offsets := &w.layered, raster.Offsets(w.view.Samples)
	// Only alpha was shaded, so red is free to add up each fragment's share.
	for _, index := range indices {
		s.colors[index][0] = 0
	}
	for sample, offset := range offsets {
		layers := s.stack(s.layers[:0], indices, sample, offset)
		if w.view.stacking != nil {
			w.restack(layers)
		}
		left[sample] = 1
		for _, l := range layers {
			color := &s.colors[l.index]
			share := float32(left[sample] * color[3])
			color[0], left[sample] = color[0]+share, left[sample]-share
		}
	}
	first := len(w.sightings)
	for _, index := range indices {
		f, share := &s.fragments[index], s.colors[index][0]/float32(len(offsets))
		if share < faintestLayer {
			continue
		}
		cell := f.Cell(offsets[bits.TrailingZeros16(f.Mask)])
		w.sightings = append(w.sightings, Sighting{uint16(pixel), f.Mask, f.ID(), kernel.CellReversedZ(cell), share})
		// The fragments come in no fixed order, so they are put in that of their numbers and samples.
		for at := len(w.sightings) - 1; at > first && w.sightings[at].before(&w.sightings[at-1]); at-- {
			w.sightings[at], w.sightings[at-1] = w.sightings[at-1], w.sightings[at]
		}
	}
	return left
}

func (s *Sighting) before(other *Sighting) bool {
	return s.ID < other.ID || s.ID == other.ID && s.Mask < other.Mask
}

func (w *worker) sightSolids(pixel int, left *lightLeft, background bool) {
	cells, triangleCount := w.tile.Samples(pixel), w.view.World.totals[triangles]
	for rest := uint32(1)<<len(cells) - 1; rest != 0; {
		first := bits.TrailingZeros32(rest)
		s := Sighting{Pixel: uint16(pixel), ID: kernel.CellID(cells[first]),
			ReversedZ: kernel.CellReversedZ(cells[first])}
		for sample := first; sample < len(cells); sample++ {
			if kernel.CellID(cells[sample]) == s.ID {
				s.Mask, s.Share = s.Mask|1<<sample, s.Share+left[sample]
			}
		}
		rest &^= uint32(s.Mask)
		if s.Share /= float32(len(cells)); s.Share >= faintestLayer && int(s.ID) < triangleCount &&
			(s.ID >= 0 || background) {
			w.sightings = append(w.sightings, s)
		}
	}
}

// Placed is one of a world's instances, for those who make a copy of its triangles.
type Placed struct {
	Mesh *mesh.Mesh
	// Matrix takes the mesh's stored positions to the world.
	Matrix camtrans.Mat4
	// FirstID is the primitive number of its first triangle.
	FirstID      int
	VertexColors bool
	materials    []*shade.Material
}

// Placed returns one of the model's instances.
func (world *World) Placed(index int) Placed {
	in := &world.instances[index]
	return Placed{in.geometry, in.world, in.first[triangles], in.vertexColors, in.materials}
}

// Material returns that of one of the mesh's triangle parts.
func (p Placed) Material(part int) *shade.Material { return p.materials[min(part, len(p.materials)-1)] }

// Halved returns a copy of a view in which a pixel stands for 2x2 of the view's own.
func (v *View) Halved() *View {
	half, scaling := *v, camtrans.Scaling(camtrans.Vec3{0.5, 0.5, 1})
	roundedUp := func(p image.Point) image.Point { return p.Add(image.Pt(1, 1)).Div(2) }
	half.Size, half.Scissor = roundedUp(v.Size), image.Rectangle{v.Scissor.Min.Div(2), roundedUp(v.Scissor.Max)}
	half.NDCToScreen, half.ToScreen = scaling.Mul(v.NDCToScreen), scaling.Mul(v.ToScreen)
	half.LineWidth, half.PointSize = v.LineWidth/2, v.PointSize/2
	return &half
}
