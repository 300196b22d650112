package raster

import (
	"math"
	"slices"

	"softrender/internal/kernel"
)

// drawFrontToBack draws the solid triangles roughly in order of depth, so that most hidden ones can be skipped.
//
// The small ones are binned by their winding on the screen. On a closed mesh one winding is the side that faces the
// camera, and it hides the other. Files do not agree on which, so the bin that reaches nearer is drawn first. If
// every sample of the tile is then nearer than all of the other bin, that bin is skipped. This saves what back-face
// culling would, and unlike culling it never changes the picture of an open or inside-out mesh.
//
// The large ones are sorted by the nearest that each comes within the tile, so once one lies behind every sample, so
// do all that follow. Thin triangles hide too little to repay the sorting, and are drawn late, in any order.
func (t *Tile) drawFrontToBack() {
	near, far := solidBin, clockwiseBin
	nearMost, farMost := t.merged(near).nearest(), t.merged(far).nearest()
	if nearMost < farMost {
		near, far, nearMost, farMost = far, near, farMost, nearMost
	}
	t.sortLarge()
	t.drawLarge(nearMost)
	t.drawSmall(near, nearMost)
	t.drawLarge(0)
	for _, triangle := range t.large {
		if triangle.thin && triangle.most >= t.input.Hidden {
			t.unchecked += t.setUpLarge(triangle)
		}
	}
	t.flush()
	t.drawSlivers()
	t.drawSmall(far, farMost)
}

func (t *Tile) sortLarge() {
	t.findLarge(Solid)
	t.order, t.unchecked = t.order[:0], 0
	for i, triangle := range t.large {
		if !triangle.thin {
			nearest := triangle.nearestIn(t.input.TileX, t.input.TileY)
			t.order = append(t.order, uint64(math.Float32bits(nearest))<<32|uint64(i))
		}
	}
	slices.Sort(t.order)
}

// drawLarge draws the sorted triangles that come nearer than a reversed Z.
func (t *Tile) drawLarge(nearerThan float32) {
	t.consume = (*Tile).fill
	for ; len(t.order) > 0; t.order = t.order[:len(t.order)-1] {
		key := t.order[len(t.order)-1]
		if nearest := kernel.CellReversedZ(key); nearest <= nearerThan || t.hides(nearest) {
			break
		}
		t.unchecked += t.setUpLarge(t.large[uint32(key)])
	}
	t.flush()
}

// drawSmall draws a bin whose greatest reversed Z is most.
func (t *Tile) drawSmall(which bin, most float32) {
	if most > 0 && !t.hides(most) {
		t.consume = (*Tile).stampAndFill
		t.setUpSmall(which)
		t.unchecked += t.pixels()
	}
}

// hides reports whether every sample of the tile is known to be nearer than a reversed Z.
//
// Finding that out reads every cell, so it is done only after a tile's worth of pixels has been filled, which keeps
// its cost under a quarter of the filling's. And it is done only if the corners promise success: on a silhouette,
// one of them nearly always shows the background, which is the farthest of all.
func (t *Tile) hides(reversedZ float32) bool {
	if reversedZ >= t.input.Hidden && t.unchecked >= t.pixels() {
		t.flush()
		cells, row := t.cells[:t.cellCount()], kernel.TileWidth*len(t.grid.pattern.Offsets)
		if reversedZ < kernel.CellReversedZ(min(cells[0], cells[row-1], cells[len(cells)-row], cells[len(cells)-1])) {
			t.input.Hidden, t.unchecked = kernel.CellReversedZ(t.grid.kernels.Farthest(t.cells, len(cells))), 0
		}
	}
	return reversedZ < t.input.Hidden
}
