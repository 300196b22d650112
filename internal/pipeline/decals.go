package pipeline

import (
	"slices"

	"softrender/internal/kernel"
	"softrender/internal/mesh"
	"softrender/internal/mesh/coplanar"
	"softrender/internal/raster"
)

// A decal is a triangle that lies on another in one plane; package coplanar finds them. It is drawn like any other,
// and wins or loses each sample by rounding. Then it is drawn again, in the Decal layer, and takes the samples that
// show a triangle under it. No depth changes, so neither does any other sample, nor a shadow map.

// knownStacking is the stacking of the model that was drawn last.
type knownStacking struct {
	instances []mesh.Instance
	variant   string
	stacking  *coplanar.Stacking
}

// findStacking gives a view its model's stacking. With all, that includes faces that are shaded alike.
func (r *Renderer) findStacking(v *View, all bool) error {
	model, known := v.World.Model, &r.stackings[0]
	if all {
		known = &r.stackings[1]
	}
	if known.variant != model.Variant || !slices.Equal(known.instances, model.Instances) {
		found := coplanar.Find(v.World.Team, model, all)
		if err := v.World.Team.Err(); err != nil {
			return err
		}
		*known = knownStacking{slices.Clone(model.Instances), model.Variant, found}
	}
	v.stacking = known.stacking
	return nil
}

// decals bins the decals of a run a second time. Blended ones need no second time: they are compared with the
// finished visibility buffer anyway.
func (b *binning) decals(run raster.Run) {
	if b.view.stacking == nil || run.Layer == raster.Blended {
		return
	}
	ids, triangles, firstID, fates := b.view.stacking.Decals, run.Triangles, run.FirstID, b.Fates
	from, _ := slices.BinarySearch(ids, int32(firstID))
	to, _ := slices.BinarySearch(ids, int32(firstID+len(triangles)))
	run.Layer = raster.Decal
	for ids = ids[from:to]; len(ids) > 0; ids = ids[len(run.Triangles):] {
		count := 1
		for count < len(ids) && ids[count] == ids[count-1]+1 {
			count++
		}
		run.FirstID, run.Triangles = int(ids[0]), triangles[int(ids[0])-firstID:][:count]
		b.Triangles(&run, func(index int) { b.clipTriangle(run.Triangles[index], run.FirstID+index, run.Surface) })
	}
	b.Fates = fates // they were counted the first time
}

// decalScratch is a worker's room for settling which decal takes each sample.
type decalScratch struct {
	// claims has the height and the tag of each sample's highest decal, and is all zero between tiles.
	claims  []uint64
	claimed []int32
	// mayBeCutOut is set in a tile that has cut-outs.
	mayBeCutOut bool
}

// drawDecals gives decals the samples that show what they lie on. The cells change only once all claims are in,
// so the order of the fragments does not matter.
func (w *worker) drawDecals() {
	const fragmentsAtOnce = 4 * kernel.TilePixels
	if w.view.stacking == nil || !w.tile.Holds(raster.Decal) {
		return
	}
	s, samples := &w.decals, int32(w.view.Samples)
	if s.claims == nil {
		s.claims = make([]uint64, kernel.TilePixels*kernel.MaxSamples)
	}
	s.mayBeCutOut = w.tile.Holds(raster.Cutout)
	rest := w.tile.StackedFragments(w.view.stacking, raster.Decal, w.layered.fragments[:0], fragmentsAtOnce, w.claim)
	w.layered.fragments = w.claim(rest)
	for _, at := range s.claimed {
		cell := &w.tile.Samples(int(at / samples))[at%samples]
		*cell, s.claims[at] = kernel.NewCell(kernel.CellReversedZ(*cell), int32(s.claims[at])), 0
	}
	s.claimed = s.claimed[:0]
}

// claim notes the samples that decals' fragments cover, and returns the list emptied.
func (w *worker) claim(fragments []raster.Fragment) []raster.Fragment {
	if w.decals.mayBeCutOut {
		w.cutOut(fragments)
	}
	s, samples := &w.decals, w.view.Samples
	for i := range fragments {
		f := &fragments[i]
		claim := uint64(w.view.stacking.Height(f.ID()))<<32 | uint64(uint32(f.Tag))
		for sample := range samples {
			at := int(f.Pixel)*samples + sample
			if f.Mask>>sample&1 == 0 {
				continue
			}
			if s.claims[at] == 0 {
				s.claimed = append(s.claimed, int32(at))
			}
			s.claims[at] = max(s.claims[at], claim)
		}
	}
	return fragments[:0]
}

// restack moves each blended decal in a sample's layers, which are nearest first, ahead of those that it lies on.
func (w *worker) restack(layers []layer) {
	fragments := w.layered.fragments
	for i := 1; i < len(layers); i++ {
		for at := i; at > 0; at-- {
			if w.view.stacking.Compare(fragments[layers[at].index].ID(), fragments[layers[at-1].index].ID()) <= 0 {
				break
			}
			layers[at], layers[at-1] = layers[at-1], layers[at]
		}
	}
}
