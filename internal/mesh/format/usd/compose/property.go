package compose

import (
	"cmp"
	"slices"
	"strings"

	"softrender/internal/mesh/format/source"
	"softrender/internal/mesh/format/usd/layer"
)

// Attribute is the strongest opinion about an attribute's value. It is the zero value where there is none.
type Attribute struct {
	Value *layer.Value
	// File is the layer that has the opinion.
	File     *source.File
	Animated bool
}

// Attribute returns an attribute as it stands when time begins: its first time sample, or else its default.
func (p *Prim) Attribute(name string) Attribute {
	p.stage.Spend(len(p.opinions) / 2)
	for _, from := range p.opinions {
		property := from.Properties[name]
		if property == nil {
			continue
		}
		value := cmp.Or(property.FirstSample, property.Default)
		switch {
		case value != nil && value.Blocked:
			return Attribute{}
		case value != nil:
			return Attribute{value, from.sheet.file, property.Animated}
		case property.Animated:
			return Attribute{Animated: true} // a spline, which is not read
		}
	}
	return Attribute{}
}

// PropertyField returns the strongest opinion about a piece of a property's metadata, or nil.
func (p *Prim) PropertyField(name, field string) any {
	for _, from := range p.opinions {
		if property := from.Properties[name]; property != nil && property.Fields[field] != nil {
			return property.Fields[field]
		}
	}
	return nil
}

// PropertyType returns the name of an attribute's type, such as "texCoord2f[]".
func (p *Prim) PropertyType(name string) string {
	for _, from := range p.opinions {
		if property := from.Properties[name]; property != nil && property.TypeName != "" {
			return property.TypeName
		}
	}
	return ""
}

// PropertyNames lists the properties whose names start with prefix, in alphabetical order.
func (p *Prim) PropertyNames(prefix string) []string {
	var names []string
	for _, from := range p.opinions {
		if !p.stage.Spend(len(from.Properties) / 2) {
			return nil
		}
		for name := range from.Properties {
			if strings.HasPrefix(name, prefix) {
				names = append(names, name)
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// Targets returns a relationship's targets or an attribute's connections, as paths on the stage.
func (p *Prim) Targets(name string) []string {
	// Opinions weaker than one that replaces the list do not count, and nor do their faults.
	opinions := p.opinions
	if last := slices.IndexFunc(opinions, func(from opinion) bool {
		property := from.Properties[name]
		return property != nil && property.Targets != nil && property.Targets.Replaces
	}); last >= 0 {
		opinions = opinions[:last+1]
	}
	p.stage.Spend(len(p.opinions))
	var paths []string
	for _, from := range slices.Backward(opinions) {
		property := from.Properties[name]
		if property == nil || property.Targets == nil || !p.stage.Spend(4*(len(paths)+property.Targets.Len())) {
			continue
		}
		paths = layer.Apply(property.Targets, paths,
			func(item layer.Item) string { return p.stage.onStage(from, item.Path) },
			func(path string) string { return path })
	}
	return slices.DeleteFunc(paths, func(path string) bool { return path == "" })
}

// onStage translates a path across all the arcs up to the root. It is "" for one that leads out of a reference.
func (s *Stage) onStage(from opinion, written string) string {
	if !s.Spend(len(written) / 16) {
		return ""
	}
	path := from.node.absolute(written)
	for n := from.node; n.parent != nil && s.Spend(len(path)/16); n = n.parent {
		var inside bool
		if path, inside = n.up(path); !inside {
			s.loader.Warn(from.sheet.file, 0, "%s points to %s, outside what is referenced; that is ignored",
				from.node.path, written)
			return ""
		}
	}
	return path
}
