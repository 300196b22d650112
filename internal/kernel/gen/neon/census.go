package neon

import "slices"

// census counts the uses of things that compete for registers.
type census[T comparable] struct {
	seen []T
	uses map[T]int
}

func (c *census[T]) count(thing T) {
	if c.uses == nil {
		c.uses = map[T]int{}
	}
	if c.uses[thing]++; c.uses[thing] == 1 {
		c.seen = append(c.seen, thing)
	}
}

// busiest returns at most n things. Of two that are as busy, the one seen first wins.
func (c *census[T]) busiest(n int) []T {
	things := slices.Clone(c.seen)
	slices.SortStableFunc(things, func(a, b T) int { return c.uses[b] - c.uses[a] })
	return things[:min(max(n, 0), len(things))]
}
