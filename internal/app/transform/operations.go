package transform

import (
	"slices"
	"strings"
	"sync"

	"softrender/internal/camtrans"
)

// operation is one word of the language.
type operation struct {
	name, arguments string
	// pivots says that the operation may end in `about`.
	pivots bool
	kind   stepKind
	// read is nil for an operation that takes no arguments.
	read func(*arguments) []float64
	// build makes the matrix from the numbers that read gave.
	build func([]float64) camtrans.Mat4
	// still are the numbers, after any axis, with which the operation changes nothing. Not all have such.
	still []float64
	// onAxis says that the first three numbers are an axis.
	onAxis bool
}

var operations = sync.OnceValue(func() []operation {
	return []operation{{
		name: "translate", arguments: "X,Y,Z", read: readTranslate, still: []float64{0, 0, 0},
		build: func(n []float64) camtrans.Mat4 { return camtrans.Translation(camtrans.Vec3(n)) },
	}, {
		name: "scale", arguments: "S|X,Y,Z", pivots: true, read: readScale, still: []float64{1, 1, 1},
		build: func(n []float64) camtrans.Mat4 { return camtrans.Scaling(camtrans.Vec3(n)) },
	}, {
		name: "rotate", arguments: "AXIS DEG", pivots: true, read: readRotate, onAxis: true, still: []float64{0},
		build: func(n []float64) camtrans.Mat4 { return camtrans.Rotation(camtrans.Vec3(n), n[3]) },
	}, {
		name: "quaternion", arguments: "X,Y,Z,W", pivots: true, read: readQuaternion, still: []float64{0, 0, 0, 1},
		build: func(n []float64) camtrans.Mat4 { return camtrans.Quat(n).Matrix() },
	}, {
		name: "reflect", arguments: "AXIS", pivots: true, read: readAxis, onAxis: true,
		build: func(n []float64) camtrans.Mat4 { return camtrans.Reflection(camtrans.Vec3(n)) },
	}, {
		name: "shear", arguments: "xy=K zx=K ...", pivots: true, read: readShear, still: make([]float64, 9),
		build: func(n []float64) camtrans.Mat4 {
			return camtrans.Shear([3][3]float64{[3]float64(n), [3]float64(n[3:]), [3]float64(n[6:])})
		},
	}, {
		name: "matrix", arguments: "A,B,...", read: readMatrix, still: rowByRow(camtrans.Identity()),
		build: func(n []float64) camtrans.Mat4 {
			return camtrans.Mat4{camtrans.Vec4(n), camtrans.Vec4(n[4:]), camtrans.Vec4(n[8:]), camtrans.Vec4(n[12:])}
		},
	}, {
		name: "flatten", arguments: "AXIS D", read: readFlatten, onAxis: true,
		build: func(n []float64) camtrans.Mat4 { return camtrans.Flattening(camtrans.Vec3(n), n[3]) },
	}, {
		name: "project", arguments: "D", read: readProject,
		build: func(n []float64) camtrans.Mat4 { return camtrans.CentralProjection(n[0]) },
	},
		{name: "normalize", kind: normalize},
		{name: "invert", kind: invert},
	}
})

func rowByRow(m camtrans.Mat4) []float64 { return slices.Concat(m[0][:], m[1][:], m[2][:], m[3][:]) }

// Names lists the operations.
func Names() []string {
	var names []string
	for _, op := range operations() {
		names = append(names, op.name)
	}
	return names
}

func (op *operation) form() string {
	form := strings.TrimSpace(op.name + " " + op.arguments)
	if op.pivots {
		form += " [about X,Y,Z|center]"
	}
	return form
}

func (op *operation) parse(words []string) (step, error) {
	a, s := &arguments{words: words}, step{op: op, kind: op.kind}
	if op.read != nil {
		s.numbers = op.read(a)
	}
	if op.pivots && a.take("about") {
		if a.take("center", "centre") {
			s.kind = aboutCenter
		} else {
			s.pivot = new(a.vector("the point after about"))
		}
	}
	if len(a.words) > 0 {
		a.failf("%s is left over (a semicolon separates operations)", quote(a.words[0]))
	}
	return s, a.err
}

func readTranslate(a *arguments) []float64 { return a.numbers("the offset", 3) }

func readScale(a *arguments) []float64 {
	s := a.numbers("the factor", 1, 3)
	return slices.Repeat(s, 3/len(s))
}

func readRotate(a *arguments) []float64 { return append(readAxis(a), a.number("the angle")) }

func readQuaternion(a *arguments) []float64 {
	q := a.numbers("the quaternion", 4)
	if camtrans.Quat(q) == (camtrans.Quat{}) {
		a.failf("the quaternion is zero, so it is no rotation")
	}
	return q
}

func readAxis(a *arguments) []float64 {
	axis := a.axis()
	return axis[:]
}

// readShear takes factors separated by blanks or commas.
func readShear(a *arguments) []float64 {
	var factors [3][3]float64
	var given [3][3]bool
	for more := true; more; more = len(a.words) > 0 && strings.Contains(a.words[0], "=") {
		for term := range strings.SplitSeq(a.next("a factor such as xy=0.5"), ",") {
			pair, value, _ := strings.Cut(strings.ToLower(term), "=")
			gains, from := -1, -1
			if len(pair) == 2 && value != "" {
				gains, from = strings.IndexByte("xyz", pair[0]), strings.IndexByte("xyz", pair[1])
			}
			if gains < 0 || from < 0 || gains == from {
				a.failf("%s is none of xy=K, xz=K, yx=K, yz=K, zx=K and zy=K", quote(term))
				continue
			}
			if given[gains][from] {
				a.failf("%s is given twice", pair)
			}
			factors[gains][from], given[gains][from] = a.list(value, pair, 1)[0], true
		}
	}
	return slices.Concat(factors[0][:], factors[1][:], factors[2][:])
}

// readMatrix also takes blanks between numbers, which set rows apart.
func readMatrix(a *arguments) []float64 {
	if len(a.words) > 1 {
		a.words = []string{strings.Join(a.words, ",")}
	}
	values := a.numbers("the matrix", 9, 12, 16)
	m, columns := camtrans.Identity(), 4
	if len(values) == 9 {
		columns = 3
	}
	for i, value := range values {
		m[i/columns][i%columns] = value
	}
	if m[3] == (camtrans.Vec4{}) {
		a.failf("the last row is zero, which sends every point to infinity")
	}
	return rowByRow(m)
}

func readFlatten(a *arguments) []float64 {
	return append(readAxis(a), a.number("the plane's distance"))
}

func readProject(a *arguments) []float64 {
	distance := a.number("the plane's distance")
	if distance == 0 {
		a.failf("the distance is zero, so the plane passes through the centre of projection")
	}
	return []float64{distance}
}
