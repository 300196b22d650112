package draco

// parallelograms predicts a vertex as the point that makes a parallelogram of the triangle across the edge that it
// faces (Touma and Gotsman, 1998).
type parallelograms struct {
	tuples
	order *valueOrder
}

// base is the values of such a triangle: the two on the shared edge and the far one.
type base struct{ left, right, far int32 }

// across finds the triangle that a corner faces, and reports whether all its values come before index.
func (p parallelograms) across(corner, index int32) (base, bool) {
	far := p.order.opposite[corner]
	if far == none {
		return base{}, false
	}
	b := base{p.order.valueAt(next(far)), p.order.valueAt(previous(far)), p.order.valueAt(far)}
	return b, max(b.left, b.right, b.far) < index
}

// average sets guess to the mean of what the bases predict, and reports whether there are any.
func (p parallelograms) average(guess []int32, bases []base) bool {
	clear(guess)
	for _, b := range bases {
		left, right, far := p.at(b.left), p.at(b.right), p.at(b.far)
		for k := range guess {
			guess[k] += left[k] + right[k] - far[k]
		}
	}
	if len(bases) > 1 {
		for k := range guess {
			guess[k] /= int32(len(bases))
		}
	}
	return len(bases) > 0
}

// single uses the triangle from which the walk came.
func (p parallelograms) single(guess []int32, index int32) bool {
	b, known := p.across(p.order.cornerOf[index], index)
	return known && p.average(guess, []base{b})
}

// mean uses all known triangles from there to the right.
func (p parallelograms) mean() predictor {
	var bases []base
	return func(guess []int32, index int32) bool {
		bases = bases[:0]
		start := p.order.cornerOf[index]
		for corner := start; corner != none; corner = p.order.rightUntil(corner, start) {
			if b, known := p.across(corner, index); known {
				bases = append(bases, b)
			}
		}
		return p.average(guess, bases)
	}
}

// uncreased uses up to four known triangles, less those that the encoder marked as lying across a crease. The marks
// are in one list for each number of triangles.
func (p parallelograms) uncreased(d *decoder) predictor {
	const most = 4
	var creases [most]*flags
	var unread [most]int64
	for i := range creases {
		if unread[i] = int64(d.varint()); unread[i] > 0 {
			creases[i] = d.readFlags()
		}
	}
	var fan []int32
	return func(guess []int32, index int32) bool {
		bases := make([]base, 0, most)
		fan = p.order.fan(fan[:0], p.order.cornerOf[index])
		for _, corner := range fan {
			if b, known := p.across(corner, index); known && len(bases) < most {
				bases = append(bases, b)
			}
		}
		if len(bases) == 0 {
			return false
		}
		list := len(bases) - 1
		if unread[list] -= int64(len(bases)); unread[list] < 0 {
			d.fail("it has too few marks for creases")
			return false
		}
		smooth := bases[:0]
		for _, b := range bases {
			if !creases[list].next() {
				smooth = append(smooth, b)
			}
		}
		return p.average(guess, smooth)
	}
}
