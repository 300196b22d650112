package gltf

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"softrender/internal/mesh"
	"softrender/internal/mesh/format/source"
)

type animation struct {
	Name     label
	Channels []channel
	Samplers []animationSampler
}

type channel struct {
	Sampler integer
	Target  struct {
		Node       *integer
		Path       string
		Extensions struct {
			Pointer struct{ Pointer string } `json:"KHR_animation_pointer"`
		}
	}
}

type animationSampler struct {
	Input, Output *integer
	Interpolation string
}

// pointer returns what the channel drives, as a JSON pointer into the document.
func (c *channel) pointer() string {
	if given(c.Target.Node) && c.Target.Path != "pointer" {
		return fmt.Sprintf("/nodes/%d/%s", *c.Target.Node, c.Target.Path)
	}
	return c.Target.Extensions.Pointer.Pointer
}

// animator reads a file's animations, and the rig that they drive.
type animator struct {
	*reader
	rig *mesh.Rig
	// groups gives the place in the rig's state of each set of numbers that some track drives.
	groups map[group]int
	// keys holds the accessors that samplers read, which they often share.
	keys map[integer][]float32
	// ordered says which of those are fit to be times.
	ordered map[integer]bool
	// edits lists the material edits of each clip, until it is known which materials are drawn.
	edits [][]pendingEdit
}

// readAnimation reads as much of the animation as the loader wants. No damage to it fails the load.
func (r *reader) readAnimation() error {
	var entries []json.RawMessage
	if r.loader.Wanted.Motion == source.Still || json.Unmarshal(r.doc.Animations, &entries) != nil ||
		len(entries) == 0 {
		return nil
	}
	// Whatever this reads again has been warned of, and what it spends must not starve the textures.
	spent := r.decoded
	r.quiet = true
	defer func() { r.quiet, r.decoded = false, spent }()

	a := &animator{
		reader: r, rig: new(mesh.Rig), groups: map[group]int{},
		keys: map[integer][]float32{}, ordered: map[integer]bool{},
	}
	for i, entry := range entries {
		r.model.Clips = append(r.model.Clips, a.readClip(i, entry))
	}
	if r.loader.Wanted.Motion == source.Rigged {
		if err := a.buildRig(); err != nil {
			a.rig.Err = r.placed(err)
		}
		a.bindEdits()
		r.model.Rig = a.rig
	}
	return r.loader.Err()
}

func (a *animator) readClip(index int, entry json.RawMessage) mesh.Clip {
	var stored animation
	err := json.Unmarshal(entry, &stored)
	clip := mesh.Clip{Name: string(stored.Name)}
	a.edits = append(a.edits, nil)
	if err != nil {
		clip.LeaveOut(a.file.Errorf(0, "animation %d has JSON of the wrong type; left out", index))
		return clip
	}
	for i := range stored.Channels {
		if err := a.readChannel(&clip, &stored.Channels[i], stored.Samplers); err != nil {
			clip.LeaveOut(a.file.Errorf(0, "animation %d: channel %d: %w; left out", index, i, err))
		}
	}
	return clip
}

func (a *animator) readChannel(clip *mesh.Clip, c *channel, samplers []animationSampler) error {
	s, err := lookUp(samplers, "sampler", c.Sampler)
	if err != nil {
		return err
	}
	var track mesh.Track
	if track.Times, err = a.readKeys(s.Input, 0); err != nil {
		return fmt.Errorf("input: %w", err)
	}
	if _, known := a.ordered[*s.Input]; !known {
		a.ordered[*s.Input] = len(track.Times) > 0 && slices.IsSorted(track.Times)
	}
	if !a.ordered[*s.Input] {
		return errors.New("its times are missing or out of order")
	}
	clip.Duration = max(clip.Duration, float64(track.Times[len(track.Times)-1]))
	// The specification says to pass over a channel that has no target.
	if c.pointer() == "" {
		return nil
	}
	driven, err := a.resolve(c.pointer())
	if err != nil {
		return err
	}
	track.First, track.Width, track.Rotation = driven.first, driven.width, driven.rotation
	needed := len(track.Times) * track.Width
	switch strings.ToUpper(s.Interpolation) {
	case "STEP":
		track.Interpolation = mesh.Step
	case "CUBICSPLINE":
		track.Interpolation, needed = mesh.Cubic, 3*needed
	case "LINEAR", "":
	default:
		return fmt.Errorf("unknown interpolation %q", s.Interpolation)
	}
	if driven.discrete && track.Interpolation == mesh.Linear {
		track.Interpolation = mesh.Step
	}
	if track.Values, err = a.readKeys(s.Output, needed); err != nil {
		return fmt.Errorf("output: %w", err)
	}
	if len(track.Values) != needed {
		return fmt.Errorf("its %d keys need %d numbers, and it has %d", len(track.Times), needed, len(track.Values))
	}
	clip.Tracks = append(clip.Tracks, track)
	if driven.edit.apply != nil {
		last := &a.edits[len(a.edits)-1]
		*last = append(*last, driven.edit)
	}
	return nil
}

// readKeys returns all the numbers of an accessor, in order. Known is as for elements.
func (a *animator) readKeys(index *integer, known int) ([]float32, error) {
	if !given(index) {
		return nil, errors.New("there is no accessor")
	}
	if keys, read := a.keys[*index]; read {
		return keys, nil
	}
	e, err := a.elements(*index, known)
	if err == nil {
		err = a.spend(4 * int64(e.count) * int64(e.width))
	}
	if err != nil {
		return nil, err
	}
	keys := make([]float32, 0, e.count*e.width)
	for i := range e.count {
		element := e.data[i*e.stride:]
		for c := range e.width {
			if e.componentType != typeFloat32 {
				keys = append(keys, e.component(element, c))
				continue
			}
			value := math.Float32frombits(binary.LittleEndian.Uint32(element[4*c:]))
			if !(value >= -math.MaxFloat32 && value <= math.MaxFloat32) {
				return nil, fmt.Errorf("accessor %d holds a number that is not finite", *index)
			}
			keys = append(keys, value)
		}
	}
	a.keys[*index] = keys
	return keys, nil
}
