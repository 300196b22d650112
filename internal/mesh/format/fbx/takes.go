package fbx

import "slices"

// readOldTake reads a take of version 6, in which each model has a tree of channels with a curve at each leaf.
func (r *reader) readOldTake(stored *record) *take {
	t := newTake(unescaped(stored.first().text), stored)
	for animated := range stored.all("Model") {
		model := r.byID[identifierOf(animated.first())]
		for channel := range animated.all("Channel") {
			if name := channel.first().text; name != "Transform" {
				t.readOldChannel(channel, r.slots[slotKey{model, name}])
				continue
			}
			for part := range channel.all("Channel") {
				if i := slices.Index([]string{"T", "R", "S"}, part.first().text); i >= 0 {
					property := [...]string{"Lcl Translation", "Lcl Rotation", "Lcl Scaling"}[i]
					t.readOldChannel(part, r.slots[slotKey{model, property}])
				}
			}
		}
	}
	return t
}

func (t *take) readOldChannel(channel *record, s slot) {
	if s.width == 3 {
		for leaf := range channel.all("Channel") {
			if axis := slices.Index([]string{"X", "Y", "Z"}, leaf.first().text); axis >= 0 {
				t.readOldChannel(leaf, slot{s.first + axis, 1})
			}
		}
	}
	if s.width != 1 {
		return
	}
	keys := oldKeys(slices.Collect(channel.child("Key").values()))
	t.keyed = t.keyed || len(keys) > 0
	if constant := channel.child("Default").first(); len(keys) == 0 && constant.isNumber {
		keys = []key{{value: constant.number}}
	}
	if len(keys) > 0 {
		t.curves = append(t.curves, curve{s.first, keys})
	}
}

// oldKeys reads a list in which each key is a time, a value and a capital letter for its way, followed by any number
// of small letters and numbers that refine that. The capitals show where the keys are, even past unknown refinements.
func oldKeys(values []value) (keys []key) {
	isWay := func(v value) bool { return v.text == "L" || v.text == "C" || v.text == "U" }
	for at := 2; at < len(values); at++ {
		if !isWay(values[at]) {
			continue
		}
		var details [7]value
		rest := values[at+1:]
		if next := slices.IndexFunc(rest, isWay); next >= 0 {
			rest = rest[:max(next-2, 0)]
		}
		copy(details[:], rest)
		k := oldKey(values[at].text, details)
		k.seconds, k.value = values[at-2].number/ticksPerSecond, values[at-1].number
		keys = append(keys, k)
	}
	return keys
}

func oldKey(letter string, details [7]value) key {
	switch {
	case letter == "L":
		return key{way: linear}
	case letter == "C" && details[0].text == "n":
		return key{way: holdNext}
	case letter == "C":
		return key{way: holdThis}
	}
	k := key{way: cubic, weights: [2]float64{evenWeight, evenWeight}}
	// Smooth and broken tangents have two slopes. A letter then says which weights follow: all, right, left or none.
	if k.automatic = details[0].text != "s" && details[0].text != "b"; k.automatic {
		return k
	}
	k.slopes = [2]float64{details[1].number, details[2].number}
	switch details[3].text {
	case "a":
		k.weights = [2]float64{details[4].number, details[5].number}
	case "r":
		k.weights[0] = details[4].number
	case "l":
		k.weights[1] = details[4].number
	}
	return k
}
