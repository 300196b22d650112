package render_test

import (
	"bytes"
	"errors"
	"math"
	"os"
	"slices"
	"testing"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	"softrender/internal/sys/parallel"
	"softrender/render"
)

// worm is a tube of side² vertices up the y axis, from 0 to 4, each hung on four of 32 joints. Its one clip lasts a
// second, and lifts it by 2 and then drops it again.
func worm(side int) *render.Model {
	const joints = 32
	rig, skeleton := &mesh.Rig{Rest: mesh.State{0}, Objects: []string{"worm"}}, new(mesh.Skeleton)
	for i := range joints {
		lift := func(s mesh.State, _ camtrans.Mat4) camtrans.Mat4 {
			return camtrans.Translation(camtrans.Vec3{0, s[0], 0})
		}
		rig.Nodes = append(rig.Nodes, mesh.Node{Parent: mesh.NoNode, Place: lift})
		skeleton.Joints = append(skeleton.Joints, mesh.Joint{Node: i, InverseBind: camtrans.Identity()})
	}
	m, skin := new(mesh.Mesh), mesh.NewSkin(skeleton, side*side)
	for row := range side {
		for column := range side {
			out := camtrans.Rotation(camtrans.Vec3{0, 1, 0}, 360*float64(column)/float64(side-1)).Column(2)
			m.Normals.Values = append(m.Normals.Values, out.Narrow())
			m.Positions = append(m.Positions, out.Add(camtrans.Vec3{0, 4 * float64(row) / float64(side-1), 0}).Narrow())
			j := uint32(row * (joints - 3) / side)
			skin.AddVertex([]mesh.Influence{{Joint: j, Weight: 1}, {Joint: j + 1, Weight: 3},
				{Joint: j + 2, Weight: 3}, {Joint: j + 3, Weight: 1}})
			if at, above := uint32(row*side+column), uint32((row+1)*side+column); row+1 < side && column+1 < side {
				m.Triangles = append(m.Triangles, [3]uint32{at, at + 1, above}, [3]uint32{above, at + 1, above + 1})
			}
		}
	}
	m.TriangleParts = []mesh.Part{{End: len(m.Triangles)}}
	instance := mesh.Instance{Mesh: m, Matrix: camtrans.Identity()}
	rig.Shapes = []mesh.Shape{{Instance: instance, Deformer: &mesh.Deformer{Skin: skin}}}
	hop := mesh.Track{Width: 1, Times: []float32{0, 0.5, 1}, Values: []float32{0, 2, 0}}
	return (*render.Model)(mesh.NewHandle(&mesh.Model{
		Instances: []mesh.Instance{instance}, Objects: rig.Objects, Rig: rig,
		Clips: []mesh.Clip{{Name: "hop", Duration: 1, Tracks: []mesh.Track{hop}}},
	}, nil))
}

func TestAPoseIsDrawnAndMeasured(t *testing.T) {
	model, options := worm(9), headOn()
	pose := must(model.Pose(t.Context(), "hop", 0.25))
	if low, high := pose.Bounds(); low[1] != 1 || high[1] != 5 {
		t.Errorf("the pose reaches from %v to %v", low, high)
	}
	want := must(render.Draw(t.Context(), pose, options))
	still := must(render.Draw(t.Context(), model, options))
	options.Time = new(0.25)
	got := must(render.Draw(t.Context(), model, options))
	if !bytes.Equal(got.Image.Pix, want.Image.Pix) || bytes.Equal(got.Image.Pix, still.Image.Pix) {
		t.Error("Time does not draw the pose")
	}
}

func TestACameraHoldsAWholeClip(t *testing.T) {
	options := render.Options{Animation: "1",
		View: render.View{Name: "front", Projection: render.Orthographic, Margin: new(0.0)}}
	// Two frames a second meet the top of the hop, and three come no nearer than a sixth of a second.
	for fps, height := range map[float64]float64{2: 6, 3: 4 + 4.0/3} {
		options.FPS = fps
		camera := must(render.Fit(t.Context(), options, render.ViewSet{}, worm(9)))[0]
		if got := camera.Frustum[3] - camera.Frustum[2]; math.Abs(got-height) > 1e-5 {
			t.Errorf("at %g frames a second the camera sees a height of %g, want %g", fps, got, height)
		}
	}
}

func TestTheGroundStaysUnderAJump(t *testing.T) {
	tileAt := func(height float64) *mesh.Model {
		level := render.Rotate(render.Vector{1, 0, 0}, -90).Then(render.Translate(render.Vector{0, height, 0}))
		tile := must(render.Place(render.Placement{Model: must(render.NewModel(square())), Transform: &level}))
		return (*mesh.Handle)(tile).Model()
	}
	// From 26 degrees above and at 8 pixels to the unit, a ground that is 1 lower is 7 rows farther down.
	jumping, options := tileAt(1), render.Options{Width: 64, Ground: true}
	options.View = render.View{Target: &render.Vector{}, OrthoHeight: new(8.0)}
	lowestRow := func() int {
		picture := must(render.Draw(t.Context(), (*render.Model)(mesh.NewHandle(jumping, nil)), options)).Image
		return len(bytes.TrimRight(picture.Pix, "\x00")) / picture.Stride
	}
	carried := lowestRow()
	jumping.Travel = tileAt(0)
	if left := lowestRow(); left < carried+5 || left > carried+8 {
		t.Errorf("the shadow ends at row %d, and at %d when it is carried along", left, carried)
	}
}

func TestClipsAreLoadedUnlessStill(t *testing.T) {
	samples := os.DirFS("../testdata/samples")
	clips := must(render.Load(t.Context(), samples, "fish.glb")).Clips()
	if !slices.Equal(clips, []render.Clip{{Name: "swim", Duration: float64(float32(1.2))},
		{Name: "puff", Duration: 2}}) {
		t.Errorf("the clips are %v", clips)
	}
	if frames := clips[0].Frames(render.DefaultFPS); frames != 30 {
		t.Errorf("1.2 seconds take %d frames", frames)
	}
	still := must(render.Loader{Still: true}.Load(t.Context(), samples, "fish.glb"))
	for _, options := range []render.Options{{Animation: "swim"}, {Time: new(0.0)}, {Time: new(math.NaN())},
		{FPS: -1}} {
		if _, err := render.Draw(t.Context(), still, options); !errors.Is(err, render.ErrOptions) {
			t.Errorf("%+v gave %v", options, err)
		}
	}
}

// BenchmarkSkinned compares posing 250,000 vertices, with four joints each, to drawing that pose at the default size.
func BenchmarkSkinned(b *testing.B) {
	model := worm(500)
	b.Run("pose", func(b *testing.B) {
		inner, team := (*mesh.Handle)(model).Model(), parallel.NewTeam(b.Context(), 0)
		for b.Loop() {
			must(inner.Pose(team, &inner.Clips[0], 0.3))
		}
	})
	b.Run("draw", func(b *testing.B) {
		var (
			renderer render.Renderer
			frame    render.Frame
		)
		pose := must(model.Pose(b.Context(), "", 0.3))
		options := render.Options{Camera: &must(render.Fit(b.Context(), render.Options{}, render.ViewSet{}, pose))[0]}
		for b.Loop() {
			if err := renderer.DrawInto(b.Context(), &frame, pose, options); err != nil {
				b.Fatal(err)
			}
		}
	})
}
