package threemf

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"softrender/internal/mesh"
)

// project is what a slicer stores beside the model about how it is to be printed.
type project struct {
	// filaments has nil for one without a colour.
	filaments []*mesh.Material
	objects   map[uint32]slicedObject
	ghost     *mesh.Material
}

// setting is what a slicer's project says about an object or a piece of one. Zero fields are inherited.
type setting struct {
	name string
	// filament counts from 1.
	filament int
	// ghost marks a shape that is not printed: a modifier, a negative part or a support blocker.
	ghost bool
}

func (s setting) over(parent setting) setting {
	return setting{cmp.Or(s.name, parent.name), cmp.Or(s.filament, parent.filament), s.ghost || parent.ghost}
}

type slicedObject struct {
	setting
	// Bambu Studio's pieces are components, by object id. PrusaSlicer's are runs of triangles.
	parts   map[uint32]setting
	volumes []volume
}

type volume struct {
	setting
	first, last uint32
}

// materialOf returns nil where the file is no slicer project.
func (p *project) materialOf(s setting) *mesh.Material {
	switch {
	case s.ghost:
		return p.ghost
	case len(p.filaments) == 0:
		return nil
	case s.filament < 1 || s.filament > len(p.filaments):
		return p.filaments[0]
	}
	return p.filaments[s.filament-1]
}

// readProject reads a slicer's settings. The model is whole without them, so faults are warnings.
func (r *reader) readProject() error {
	r.project = project{objects: map[uint32]slicedObject{}, ghost: colored("not printed", [4]float32{0.6, 0.6, 0.6, 0.25})}
	for _, file := range []struct {
		name string
		read func(member) error
	}{
		{"Metadata/project_settings.config", r.project.readBambuFilaments},
		{"Metadata/model_settings.config", r.project.readObjects},
		{"Metadata/Slic3r_PE.config", r.project.readPrusaFilaments},
		{"Metadata/Slic3r_PE_model.config", r.project.readObjects},
	} {
		if !r.has(file.name) {
			continue
		}
		m, err := r.member(file.name)
		if err != nil {
			return err
		}
		if file.read(m) != nil {
			r.loader.Warn(r.file, 0, "the slicer settings in %s cannot be read; filament colours may be wrong", file.name)
		}
	}
	return nil
}

func (p *project) readBambuFilaments(m member) error {
	text, err := m.bytes()
	if err != nil || len(text) == 0 {
		return err
	}
	var settings struct {
		Colors []string `json:"filament_colour"`
	}
	err = json.Unmarshal(text, &settings)
	p.setFilaments(settings.Colors)
	return err
}

// readPrusaFilaments reads lines such as `; filament_colour = #FF8000;#DB5182`.
// An extruder's colour, where there is one, goes before its filament's.
func (p *project) readPrusaFilaments(m member) error {
	text, err := m.bytes()
	list := func(key string) []string {
		_, rest, _ := strings.Cut(string(text), "; "+key+" = ")
		line, _, _ := strings.Cut(rest, "\n")
		return strings.Split(strings.ReplaceAll(strings.TrimSpace(line), `"`, ""), ";")
	}
	colors := list("filament_colour")
	for i, color := range list("extruder_colour") {
		colors = padded(colors, i+1, "")
		colors[i] = cmp.Or(color, colors[i])
	}
	p.setFilaments(colors)
	return err
}

func (p *project) setFilaments(colors []string) {
	const most = 256
	p.filaments = make([]*mesh.Material, min(len(colors), most))
	for i := range p.filaments {
		if color, ok := parseColor(colors[i]); ok {
			color[3] = 1
			p.filaments[i] = colored(fmt.Sprintf("filament %d", i+1), color)
		}
	}
}

// readObjects reads the settings of objects and their pieces, which both families store alike.
func (p *project) readObjects(m member) error {
	var (
		id, partID uint32
		object     slicedObject
		piece      volume
		// current is what metadata applies to; plates have metadata too.
		current *setting
	)
	return m.eachTag(func(t *tag) error {
		name := string(t.Name)
		switch {
		case !t.Starts:
		case name == "object":
			id, object, current = t.index("id"), slicedObject{parts: map[uint32]setting{}}, &object.setting
		case name == "part":
			partID, piece, current = t.index("id"), volume{}, &piece.setting
			piece.ghost = !slices.Contains([]string{"", "normal_part", "ModelPart"}, t.Value("subtype"))
		case name == "volume":
			piece, current = volume{first: t.index("firstid"), last: t.index("lastid")}, &piece.setting
		case name == "metadata" && current != nil:
			current.set(t.Value("key"), t.Value("value"))
		}
		switch {
		case !t.Ends || object.parts == nil:
		case name == "object":
			p.objects[id], current = object, nil
		case name == "part":
			object.parts[partID], current = piece.setting, &object.setting
		case name == "volume":
			object.volumes, current = append(object.volumes, piece), &object.setting
		}
		return t.err
	})
}

func (s *setting) set(key, value string) {
	switch key {
	case "name":
		s.name = value
	case "extruder":
		s.filament, _ = strconv.Atoi(value) // anything else inherits, as 0 does
	case "volume_type":
		s.ghost = value != "ModelPart"
	case "modifier":
		s.ghost = s.ghost || value == "1"
	}
}
