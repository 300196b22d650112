package mesh

import (
	"errors"
	"math"
	"reflect"
	"testing"

	"softrender/internal/camtrans"
	"softrender/internal/sys/parallel"
)

func TestFramesOfAClip(t *testing.T) {
	for _, c := range []struct {
		duration, perSecond float64
		want                int
	}{{0, 25, 1}, {1, 25, 25}, {1.01, 25, 26}, {float64(float32(0.2)), 25, 5}, {1e30, 25, math.MaxInt32}} {
		if got := (&Clip{Duration: c.duration}).Frames(c.perSecond); got != c.want {
			t.Errorf("%v gives %d frames", c, got)
		}
	}
}

func TestClipsAreFoundByNameBeforeNumber(t *testing.T) {
	m := &Model{Clips: []Clip{{Name: "walk"}, {Name: "Walk"}, {Name: "1"}}}
	for wanted, index := range map[string]int{"": 0, "WALK": 0, "Walk": 1, "1": 2, "2": 1} {
		if m.FindClip(wanted) != &m.Clips[index] {
			t.Errorf("%q is not clip %d", wanted, index)
		}
	}
	if m.FindClip("4") != nil || m.FindClip("0") != nil || new(Model).FindClip("") != nil {
		t.Error("a clip that does not exist was found")
	}
}

func TestAStepIsTakenAtItsTypedTime(t *testing.T) {
	state, track := State{0}, Track{Width: 1, Times: []float32{0, 0.2}, Values: []float32{0, 1}, Interpolation: Step}
	if track.apply(state, 0.2); state[0] != 1 {
		t.Error("0.2 falls before the key at 0.2")
	}
}

func TestShallowCopyHasEveryField(t *testing.T) {
	var fill func(v reflect.Value)
	fill = func(v reflect.Value) {
		switch v.Kind() {
		case reflect.Struct:
			for i := range v.NumField() {
				if v.Field(i).CanSet() {
					fill(v.Field(i))
				}
			}
		case reflect.Array:
			fill(v.Index(0))
		case reflect.Slice:
			v.Set(reflect.MakeSlice(v.Type(), 1, 1))
		case reflect.Bool:
			v.SetBool(true)
		default:
			v.Set(reflect.ValueOf(1).Convert(v.Type()))
		}
	}
	m := new(Mesh)
	if fill(reflect.ValueOf(m).Elem()); !reflect.DeepEqual(m, m.shallowCopy()) {
		t.Errorf("%+v is copied as %+v", m, m.shallowCopy())
	}
}

// orbiting has a point that goes round the z axis at radius 2 in 360 seconds, and one that stands at (0, 0, 1).
func orbiting(radius float64) *Model {
	point := func(p [3]float32) Instance {
		m := &Mesh{Positions: [][3]float32{p}, Points: []uint32{0}, PointParts: []Part{{End: 1}}}
		return Instance{Mesh: m, Matrix: camtrans.Identity()}
	}
	turn := func(s State, _ camtrans.Mat4) camtrans.Mat4 {
		return camtrans.Rotation(camtrans.Vec3{0, 0, 1}, s[0]).Mul(camtrans.Scaling(camtrans.Vec3{radius, 1, 1}))
	}
	stay := func(_ State, parent camtrans.Mat4) camtrans.Mat4 { return parent }
	return &Model{
		Clips: []Clip{{Duration: 360,
			Tracks: []Track{{Width: 1, Times: []float32{0, 360}, Values: []float32{0, 360}}}}},
		Rig: &Rig{
			Rest: State{0}, Nodes: []Node{{Parent: NoNode, Place: turn}, {Parent: NoNode, Place: stay}},
			Shapes: []Shape{{Instance: point([3]float32{1, 0, 0})}, {Instance: point([3]float32{0, 0, 1}), Node: 1}},
		},
	}
}

func TestAPoseThatIsNotFiniteIsRefused(t *testing.T) {
	m := orbiting(math.Inf(1))
	if _, err := m.Pose(parallel.Team{}, &m.Clips[0], 1); !errors.Is(err, ErrNotFinite) {
		t.Errorf("got %v", err)
	}
}

func TestSweepHoldsEveryPoseTightlyInBoundedMemory(t *testing.T) {
	const poses, radius = 20_000, 2
	m := orbiting(radius)
	swept, err := Sweep(parallel.Team{}, poses, func(i int) (*Model, error) {
		return m.Pose(parallel.Team{}, &m.Clips[0], 360*float64(i)/poses)
	})
	if err != nil {
		t.Fatal(err)
	}
	if swept.Instances[0].Mesh != m.Rig.Shapes[1].Mesh {
		t.Error("what stands still was not kept")
	}
	if points := swept.Counts().Points; points > 8*4*sweepSide {
		t.Errorf("a circle takes %d points", points)
	}
	const column = 2.0 * radius / sweepSide
	for degrees := range 360 {
		d := camtrans.Rotation(camtrans.Vec3{0, 0, 1}, float64(degrees)).Column(0)
		p, _ := swept.Extreme(camtrans.Identity(), camtrans.Vec4{d[0], d[1]}, camtrans.Vec4{0, 0, 0, 1})
		if reach := p.Dot(d); reach < radius-1e-6 || reach > radius+column {
			t.Fatalf("at %d degrees it reaches %g", degrees, reach)
		}
	}
}
