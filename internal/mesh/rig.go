package mesh

import "softrender/internal/camtrans"

// State holds every number of a model that a clip can drive: translations, angles, weights, colours and so on.
type State []float64

// Vec3 returns the three numbers from first on.
func (s State) Vec3(first int) camtrans.Vec3 { return camtrans.Vec3(s[first:]) }

// Rig builds a model from a state. A clip's tracks write their numbers over the state at rest; the rig then places
// its nodes, and hangs geometry, cameras and lights on them.
//
// Formats differ in what the numbers mean, so the reader supplies the functions that interpret them. Those must
// change nothing, as poses may be made at the same time.
type Rig struct {
	Rest State
	// Nodes come after their parents.
	Nodes []Node
	// Shapes become the pose's instances, in order. Objects takes in those that are hidden at rest.
	Shapes  []Shape
	Objects []string
	// Cameras match the model's own, in order.
	Cameras []Attachment[Camera]
	Lights  []Attachment[Light]
	// Err is set if the rig could not be read. The model can then be drawn only at rest.
	Err error
}

// Add appends numbers to the state at rest, and returns the place of the first.
func (r *Rig) Add(numbers ...float64) int {
	r.Rest = append(r.Rest, numbers...)
	return len(r.Rest) - len(numbers)
}

// NoNode is the parent of a root.
const NoNode = -1

// Node is a frame of coordinates in a rig's hierarchy.
type Node struct {
	Parent int
	// Place returns the node's matrix to the world, given its parent's.
	Place func(state State, parent camtrans.Mat4) camtrans.Mat4
	// Hidden, unless nil, says whether the node and all below it are left out.
	Hidden func(State) bool
	// Independent is set for a node that shows although its parent is hidden.
	Independent bool
}

// Shape is an instance that follows a node. Its matrix acts before the node's.
type Shape struct {
	Instance
	Node int
	// Deformer, unless nil, moves the vertices of the instance's mesh. Shapes that share one share its result.
	Deformer *Deformer
}

// Attachment is a camera or a light that follows a node.
type Attachment[T any] struct {
	Node int
	// At returns it under the node's matrix, or false if it is of no use there.
	At func(state State, world camtrans.Mat4) (T, bool)
}

// placed is where a state puts a rig's nodes.
type placed struct {
	state  State
	worlds []camtrans.Mat4
	hidden []bool
}

func (r *Rig) place(state State) *placed {
	p := &placed{state, make([]camtrans.Mat4, len(r.Nodes)), make([]bool, len(r.Nodes))}
	for i, node := range r.Nodes {
		parent := camtrans.Identity()
		if node.Parent != NoNode {
			parent, p.hidden[i] = p.worlds[node.Parent], p.hidden[node.Parent] && !node.Independent
		}
		p.worlds[i] = node.Place(state, parent)
		p.hidden[i] = p.hidden[i] || node.Hidden != nil && node.Hidden(state)
	}
	return p
}
