package mesh

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"

	"softrender/internal/sys/fault"
)

// Clip is one of a model's animations. Its time runs from 0 to Duration, in seconds.
type Clip struct {
	Name     string
	Duration float64
	Tracks   []Track
	// Edits carry the numbers that the tracks drive into materials, in order.
	Edits []MaterialEdit
	// Problems counts the parts of the clip that are damaged or not supported, and so stay at rest. Problem is
	// the first. They matter only to whoever plays the clip.
	Problem  error
	Problems int
}

// MaterialEdit changes a copy of a material to suit a state.
type MaterialEdit struct {
	Material *Material
	Apply    func(*Material, State)
}

// LeaveOut notes a part of the clip that cannot be played.
func (c *Clip) LeaveOut(problem error) {
	c.Problem = cmp.Or(c.Problem, problem)
	c.Problems++
}

// Warning sums up the clip's problems, and is nil if it has none.
func (c *Clip) Warning() error {
	if c.Problems > 1 {
		return fault.Errorf(nil, "%w (and %d more like it)", c.Problem, c.Problems-1)
	}
	return c.Problem
}

// Frames returns how many pictures play the clip once. The one at its very end is left out: a clip that loops
// shows the same at its start, and the pictures then last as long as the clip does.
func (c *Clip) Frames(perSecond float64) int {
	// Key times have single precision, so a whole number of frames may come out a little over.
	const slack = 1e-6
	return int(min(max(math.Ceil(float64(c.Duration*perSecond)*(1-slack)), 1), math.MaxInt32))
}

// FindClip returns the clip with a name, or else with a number from 1, or nil. The empty name means the first.
// A name that matches exactly comes before one that matches but for letter case.
func (m *Model) FindClip(wanted string) *Clip {
	if wanted == "" && len(m.Clips) > 0 {
		return &m.Clips[0]
	}
	for _, same := range []func(a, b string) bool{func(a, b string) bool { return a == b }, strings.EqualFold} {
		for i := range m.Clips {
			if same(m.Clips[i].Name, wanted) {
				return &m.Clips[i]
			}
		}
	}
	if n, err := strconv.Atoi(wanted); err == nil && n >= 1 && n <= len(m.Clips) {
		return &m.Clips[n-1]
	}
	return nil
}

// NoSuchClip returns the error for a clip that FindClip did not find, which lists those there are.
func NoSuchClip(wanted string, clips []Clip) error {
	const mostListed, setting = 20, fault.Setting("Animation")
	switch {
	case len(clips) == 0 && wanted == "":
		return fault.Errorf(fault.ErrOptions, "%s: the model has no clips", fault.Setting("Time"))
	case len(clips) == 0:
		return fault.Errorf(fault.ErrOptions, "%s %q: the model has no clips", setting, wanted)
	}
	var names []string
	for i, clip := range clips[:min(len(clips), mostListed)] {
		names = append(names, fmt.Sprintf("%d %.80q", i+1, clip.Name))
	}
	if len(clips) > mostListed {
		names = append(names, fmt.Sprintf("and %d more", len(clips)-mostListed))
	}
	return fault.Errorf(fault.ErrOptions, "%s %q: the model's clips are %s", setting, wanted, strings.Join(names, ", "))
}
