package surface

// Compactor renumbers indices so that they refer to only those values of a long list that are
// in use. Its work follows the number of indices, so many meshes can draw on one list.
// The zero value is ready to use.
type Compactor struct {
	// numbers holds each value's new index plus 1, or 0 if it has not turned up.
	numbers []uint32
	used    []uint32
}

// Renumber rewrites indices in place, numbering values in order of first use.
// The indices must already be known to be in range for their list.
func (c *Compactor) Renumber(indices []uint32) {
	for i, old := range indices {
		if short := int(old) + 1 - len(c.numbers); short > 0 {
			c.numbers = append(c.numbers, make([]uint32, short)...)
		}
		if c.numbers[old] == 0 {
			c.used = append(c.used, old)
			c.numbers[old] = uint32(len(c.used))
		}
		indices[i] = c.numbers[old] - 1
	}
}

// Finish returns the old index of each new one, and starts afresh.
func (c *Compactor) Finish() []uint32 {
	used := c.used
	for _, old := range used {
		c.numbers[old] = 0
	}
	c.used = nil
	return used
}
