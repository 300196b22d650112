package scene

import (
	"cmp"
	"slices"

	"softrender/internal/app/literal"
)

// Keyframe fixes a value at a frame.
type Keyframe[T any] struct {
	Frame, Line int
	Value       T
}

// Between returns the values on either side of a frame, and the share of the way from one to
// the other. Before the first keyframe and after the last, that one's value holds.
func Between[T any](keys []Keyframe[T], frame int) (from, to T, share float64) {
	before, after, share := between(keys, frame)
	return keys[before].Value, keys[after].Value, share
}

// between is Between with the keyframes' indices.
func between[T any](keys []Keyframe[T], frame int) (from, to int, share float64) {
	next, exact := slices.BinarySearchFunc(keys, frame, func(k Keyframe[T], frame int) int { return cmp.Compare(k.Frame, frame) })
	if exact || next == 0 || next == len(keys) {
		held := min(next, len(keys)-1)
		return held, held, 0
	}
	before, after := keys[next-1], keys[next]
	return next - 1, next, float64(frame-before.Frame) / float64(after.Frame-before.Frame)
}

// keyframes reads a list whose items each have a frame, and other keys for parse to read.
func keyframes[T any](p *sceneParser, list entry, parse func([]entry) (T, error)) ([]Keyframe[T], error) {
	items, err := list.list()
	if err != nil {
		return nil, err
	}
	keys := make([]Keyframe[T], len(items))
	for i, item := range items {
		others := slices.DeleteFunc(slices.Clone(item.entries), func(e entry) bool { return e.key == "frame" })
		if keys[i].Value, err = parse(others); err != nil {
			return nil, err
		}
		at := item.find("frame")
		if at == nil {
			return nil, fault(item.line, "this keyframe has no frame, the number from 0 at which it holds")
		}
		if keys[i].Frame, err = read(*at, literal.IntegerIn(0, MaxFrames-1)); err != nil {
			return nil, err
		}
		keys[i].Line = at.line
		p.keyedFrames = max(p.keyedFrames, keys[i].Frame+1)
	}
	slices.SortStableFunc(keys, func(a, b Keyframe[T]) int { return cmp.Compare(a.Frame, b.Frame) })
	for i := 1; i < len(keys); i++ {
		if keys[i].Frame == keys[i-1].Frame {
			return nil, fault(keys[i].Line, "frame %d already has a keyframe, on line %d", keys[i].Frame, keys[i-1].Line)
		}
	}
	return keys, nil
}
