package mesh

import (
	"math"
	"strconv"

	"softrender/internal/camtrans"
)

// Axis is the direction that a file calls up. The zero value is +y, which most formats use.
type Axis uint8

// The six axes.
const (
	PlusY Axis = iota
	PlusZ
	PlusX
	MinusY
	MinusZ
	MinusX
)

// Vector returns the axis as a unit vector.
func (a Axis) Vector() camtrans.Vec3 {
	return [...]camtrans.Vec3{
		PlusX: {1, 0, 0}, PlusY: {0, 1, 0}, PlusZ: {0, 0, 1},
		MinusX: {-1, 0, 0}, MinusY: {0, -1, 0}, MinusZ: {0, 0, -1},
	}[a]
}

func (a Axis) String() string {
	return [...]string{PlusX: "x", PlusY: "y", PlusZ: "z", MinusX: "-x", MinusY: "-y", MinusZ: "-z"}[a]
}

// Unit is the length of one step of a file's coordinates, in metres. It is zero where the file does not say.
type Unit float64

// The units that have names.
const (
	Micrometre Unit = 1e-6
	Millimetre Unit = 0.001
	Centimetre Unit = 0.01
	Decimetre  Unit = 0.1
	Metre      Unit = 1
	Kilometre  Unit = 1000
	Inch       Unit = 0.0254
	Foot       Unit = 0.3048
	Yard       Unit = 0.9144
	Mile       Unit = 1609.344
)

// UnitOf returns the unit that is so many metres long, or zero if that is no length. Files often store
// the length in single precision, so one that is very near a named unit is taken as that unit.
func UnitOf(metres float64) Unit {
	if !(metres > 0) || math.IsInf(metres, 0) {
		return 0
	}
	for _, named := range unitNames {
		if math.Abs(metres/float64(named.unit)-1) < 1e-6 {
			return named.unit
		}
	}
	return Unit(metres)
}

var unitNames = [...]struct {
	unit Unit
	name string
}{
	{0, ""}, {Micrometre, "micrometre"}, {Millimetre, "millimetre"}, {Centimetre, "centimetre"},
	{Decimetre, "decimetre"}, {Metre, "metre"}, {Kilometre, "kilometre"},
	{Inch, "inch"}, {Foot, "foot"}, {Yard, "yard"}, {Mile, "mile"},
}

// String returns the unit's name, or else its length such as "0.5 m". The zero unit is "".
func (u Unit) String() string {
	for _, named := range unitNames {
		if u == named.unit {
			return named.name
		}
	}
	return strconv.FormatFloat(float64(u), 'g', 6, 64) + " m"
}

// SharedSpace returns the up axis and the unit of several models that are drawn together. Each is that of
// the models if they all agree, and otherwise the zero value.
func SharedSpace(models []*Model) (up Axis, unit Unit) {
	for i, model := range models {
		if i == 0 {
			up, unit = model.Up, model.Unit
		}
		if model.Up != up {
			up = PlusY
		}
		if model.Unit != unit {
			unit = 0
		}
	}
	return up, unit
}
