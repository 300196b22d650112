package draco

// group is attributes that are stored in one order. The specification calls it an attributes decoder.
type group struct {
	attributes []*Attribute
	// table and walk give that order in an edgebreaker mesh. Without a table it is the order of the points.
	table *cornerTable
	walk  byte
}

// The codings of an attribute.
const (
	codedRaw = iota
	codedIntegers
	codedQuantized
	codedNormals
)

// maxAttributes keeps searches short. A Gaussian splat, with one for each number, has about 60.
const maxAttributes = 1024

// readAttributes reads all groups' orders, then their lists of attributes, and last their values.
func (d *decoder) readAttributes(inKDTree bool) {
	groups := make([]group, d.byte())
	if d.surface != nil {
		for i := range groups {
			d.readOrder(&groups[i])
		}
	}
	for i := range groups {
		groups[i].attributes = d.readDeclarations(!inKDTree)
		d.Attributes = append(d.Attributes, groups[i].attributes...)
	}
	for _, g := range groups {
		switch {
		case d.err != nil:
		case inKDTree:
			d.readKDTree(g.attributes)
		default:
			d.readGroup(g)
		}
	}
	for _, a := range d.Attributes {
		a.integers, a.valueOfPoint = nil, nil
	}
}

func (d *decoder) readOrder(g *group) {
	const perVertex = 0
	seams, element := int(int8(d.byte())), d.byte()
	g.table, g.walk = d.surface, d.byte()
	switch {
	case g.walk > byPredictionDegree:
		d.unknown("attribute traversal", int(g.walk))
	case element == perVertex:
	case seams < 0 || seams >= len(d.seamed):
		d.fail("an attribute follows seams that do not exist")
	default:
		g.table = d.seamed[seams]
	}
}

func (d *decoder) readDeclarations(withCodings bool) []*Attribute {
	count := d.varint()
	if count == 0 || count > uint32(maxAttributes-len(d.Attributes)) {
		d.fail("a group has %d attributes", count)
		return nil
	}
	attributes := make([]*Attribute, count)
	for i := range attributes {
		a := &Attribute{Kind: Kind(d.byte()), Type: Type(d.byte()), Width: int(d.byte()), Normalized: d.byte() != 0}
		a.ID = d.varint()
		if a.Width*a.Type.Size() == 0 {
			d.fail("an attribute has %d numbers of type %d", a.Width, a.Type)
		}
		// Its numbers pass through 32 bits each, even if they are smaller.
		d.afford(d.Points, a.Width*max(a.Type.Size(), 4))
		attributes[i] = a
	}
	if withCodings {
		for _, a := range attributes {
			a.coding = d.byte()
			d.checkCoding(a)
		}
	}
	return attributes
}

func (d *decoder) checkCoding(a *Attribute) {
	switch {
	case a.coding > codedNormals:
		d.unknown("attribute coding", int(a.coding))
	case a.coding == codedIntegers && a.Type > Uint32,
		a.coding >= codedQuantized && a.Type != Float32,
		a.coding == codedNormals && a.Width != 3:
		d.fail("coding %d does not suit %d numbers of type %d", a.coding, a.Width, a.Type)
	}
}

// readGroup reads each attribute's coded values, and after them all what each needs to undo its quantization.
func (d *decoder) readGroup(g group) {
	var order *valueOrder
	var valueOfPoint []int32
	count := d.Points
	if g.table != nil {
		order = d.orderOf(g)
		count = len(order.cornerOf)
		valueOfPoint = make([]int32, d.Points)
		for corner, point := range d.Corners {
			valueOfPoint[point] = order.valueAt(int32(corner))
		}
	}
	for _, a := range g.attributes {
		a.valueOfPoint = valueOfPoint
		if a.coding == codedRaw {
			a.Data = d.take(int64(count) * int64(a.Width*a.Type.Size()))
		} else if d.err == nil {
			a.integers = d.readIntegers(a, count, order)
		}
	}
	for _, a := range g.attributes {
		if d.err != nil {
			return
		}
		switch a.coding {
		case codedIntegers:
			a.storeIntegers()
		case codedQuantized:
			a.storeQuantized(d.readQuantization(a.Width))
		case codedNormals:
			a.storeNormals(d.octahedronOf(int(d.byte())))
		}
		a.spread()
	}
}

// orderOf walks the mesh, unless the group before went the same way.
func (d *decoder) orderOf(g group) *valueOrder {
	if d.lastOrder == nil || d.lastOrder.cornerTable != g.table || d.lastWalk != g.walk {
		d.lastOrder, d.lastWalk = newValueOrder(g.table, g.walk), g.walk
	}
	return d.lastOrder
}
