package pipeline

import (
	"image"
	"image/color"
	"math"
	"testing"

	"softrender/internal/camtrans"
	"softrender/internal/kernel"
	"softrender/internal/mesh"
	"softrender/internal/shade"
	"softrender/internal/sys/parallel"
)

// whiteView shows a mesh in white, under Lambert shading, from 3 along +z with a field of view of 90 degrees.
func whiteView(t testing.TB, m *mesh.Mesh, side, samples int) *View {
	t.Helper()
	m.TriangleParts = []mesh.Part{{End: len(m.Triangles)}}
	model := &mesh.Model{Instances: []mesh.Instance{{Mesh: m, Matrix: camtrans.Identity()}}}
	white := color.NRGBA{255, 255, 255, 255}
	world, err := NewWorld(parallel.NewTeam(t.Context(), 0), model, camtrans.Identity(), shade.Lambert, white)
	if err != nil {
		t.Fatal(err)
	}
	pose, _ := camtrans.LookAlong(camtrans.Vec3{0, 0, 3}, camtrans.Vec3{0, 0, -1}, camtrans.Vec3{0, 1, 0})
	camera := camtrans.Camera{Pose: pose, Lens: camtrans.Perspective(90, 1, 1, 10)}
	v := world.NewView(camera, image.Pt(side, side), camtrans.Viewport(0, 0, float64(side), float64(side)))
	v.Samples, v.Shading.Mode = samples, shade.Lambert
	return v
}

// TestOneTriangleThroughTheStages holds the numbers of docs/one-triangle.md.
func TestOneTriangleThroughTheStages(t *testing.T) {
	m := &mesh.Mesh{Positions: [][3]float32{{-1, -1, 0}, {1, -1, 0}, {0, 1, -1}}, Triangles: [][3]uint32{{0, 1, 2}}}
	v, r, picture := whiteView(t, m, 64, 4), NewRenderer(kernel.Best()), new(image.NRGBA)
	stats, err := r.DrawColor(v, picture)
	if err != nil || stats != (Stats{Triangles: 1, Drawn: 1}) {
		t.Fatalf("%+v, error %v", stats, err)
	}
	// The box's diagonal is 3 and its far side is at depth 4, so reversed Z is 7/3 · (7 - depth) / depth.
	for i, want := range []kernel.Vertex{
		{X: 5461, Y: 10923, ReversedZ: 28.0 / 9},
		{X: 10923, Y: 10923, ReversedZ: 28.0 / 9},
		{X: 8192, Y: 6144, ReversedZ: 7.0 / 4},
	} {
		got := r.grid.Vertices[i]
		miss := math.Abs(float64(got.ReversedZ - want.ReversedZ))
		if got.X != want.X || got.Y != want.Y || got.Outcode != 0 || miss > 1e-6 {
			t.Errorf("vertex %d is %+v, want %+v", i, got, want)
		}
	}
	var cells []uint64
	err = r.run(v, func(w *worker, _ bool) {
		if w.tile.Bounds.Min.Y == 32 {
			cells = append(cells, w.tile.Samples(3*kernel.TileWidth+25)...)
		}
	})
	if err != nil || len(cells) != 4 {
		t.Fatalf("%d cells, error %v", len(cells), err)
	}
	// Pixel 25, 35 lies on the left edge, with its two lower samples inside.
	// Reversed Z rises linearly from the apex's row of subpixels to the base's.
	for sample, y := range []float64{9184, 9120} {
		cell, want := cells[sample], 7.0/4+(28.0/9-7.0/4)*(y-6144)/(10923-6144)
		if kernel.CellID(cell) != 0 || math.Abs(float64(kernel.CellReversedZ(cell))-want) > 1e-6 {
			t.Errorf("sample %d holds %#x, want triangle 0 at %v", sample, cell, want)
		}
	}
	if cells[2]|cells[3] != 0 {
		t.Errorf("the upper samples hold %#x, want the background", cells[2:])
	}
	// 0.2 + 0.8·2/√5 in linear light is level 245.
	for x, want := range map[int]color.NRGBA{24: {}, 25: {245, 245, 245, 128}, 26: {245, 245, 245, 255}} {
		if got := picture.NRGBAAt(x, 35); got != want {
			t.Errorf("pixel %d, 35 is %v, want %v", x, got, want)
		}
	}
}
