package pipeline

import "softrender/internal/kernel"

// DrawDepth writes the reversed Z of each pixel of a view that has one sample a pixel, row by row.
// Where nothing shows, it writes 0.
func (r *Renderer) DrawDepth(v *View, into [][1]float32) error {
	return r.run(v, func(w *worker, drawn bool) {
		area := w.tile.Bounds
		for y := range area.Dy() {
			row := into[(area.Min.Y+y)*v.Size.X+area.Min.X:][:area.Dx()]
			if !drawn {
				clear(row)
				continue
			}
			for x, cell := range w.tile.Samples(y * kernel.TileWidth)[:len(row)] {
				row[x][0] = kernel.CellReversedZ(cell)
			}
		}
	})
}
