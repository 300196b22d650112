package surface

import (
	"slices"
	"testing"
)

func TestCompactorNumbersByFirstUseAndStartsAfresh(t *testing.T) {
	var c Compactor
	for _, round := range [][3][]uint32{
		{{9, 4, 9, 0}, {0, 1, 0, 2}, {9, 4, 0}},
		{{4, 70, 4}, {0, 1, 0}, {4, 70}},
	} {
		indices, want, wantUsed := round[0], round[1], round[2]
		c.Renumber(indices[:1])
		c.Renumber(indices[1:])
		if used := c.Finish(); !slices.Equal(indices, want) || !slices.Equal(used, wantUsed) {
			t.Errorf("got %v from %v, want %v from %v", indices, used, want, wantUsed)
		}
	}
}
