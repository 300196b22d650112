// Package compose combines USD layers into the prims of a stage, by the rules of the AOUSD core specification.
//
// A prim's opinions come from a tree of nodes, its index. The root node is the prim's own path in the stage's layers.
// Each arc found there, such as a reference, adds a node for its target, which may have arcs of its own. A child
// prim starts from its parent's tree with every path one name longer, so arcs on an ancestor reach all below it.
// Walking the tree from the strongest arc to the weakest lists the specs in the order in which they are consulted.
package compose

import (
	"errors"

	"softrender/internal/mesh/format/source"
)

// Stage is a root layer and all that it draws in. Prims are composed when they are asked for, by one goroutine.
// After a fault, which Err reports, they come out empty.
type Stage struct {
	// Root is the nameless prim above all others.
	Root *Prim
	// Fields is the metadata of the root layer.
	Fields map[string]any

	loader *source.Loader
	file   *source.File
	sheets map[string]*sheet
	assets map[assetKey]*sheet
	// indices holds the trees of the ancestors of arcs' targets. An entry is nil while it is being made.
	indices map[indexKey]*node

	steps, depth, openPackages int
	expanded                   int64
	err                        error
}

// Open reads the root layer of a stage, and its sublayers.
func Open(l *source.Loader, f *source.File) (*Stage, error) {
	s := &Stage{
		loader: l, file: f,
		sheets: map[string]*sheet{}, assets: map[assetKey]*sheet{}, indices: map[indexKey]*node{},
	}
	top, err := s.read(f)
	if errors.Is(err, errNotLayer) {
		return nil, f.Errorf(0, "it holds no USD layer")
	} else if err != nil {
		return nil, err
	}
	s.Fields, s.Root = top.root.Fields, s.newPrim("", rootNode(s.stackOf(top)))
	return s, s.err
}

// Err returns the first fault.
func (s *Stage) Err() error { return s.err }

// Fail records a fault, unless err is nil or there is an earlier one.
func (s *Stage) Fail(err error) {
	if s.err == nil {
		s.err = err
	}
}

// stepsPerTriangle ties the limit on work to the one on triangles, which the user can raise. A few small layers that
// refer to one another can stand for any amount of work, and a step takes some tens of nanoseconds.
const stepsPerTriangle = 2

// Spend counts steps of work, and reports whether to go on.
func (s *Stage) Spend(steps int) bool {
	const pollEvery = 1 << 16
	before := s.steps
	if s.steps += steps + 1; s.steps/pollEvery != before/pollEvery {
		const headroom = 32 << 20
		s.Fail(s.loader.Team.Err())
		s.Fail(s.loader.CheckMemory(s.file, "its prims", headroom))
		if limit := max(stepsPerTriangle*s.loader.Limits.Triangles, 1<<20); int64(s.steps) > limit {
			s.Fail(s.file.Fault(source.OverLimit(source.MaxTriangles,
				"composing it takes more than the limit of %d steps", limit)))
		}
	}
	return s.err == nil
}
