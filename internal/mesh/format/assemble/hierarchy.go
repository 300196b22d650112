package assemble

import (
	"cmp"

	"softrender/internal/mesh/format/source"
)

// MaxInstances bounds the nodes and instances that one file unfolds into.
const MaxInstances = 2_000_000

// bytesPerInstance is the most memory that an instance takes between loading and drawing,
// as measured on a file with half a million of them.
const bytesPerInstance = 700

// Unfolded is what something unfolds into. It is counted in floats, which cannot wrap round.
type Unfolded struct {
	Instances, Primitives float64
}

// Graph describes a file's nodes, to be checked before a reader unfolds them into instances.
// Nodes may be shared, so a few of them can stand for billions.
type Graph[Node comparable] struct {
	// Open returns what a node draws by itself, and its children.
	Open func(Node) (Unfolded, []Node, error)
	// Name names a node in a message.
	Name func(Node) string
}

// Check refuses f if the nodes below roots form a cycle, are nested too deeply or unfold into
// too much. It opens each node once, and returns how many instances they all draw.
func (g Graph[Node]) Check(l *source.Loader, f *source.File, roots []Node) (instances int, err error) {
	s := graphWalk[Node]{Graph: g, file: f, nesting: l.Limits.Nesting, trees: map[Node]*tree{}}
	var all tree
	if err := s.add(&all, roots, 1); err != nil {
		return 0, err
	}
	if max(all.Instances, all.nodes) > MaxInstances {
		return 0, f.Fault(errTooMany)
	}
	instances = int(all.Instances)
	return instances, cmp.Or(l.CheckTriangles(f, int64(min(all.Primitives, 1<<62))), CheckInstances(l, f, instances))
}

var errTooMany = source.OverLimit("", "its nodes unfold into more instances than the limit of %d", MaxInstances)

// CheckInstances refuses f if so many instances are over the limit or cannot fit in memory.
func CheckInstances(l *source.Loader, f *source.File, count int) error {
	if count > MaxInstances {
		return f.Fault(errTooMany)
	}
	return l.CheckMemory(f, "its instances", int64(count)*bytesPerInstance)
}

// tree sums up a node and all below it.
type tree struct {
	Unfolded
	nodes    float64
	height   int
	finished bool
}

type graphWalk[Node comparable] struct {
	Graph[Node]
	file    *source.File
	nesting int
	trees   map[Node]*tree
}

func (s *graphWalk[Node]) add(parent *tree, children []Node, depth int) error {
	for _, child := range children {
		t, err := s.measure(child, depth)
		if err != nil {
			return err
		}
		parent.nodes += t.nodes
		parent.Instances += t.Instances
		parent.Primitives += t.Primitives
		parent.height = max(parent.height, t.height+1)
	}
	return nil
}

func (s *graphWalk[Node]) measure(node Node, depth int) (*tree, error) {
	t, seen := s.trees[node]
	if !seen {
		t = &tree{}
		s.trees[node] = t
	}
	switch {
	case seen && !t.finished:
		return nil, s.file.Errorf(0, "%s contains itself: the hierarchy has a cycle", s.Name(node))
	case depth+t.height > s.nesting:
		return nil, s.file.Fault(source.OverLimit("", "at %s, the nesting is deeper than the limit of %d", s.Name(node), s.nesting))
	case seen:
		return t, nil
	}
	own, children, err := s.Open(node)
	if err != nil {
		return nil, err
	}
	t.Unfolded, t.nodes = own, 1
	err = s.add(t, children, depth+1)
	t.finished = true
	return t, err
}
