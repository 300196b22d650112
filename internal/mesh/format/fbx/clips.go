package fbx

import (
	"cmp"
	"errors"
	"math"
	"strings"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
)

// take gathers the curves of one clip.
type take struct {
	name string
	// start and stop are in seconds on the file's timeline. They are equal where the file leaves them open.
	start, stop float64
	curves      []curve
	// keyed is set once a curve has keys of the file's own, rather than just a constant.
	keyed bool
	clip  mesh.Clip
}

// curve drives one number of the state.
type curve struct {
	slot int
	keys []key
}

// readClips makes a clip of each take that moves anything. No damage to one fails the load.
func (r *reader) readClips() {
	listed := map[string]*record{}
	for stored := range r.root.child("Takes").all("Take") {
		listed[stored.first().text] = stored
		if stored.child("Model") != nil {
			r.addClip(r.readOldTake(stored))
		}
	}
	for _, o := range r.objects {
		if o.is("AnimationStack") {
			r.addClip(r.readStack(o, listed[o.title]))
		}
	}
}

func newTake(name string, listed *record) *take {
	span := listed.child("LocalTime").head()
	return &take{name: kept(name), start: span[0].number / ticksPerSecond, stop: span[1].number / ticksPerSecond}
}

func (r *reader) leaveOut(t *take, cause error) {
	t.clip.LeaveOut(r.file.Errorf(0, "the clip %q: %w; left out", t.name, cause))
}

// addClip moves the take's start to time 0. The clip ends with its last key if that comes before the take's end,
// which is often just the length of the timeline.
func (r *reader) addClip(t *take) {
	if !t.keyed && t.clip.Problem == nil {
		return
	}
	if !(t.stop > t.start) || !camtrans.Finite(t.stop-t.start) {
		t.start, t.stop = 0, math.MaxFloat32
	}
	lastKey := t.start
	for _, c := range t.curves {
		if last := c.keys[len(c.keys)-1].seconds; last > lastKey {
			lastKey = last
		}
	}
	t.stop = min(t.stop, lastKey)
	for _, c := range t.curves {
		track, err := trackOf(c.keys, c.slot, t.start)
		if err = cmp.Or(err, r.spend(16*len(track.Times))); err != nil {
			r.leaveOut(t, err)
			if len(track.Times) > 0 {
				break // it was the limit
			}
			continue
		}
		t.clip.Tracks = append(t.clip.Tracks, track)
	}
	t.clip.Name, t.clip.Duration = t.name, min(t.stop-t.start, math.MaxFloat32)
	r.model.Clips = append(r.model.Clips, t.clip)
}

// readStack reads a take of version 7: layers of curve nodes, each of which drives one property with a curve for
// each of its numbers.
func (r *reader) readStack(stack *object, listed *record) *take {
	t := newTake(stack.title, listed)
	if start, stop := stack.number("LocalStart", 0), stack.number("LocalStop", 0); stop > start {
		t.start, t.stop = start/ticksPerSecond, stop/ticksPerSecond
	}
	var base *take
	for layer := range stack.below("AnimationLayer") {
		if layer.number("Mute", 0) != 0 || layer.number("Weight", 100) == 0 {
			continue
		}
		read := &take{name: t.name, start: t.start, stop: t.stop}
		err := r.readLayer(read, layer.object)
		switch {
		case err != nil:
			r.leaveOut(t, err)
			return t
		case base == nil && (read.keyed || read.clip.Problem != nil):
			base, t = read, read
		case read.keyed:
			r.leaveOut(t, errors.New("it has a second layer of animation, and only the first is played"))
		}
	}
	return t
}

func (r *reader) readLayer(t *take, layer *object) error {
	if err := r.revisit(layer); err != nil {
		return err
	}
	for group := range layer.below("AnimationCurveNode") {
		if err := r.spend(64 * (1 + len(group.parents)) * (1 + len(group.children))); err != nil {
			return err
		}
		for _, driven := range group.parents {
			s := r.slots[slotKey{driven.object, driven.property}]
			for component := range s.width {
				name := "d|" + driven.property
				if s.width > 1 {
					name = "d|" + "XYZ"[component:][:1]
				}
				if err := r.readChannel(t, group.object, name, s, component); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// readChannel adds the curve of one number. Without a curve, the number holds the curve node's own value.
func (r *reader) readChannel(t *take, group *object, name string, s slot, component int) error {
	for stored := range group.below("AnimationCurve") {
		if s.width > 1 && !strings.EqualFold(stored.property, name) {
			continue
		}
		if err := r.revisit(stored.object); err != nil {
			return err
		}
		keys, err := r.readKeys(stored.record)
		if err != nil {
			r.leaveOut(t, err)
		}
		if len(keys) > 0 {
			t.curves, t.keyed = append(t.curves, curve{s.first + component, keys}), true
			return r.spend(16 * len(keys))
		}
	}
	if group.own(name) != nil {
		t.curves = append(t.curves, curve{s.first + component, []key{{value: group.number(name, 0)}}})
	}
	return nil
}
