package scan

// CountRows returns how many rows precede each chunk, and last their total. A row is a line
// with a word in it. Formats whose header counts the rows need this to parse chunks apart.
func (t *Text) CountRows() ([]int64, error) {
	before := make([]int64, len(t.chunks)+1)
	err := t.Each(func(_, chunk int, c *Cursor) error {
		var rows int64
		for ; c.NextRow(); c.NextLine() {
			rows++
		}
		before[chunk+1] = rows
		return nil
	})
	for i := range t.chunks {
		before[i+1] += before[i]
	}
	return before, err
}
