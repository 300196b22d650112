package explain

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"softrender/internal/camtrans"
	"softrender/internal/look"
	"softrender/internal/mesh/format/source"
)

// Scene says how a scene file has placed a frame's objects. The zero Scene is that of plain meshes.
type Scene struct {
	// Placements take each object from its file's coordinates to those on which the frame's Transform acts.
	Placements []camtrans.Mat4
	// Object is the name, or the number from 1, of the object whose model matrix is explained.
	// If it is empty, that is the only object, or else the scene as a whole.
	Object string
}

// Object is one object of a scene.
type Object struct {
	Number int    `json:"object"`
	Name   string `json:"name"`
	// Model takes the coordinates of the object's file to the world.
	Model Matrix `json:"model"`
}

// chosen returns the number of the object to explain, or 0 for all of them together.
func (s Scene) chosen(f *look.Frame) (int, error) {
	switch {
	case s.Object == "" && len(s.Placements) == 1:
		return 1, nil
	case s.Object == "":
		return 0, nil
	case s.Placements == nil:
		return 0, errors.New("--object picks an object of a scene file, and no input is one")
	}
	i := slices.IndexFunc(f.Model.Objects, func(name string) bool { return strings.EqualFold(name, s.Object) })
	if i >= 0 {
		return i + 1, nil
	}
	if n, err := strconv.Atoi(s.Object); err == nil && n >= 1 && n <= len(s.Placements) {
		return n, nil
	}
	return 0, fmt.Errorf("--object: %q is neither a number from 1 to %d nor the name of an object",
		s.Object, len(s.Placements))
}

// modelMatrix is that of the object with this number, or the frame's own if there is none.
func (s Scene) modelMatrix(f *look.Frame, object int) camtrans.Mat4 {
	if object < 1 || object > len(s.Placements) {
		return f.Transform
	}
	return f.Transform.Mul(s.Placements[object-1])
}

func (s Scene) objects(f *look.Frame) (objects []Object) {
	for i := range s.Placements {
		objects = append(objects, Object{i + 1, f.Model.Objects[i], matrixOf(s.modelMatrix(f, i+1))})
	}
	return objects
}

// model prints the model matrix, and for a whole scene those of its first objects.
func (p *page) model(r *Report) {
	title := func(o Object) string {
		return fmt.Sprintf("Model of object %d, %s (its file to world)", o.Number, source.Printable(o.Name))
	}
	switch {
	case r.Object > 0:
		p.matrix(title(r.Objects[r.Object-1]), r.Model)
		return
	case len(r.Objects) == 0:
		p.matrix("Model (model to world)", r.Model)
		return
	}
	p.matrix("Model (the whole scene to world; --object starts from one object's file instead)", r.Model)
	const most = 8
	for _, o := range r.Objects[:min(len(r.Objects), most)] {
		p.matrix(title(o), o.Model)
	}
	if more := len(r.Objects) - most; more > 0 {
		p.linef("\nand %d more objects, which --json lists", more)
	}
}
