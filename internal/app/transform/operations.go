package transform

import (
	"strings"

	"softrender/internal/camtrans"
)

// operation is one word of the language.
type operation struct {
	name, arguments string
	// pivots says that the operation may end in `about`.
	pivots bool
	kind   stepKind
	// read is nil for an operation that takes no arguments.
	read func(*arguments) camtrans.Mat4
}

func operations() []operation {
	return []operation{
		{name: "translate", arguments: "X,Y,Z", read: readTranslate},
		{name: "scale", arguments: "S|X,Y,Z", pivots: true, read: readScale},
		{name: "rotate", arguments: "AXIS DEG", pivots: true, read: readRotate},
		{name: "quaternion", arguments: "X,Y,Z,W", pivots: true, read: readQuaternion},
		{name: "reflect", arguments: "AXIS", pivots: true, read: readReflect},
		{name: "shear", arguments: "xy=K zx=K ...", pivots: true, read: readShear},
		{name: "matrix", arguments: "A,B,...", read: readMatrix},
		{name: "flatten", arguments: "AXIS D", read: readFlatten},
		{name: "project", arguments: "D", read: readProject},
		{name: "normalize", kind: normalize},
		{name: "invert", kind: invert},
	}
}

// Names lists the operations.
func Names() []string {
	var names []string
	for _, op := range operations() {
		names = append(names, op.name)
	}
	return names
}

func (op operation) form() string {
	form := strings.TrimSpace(op.name + " " + op.arguments)
	if op.pivots {
		form += " [about X,Y,Z|center]"
	}
	return form
}

func (op operation) parse(words []string) (step, error) {
	a, s := &arguments{words: words}, step{kind: op.kind}
	if op.read != nil {
		s.matrix = op.read(a)
	}
	if op.pivots && a.take("about") {
		if a.take("center", "centre") {
			s.kind = aboutCenter
		} else {
			s.matrix = s.matrix.About(a.vector("the point after about"))
		}
	}
	if len(a.words) > 0 {
		a.failf("%s is left over (a semicolon separates operations)", quote(a.words[0]))
	}
	return s, a.err
}

func readTranslate(a *arguments) camtrans.Mat4 { return camtrans.Translation(a.vector("the offset")) }

func readScale(a *arguments) camtrans.Mat4 {
	s := a.numbers("the factor", 1, 3)
	if len(s) == 1 {
		return camtrans.Scaling(camtrans.Vec3{s[0], s[0], s[0]})
	}
	return camtrans.Scaling(camtrans.Vec3(s))
}

func readRotate(a *arguments) camtrans.Mat4 {
	return camtrans.Rotation(a.axis(), a.number("the angle"))
}

func readQuaternion(a *arguments) camtrans.Mat4 {
	q := camtrans.Quat(a.numbers("the quaternion", 4))
	if q == (camtrans.Quat{}) {
		a.failf("the quaternion is zero, so it is no rotation")
	}
	return q.Matrix()
}

func readReflect(a *arguments) camtrans.Mat4 { return camtrans.Reflection(a.axis()) }

// readShear takes factors separated by blanks or commas.
func readShear(a *arguments) camtrans.Mat4 {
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
	return camtrans.Shear(factors)
}

// readMatrix also takes blanks between numbers, which set rows apart.
func readMatrix(a *arguments) camtrans.Mat4 {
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
	return m
}

func readFlatten(a *arguments) camtrans.Mat4 {
	return camtrans.Flattening(a.axis(), a.number("the plane's distance"))
}

func readProject(a *arguments) camtrans.Mat4 {
	distance := a.number("the plane's distance")
	if distance == 0 {
		a.failf("the distance is zero, so the plane passes through the centre of projection")
	}
	return camtrans.CentralProjection(distance)
}
