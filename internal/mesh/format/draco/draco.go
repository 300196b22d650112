// Package draco decodes Draco's bitstreams 2.2 and 2.3, for .drc files and for glTF's KHR_draco_mesh_compression.
//
// The format is defined in the Draco Bitstream Specification (https://google.github.io/draco/spec). A stream has a
// header, optional metadata, the connectivity and the attributes. The connectivity gives triangles over "points",
// which are what glTF calls vertices. Each attribute is stored as integers that correct a prediction from the values
// before them, and the connectivity decides both the order of the values and which neighbours predict them.
package draco

import (
	"errors"

	"softrender/internal/mesh/format/source"
)

// Magic is how every stream starts.
const Magic = "DRACO"

// Geometry is a decoded stream.
type Geometry struct {
	Points int
	// Corners holds three points for each triangle, all in range. A point cloud has none.
	Corners    []int32
	Attributes []*Attribute
}

// The header's values.
const (
	geometryCloud = 0
	geometryMesh  = 1

	methodSequential = 0
	// methodSpatial is the edgebreaker for a mesh and the kd-tree for a point cloud.
	methodSpatial = 1

	flagMetadata = 0x8000
)

// decoder holds one stream and what has been made of it so far.
type decoder struct {
	cursor
	Geometry
	budget *Budget
	minor  byte

	// surface and seamed are the edgebreaker's: the mesh of positions, and that mesh cut along each set of seams.
	surface *cornerTable
	seamed  []*cornerTable
	// lastOrder is kept because groups often share an order.
	lastOrder *valueOrder
	lastWalk  byte
}

// Decode returns the mesh or point cloud in data.
func Decode(data []byte, budget *Budget) (*Geometry, error) {
	if len(data) < len(Magic) || string(data[:len(Magic)]) != Magic {
		return nil, errors.New("the Draco data does not start with \"DRACO\"")
	}
	d := &decoder{cursor: cursor{data: data[len(Magic):]}, budget: budget}
	if d.decode(); d.err != nil {
		return nil, d.err
	}
	return new(d.Geometry), nil
}

func (d *decoder) decode() {
	major := d.byte()
	d.minor = d.byte()
	geometry, method, flags := d.byte(), d.byte(), d.uint16()
	if major != 2 || d.minor < 2 || d.minor > 3 {
		d.stop(source.Unsupported("it is in Draco's bitstream %d.%d, and only 2.2 and 2.3 are read; "+
			"decode it with draco_decoder", major, d.minor))
	}
	if flags&flagMetadata != 0 {
		d.skipMetadata()
	}
	switch {
	case d.err != nil:
	case geometry == geometryMesh && method == methodSequential:
		d.readIndices()
		d.readAttributes(false)
	case geometry == geometryMesh && method == methodSpatial:
		d.readEdgebreaker()
		d.readAttributes(false)
	case geometry == geometryCloud && method == methodSequential:
		d.Points = d.primitives(d.uint32())
		d.readAttributes(false)
	case geometry == geometryCloud && method == methodSpatial:
		d.Points = d.primitives(d.uint32())
		d.readAttributes(true)
	default:
		d.fail("geometry type %d with method %d is unknown", geometry, method)
	}
}

// skipMetadata passes over a tree of names and values for some of the attributes, and one for the whole.
func (d *decoder) skipMetadata() {
	for n := d.varint(); n > 0 && d.err == nil; n-- {
		d.varint() // the attribute's ID
		d.skipMetadataTree()
	}
	d.skipMetadataTree()
}

func (d *decoder) skipMetadataTree() {
	skipName := func() { d.take(int64(d.byte())) }
	for unread := int64(1); d.err == nil; skipName() {
		for entries := d.varint(); entries > 0 && d.err == nil; entries-- {
			skipName()
			d.take(int64(d.varint()))
		}
		if unread += int64(d.varint()) - 1; unread == 0 {
			return
		}
	}
}

// unknown stops at a value that a later or a much earlier encoder might have written.
func (d *decoder) unknown(what string, value int) {
	d.stop(source.Unsupported("its Draco data uses %s %d, which is not in bitstream 2.2 or 2.3", what, value))
}
