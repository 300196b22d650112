package scan

import "sync"

// turn is a chunk's place in the queue of Text.InOrder.
type turn struct {
	once sync.Once
	over chan struct{}
}

func newTurns(chunks int) []turn {
	turns := make([]turn, chunks)
	for i := range turns {
		turns[i].over = make(chan struct{})
	}
	return turns
}

func (t *turn) end() { t.once.Do(func() { close(t.over) }) }

// InOrder lets a Parser take one short step in file order. It calls do once the chunk before has done the same,
// or has ended in any other way. Chunks are claimed in rising order, so that one is always under way.
func (t *Text) InOrder(chunk int, do func()) {
	if chunk > 0 {
		<-t.turns[chunk-1].over
	}
	do()
	t.turns[chunk].end()
}
