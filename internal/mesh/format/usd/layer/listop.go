package layer

import "slices"

// Item is an entry of a list: a reference, which may have both parts, or else a path, a name or an id in Path.
type Item struct{ Asset, Path string }

// Edit is one of the ways in which a layer changes a list.
type Edit uint8

// The edits.
const (
	Explicit Edit = iota
	Add
	Prepend
	Append
	Delete
	Reorder
)

// ListOp is a layer's changes to a list that weaker layers have begun.
type ListOp struct {
	// Replaces is set if the weaker layers' list gives way to the Explicit items.
	Replaces bool
	Items    [Reorder + 1][]Item
}

// Apply returns list as op leaves it, without repeats. Entries are told apart by key, and entry makes one of an
// item, which lets the caller note the layer that it came from. The obsolete Reorder is ignored.
func Apply[T any, K comparable](op *ListOp, list []T, entry func(Item) T, key func(T) K) []T {
	entries := func(edit Edit) []T {
		made := make([]T, len(op.Items[edit]))
		for i, item := range op.Items[edit] {
			made[i] = entry(item)
		}
		return made
	}
	without := func(list, unwanted []T) []T {
		keys := map[K]bool{}
		for _, e := range unwanted {
			keys[key(e)] = true
		}
		return slices.DeleteFunc(list, func(e T) bool { return keys[key(e)] })
	}
	if op.Replaces {
		list = entries(Explicit)
	} else {
		last := entries(Append)
		list = slices.Concat(entries(Prepend), without(list, entries(Delete)), entries(Add))
		list = append(without(list, last), last...)
	}
	seen := map[K]bool{}
	return slices.DeleteFunc(list, func(e T) bool {
		repeat := seen[key(e)]
		seen[key(e)] = true
		return repeat
	})
}

// Len counts the items of all edits.
func (op *ListOp) Len() int {
	count := 0
	for _, items := range op.Items {
		count += len(items)
	}
	return count
}
