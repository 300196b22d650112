package look

import (
	"fmt"
	"image"
	"image/color"
	"math/rand/v2"
	"sync/atomic"
	"testing"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	"softrender/internal/pipeline"
	"softrender/internal/shade"
	"softrender/internal/sys/parallel"
)

var blue = color.NRGBA{B: 255, A: 255}

// panel is a rectangle round the origin in the plane z = 0, in cells, with a matrix applied to its vertices.
func panel(material *mesh.Material, width, height float64, cells int, m camtrans.Mat4) *mesh.Mesh {
	return sheet(cells, cells, material, func(u, v float64) vec {
		return m.Point(vec{(u - 0.5) * width, (v - 0.5) * height, 0})
	})
}

// joined puts two meshes into one, as two parts.
func joined(a, b *mesh.Mesh) *mesh.Mesh {
	for _, t := range b.Triangles {
		first := uint32(len(a.Positions))
		a.Triangles = append(a.Triangles, [3]uint32{first + t[0], first + t[1], first + t[2]})
	}
	a.Positions, a.UVs[0].Values = append(a.Positions, b.Positions...), append(a.UVs[0].Values, b.UVs[0].Values...)
	a.TriangleParts = append(a.TriangleParts, mesh.Part{End: len(a.Triangles), Material: b.TriangleParts[0].Material})
	return a
}

// differing counts the pixels in which some channel is off by more than one level.
func differing(a, b *image.NRGBA) (count int) {
	for i := 0; i < len(a.Pix); i += 4 {
		for c := i; c < i+4; c++ {
			if max(a.Pix[c], b.Pix[c])-min(a.Pix[c], b.Pix[c]) > 1 {
				count++
				break
			}
		}
	}
	return count
}

// Unlit, a decal on a blue wall must look like the decal alone on a blue background.
func TestADecalWinsWhole(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	direction := func() vec { return vec{random.NormFloat64(), random.NormFloat64(), random.NormFloat64()}.Unit() }
	for trial := range 90 {
		ink := paint(1, 0, 0, [3]float32{1, 1, 0.5}[trial%3])
		if trial%3 == 1 {
			ink.Alpha, ink.OpacityMap = mesh.Cutout, noiseMap(4)
			ink.OpacityMap.Mipmaps = mesh.NoMipmaps
		}
		tilt := camtrans.Rotation(direction(), 360*random.Float64())
		cells := func() int { return [3]int{1, 7, 24}[random.IntN(3)] }
		wall, inkCells := panel(paint(0, 0, 1, 1), 2, 2, cells(), tilt), cells()
		decal := func() *mesh.Mesh { return panel(ink, 1, 0.6, inkCells, tilt) }
		alone, f := frameOf(96, decal()), frameOf(96, wall, decal())
		layout := random.IntN(4)
		switch layout {
		case 1:
			f = frameOf(96, decal(), wall)
		case 2:
			f = frameOf(96, joined(wall, decal()))
		case 3: // the decal gets there by a mirroring matrix of its own
			own := mesh.Instance{
				Mesh:   panel(ink, 100, 60, inkCells, camtrans.Identity()),
				Matrix: tilt.Mul(camtrans.Scaling(vec{-0.01, 0.01, 0.01})),
			}
			alone.Model.Instances[0], f.Model.Instances[1] = own, own
		}
		distance := [3]float64{0.7, 4, 300}[random.IntN(3)]
		lens := camtrans.Perspective(min(130/distance, 90), 1, distance/4, 2*distance+2)
		if random.IntN(2) == 0 {
			lens = camtrans.Orthographic(2, 1, 0.1, 400)
		}
		place, eye := direction().Scale([2]float64{0, 1e6}[random.IntN(2)]), direction().Scale(distance)
		if trial%10 == 0 {
			eye = tilt.Direction(vec{0, 0, distance})
		}
		samples := [4]int{1, 4, 8, 16}[random.IntN(4)]
		for _, each := range []*Frame{alone, f} {
			each.Camera = camtrans.Camera{Pose: poseAlong(place.Add(eye), eye.Negated()), Lens: lens}
			each.Samples, each.Background = samples, blue
			for i := range each.Model.Instances {
				in := &each.Model.Instances[i]
				in.Matrix = camtrans.Translation(place).Mul(in.Matrix)
			}
		}
		// The two frames round differently, which can move a sample on the decal's outline.
		if off := differing(draw(t, f), draw(t, alone)); off > 2 {
			t.Errorf("trial %d, layout %d, distance %g: %d pixels differ", trial, layout, distance, off)
		}
	}
}

