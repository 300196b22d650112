package kernel

// Quad is a point, a direction or a colour, and one more number: what a kernel reads or writes in one step.
type Quad = [4]float32

// Branches is the most children of a node in a tree of boxes.
const Branches = 4

// NodeRecords is the number of records that a node takes, which fill one cache line. Two by two, they are:
//
//	centre x, y, z, and the exponent bytes of three scales, with the count of inner children in the top byte
//	low x, y, z, and the first inner child's node number
//	high x, y, z, and the first leaf's number less the count of inner children
//	nothing
//
// The inner children come first, and the others are leaves of one item each. Child i's side lies at
// centre + scale·int32(word << 8i). The bytes below a child's own thus count as a fraction, which the builder allows
// for, and no mask is needed.
const NodeRecords = 8

// RayTable holds the rays of one traversal, by number. Directions need not have length 1.
type RayTable struct {
	// Origins hold the ray's reach last: the distance to the nearest hit so far, or -1 once it is settled.
	// Inverses hold the reciprocals of the directions.
	Origins, Directions, Inverses []Quad
}

// Traversal is rays on their way through a tree. A lane is one visit of a ray to a node or a triangle, so that rays
// need not keep together and no lane waits for another.
type Traversal struct {
	// Lanes are the visits in hand.
	Lanes Visits
	// Inner lists the inner children that the rays enter: each visit's nearest, its second nearest, and so on.
	Inner [Branches]Visits
	// Leaves are in no order, and Hits in that of the lanes.
	Leaves struct {
		Ray, Item [Branches*Batch + Spare]int32
		Count     int32
		_         [Spare - 1]int32
	}
	Hits      Visits
	Distances Ints

	RayTable
	Nodes [][2]uint32
	// Triangles have three records each: a corner and the two sides from it. Their last words are not read here.
	Triangles []Corner
}

// Corner is a corner of a triangle, or the side that leads to it, with the corner's normal as made by PackNormal.
type Corner struct {
	X, Y, Z float32
	Normal  int32
}

// Visits pair rays with nodes or triangles.
type Visits struct {
	Ray, Item Ints
	Count     int32
	_         [Spare - 1]int32 // keeps the columns that follow on cache lines
}
