package raster

import "softrender/internal/kernel"

// Stacking orders the triangles that overlap in one plane, where the depth test cannot.
type Stacking interface {
	// Compare is positive if triangle a lies on b, negative if b lies on a, and otherwise 0.
	Compare(a, b int32) int
}

// stacked is a tile's Stacking while it lists a layer's fragments.
type stacked struct {
	Stacking
	// byDepth keeps the samples that the stacking says nothing of, if they pass the depth test.
	byDepth bool
	// Neighbouring samples mostly ask about the same two triangles, so the last answer is kept.
	asked  [2]int32
	answer int
}

// StackedFragments is Fragments with a stacking to overrule the depth test. Of the Decal layer, it lists only the
// samples that show a triangle which the decal lies on.
func (t *Tile) StackedFragments(
	s Stacking, layer Layer, list []Fragment, limit int, shrink func([]Fragment) []Fragment,
) []Fragment {
	// A decal's depth may have been rounded to behind everything in the tile.
	t.stacked, t.input.Hidden = stacked{Stacking: s, byDepth: layer != Decal}, 0
	list = t.Fragments(layer, list, limit, shrink)
	t.stacked.Stacking = nil
	return list
}

// dropCovered is dropHidden under a stacking.
func (t *Tile) dropCovered(f *Fragment) {
	s := &t.stacked
	for sample, cell := range t.Samples(int(f.Pixel)) {
		if ask := [2]int32{f.ID(), kernel.CellID(cell)}; ask != s.asked {
			s.asked, s.answer = ask, s.Compare(ask[0], ask[1])
		}
		if s.answer < 0 || s.answer == 0 && (!s.byDepth || cell > f.Cell(t.grid.pattern.Offsets[sample])) {
			f.Mask &^= 1 << sample
		}
	}
}