func TestWhichCoplanarFaceShows(t *testing.T) {
	tilt := camtrans.Rotation(vec{1, 2, 3}.Unit(), 40)
	square := func(material *mesh.Material, side float64, cells int) *mesh.Mesh {
		return panel(material, side, side, cells, tilt)
	}
	r, g, b := paint(1, 0, 0, 1), paint(0, 1, 0, 1), paint(0, 0, 1, 1)
	redGlass, greenGlass := paint(1, 0, 0, 0.5), paint(0, 1, 0, 0.5)
	nested := []*mesh.Mesh{square(r, 1.5, 3), square(g, 1, 2), square(b, 2, 1)}
	sunk := panel(g, 1, 1, 1, tilt.Mul(camtrans.Translation(vec{0, 0, -0.001})))
	for name, c := range map[string]struct {
		meshes    []*mesh.Mesh
		laterWins bool
		want      vec
	}{
		"the smallest of three":     {nested, false, vec{0, 1, 0}},
		"the earlier duplicate":     {[]*mesh.Mesh{square(r, 2, 1), square(g, 2, 1)}, false, vec{1, 0, 0}},
		"the earlier of one size":   {[]*mesh.Mesh{square(r, 2, 3), square(g, 2, 2)}, false, vec{1, 0, 0}},
		"a slicer's later part":     {[]*mesh.Mesh{square(r, 1, 1), square(g, 2, 1)}, true, vec{0, 1, 0}},
		"a slicer's earlier twin":   {[]*mesh.Mesh{square(r, 2, 1), square(g, 2, 1)}, true, vec{1, 0, 0}},
		"not what is really behind": {[]*mesh.Mesh{square(r, 2, 1), sunk}, false, vec{1, 0, 0}},
		"a label on glass":          {[]*mesh.Mesh{square(redGlass, 2, 1), square(g, 1, 1)}, false, vec{0, 1, 0}},
		"a film on glass, front first": {
			[]*mesh.Mesh{square(redGlass, 2, 1), square(greenGlass, 1, 1)}, false, vec{0.25, 0.5, 0},
		},
	} {
		f := frameOf(64, c.meshes...)
		f.Samples, f.Background = 4, black
		for i := range f.Model.Instances {
			f.Model.Instances[i].LaterWins = c.laterWins
		}
		for _, eye := range []vec{{0, 0, 4}, {1, 0.3, 4}, {2, -1, 3}} {
			f.lookFrom(eye, 8)
			picture := draw(t, f)
			for i := 0; i < 16*16 && !t.Failed(); i++ {
				expectLinear(t, fmt.Sprint(name, " from ", eye), picture.NRGBAAt(17+i%16*2, 17+i/16*2), c.want)
			}
		}
	}
}

// A flat wall has no shadow or occlusion of its own, so a decal that matches it leaves no trace.
func TestADecalCastsNothingOnItsWall(t *testing.T) {
	tilt := camtrans.Rotation(vec{1, 2, 0}.Unit(), 30)
	wall := panel(paint(0.5, 0.5, 0.5, 1), 2, 2, 1, tilt)
	bare, f := frameOf(96, wall), frameOf(96, wall, panel(paint(0.5, 0.5, 0.5, 1), 1, 1, 3, tilt))
	for _, each := range []*Frame{bare, f} {
		each.lookFrom(vec{1, 1, 4}, 40)
		each.Shading, each.Shadows, each.AO = shade.Studio, true, true
	}
	if off := differing(draw(t, f), draw(t, bare)); off > 0 {
		t.Errorf("%d pixels differ", off)
	}
}

func TestPassesSeeTheDecalEvenWithoutMaterials(t *testing.T) {
	tilt := camtrans.Rotation(vec{1, 2, 0}.Unit(), 30)
	wall, decal := panel(nil, 2, 2, 1, tilt), panel(nil, 1, 1, 1, tilt)
	count := func(f *Frame, object uint32) int32 {
		var hits atomic.Int32
		err := NewRenderer(nil).Survey(parallel.NewTeam(t.Context(), 2), f, func(_, _ int, hit pipeline.Hit) {
			if hit.Object == object {
				hits.Add(1)
			}
		})
		if err != nil {
			t.Fatal(err)
		}
		return hits.Load()
	}
	if got, want := count(frameOf(64, wall, decal), 2), count(frameOf(64, decal), 1); got != want || want == 0 {
		t.Errorf("the decal has %d pixels, and %d alone", got, want)
	}
}
