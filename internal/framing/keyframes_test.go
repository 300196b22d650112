package framing

import "testing"

func TestKeyframesShareTheWidestFittedLens(t *testing.T) {
	from := func(z float64) Request {
		return Request{Width: 100, Height: 100, Margin: new(0.0), Eye: &vec{0, 0, z}, Target: new(vec)}
	}
	requests := []Request{from(11), from(5), from(8)}
	requests[2].Fov = new(90.0)
	cameras, err := FitKeyframes(cube(), requests)
	if err != nil {
		t.Fatal(err)
	}
	// From z = 5, the top of the cube's front face is 1 up and 4 away. A lens that was given is kept.
	for i, want := range []float64{0.25, 0.25, 1} {
		wantNear(t, "the lens's upward slope", cameras[i].Top/cameras[i].Near, want, 1e-7)
	}
}
