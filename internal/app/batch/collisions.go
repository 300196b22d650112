package batch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"hash/maphash"
	"path/filepath"
	"strings"

	"softrender/internal/app/disk"
	"softrender/internal/mesh/format/source"
)

// mostCollisions is how many collisions a refusal lists.
const mostCollisions = 10

// owners records who has claimed each path. It keeps 128-bit hashes rather than the paths,
// which for a dataset of many views would outweigh the rendering.
type owners struct {
	seeds  [2]maphash.Seed
	byPath map[[2]uint64]int32
}

func newOwners() owners {
	return owners{[2]maphash.Seed{maphash.MakeSeed(), maphash.MakeSeed()}, map[[2]uint64]int32{}}
}

func (o owners) key(path string) [2]uint64 {
	path = disk.Key(path)
	return [2]uint64{maphash.String(o.seeds[0], path), maphash.String(o.seeds[1], path)}
}

func (o owners) of(path string) (owner int, found bool) {
	index, found := o.byPath[o.key(path)]
	return int(index), found
}

// claim gives path to owner, unless it has one already, which it then returns.
func (o owners) claim(path string, owner int) (earlier int, taken bool) {
	key := o.key(path)
	if earlier, taken := o.byPath[key]; taken {
		return int(earlier), true
	}
	o.byPath[key] = int32(owner)
	return owner, false
}

// The owners that are not jobs.
const (
	inputOwner = -1 - iota
	reportOwner
)

// checkPaths plans the jobs of all shards, and refuses any path that two of them would write,
// or that one would write although it is an input or a report.
func (b *Batch) checkPaths(ctx context.Context, lists []string) error {
	paths, named := b.owners, b.guard.named
	named.Add(b.config.Options.FilesToRead()...)
	for _, list := range lists {
		paths.claim(list, inputOwner)
	}
	for _, e := range b.entries {
		paths.claim(e.input, inputOwner)
		named.Add(e.input)
		if e.line != nil {
			_, own, _ := e.line.parse() // it was checked when it was read
			named.Add(own.FilesToRead()...)
		}
	}
	for _, report := range b.config.Reports {
		if _, taken := paths.claim(report, reportOwner); taken || named.Has(report) {
			return fmt.Errorf("the report %s would replace an input or another report", report)
		}
	}
	var (
		found     collisions
		planned   bool
		firstFail error
	)
	for i, e := range b.entries {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		plan, err := b.plan(ctx, e)
		if err != nil {
			firstFail = cmp.Or(firstFail, err) // the job fails again when its turn comes
			continue
		}
		planned = true
		for _, output := range plan.Outputs() {
			if earlier, taken := paths.claim(output.Path, i); taken {
				found.add(b.describeCollision(output.Path, earlier, e))
				found.acrossSearches = found.acrossSearches || (earlier >= 0 && inLikePlaces(b.entries[earlier], e))
			}
		}
		if b.config.Planned != nil {
			b.config.Planned(plan.Outputs())
		}
	}
	if !planned {
		return firstFail
	}
	return found.err()
}

func (b *Batch) describeCollision(path string, earlier int, e entry) string {
	switch earlier {
	case inputOwner:
		return fmt.Sprintf("%v would write %s, which is an input", e, path)
	case reportOwner:
		return fmt.Sprintf("%v would write %s, which is a report", e, path)
	}
	return fmt.Sprintf("%v and %v would both write %s", b.entries[earlier], e, path)
}

type collisions struct {
	first []string
	count int
	// acrossSearches is set if {dir} would not tell some two apart, although their folders differ.
	acrossSearches bool
}

func inLikePlaces(a, b entry) bool {
	return a.dir == b.dir && filepath.Dir(a.input) != filepath.Dir(b.input)
}

func (c *collisions) add(description string) {
	if c.count++; c.count <= mostCollisions {
		c.first = append(c.first, source.Printable(description))
	}
}

func (c *collisions) err() error {
	if c.count == 0 {
		return nil
	}
	lines := c.first
	if more := c.count - len(c.first); more > 0 {
		lines = append(lines, fmt.Sprintf("and %d more", more))
	}
	advice := "Name each input once, and tell the outputs apart with {dir}, {name} or {ext}, as in -o 'out/{dir}/{name}.{ext}.png'"
	if c.acrossSearches {
		advice += "\n{dir} starts inside a folder that is an input; to keep several apart, give their parent or a glob such as '{a,b}/**'"
	}
	return errors.New("outputs collide, so nothing was rendered:\n  " + strings.Join(lines, "\n  ") + "\n" + advice)
}
