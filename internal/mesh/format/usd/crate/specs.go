package crate

import (
	"slices"

	"softrender/internal/mesh/format/usd/layer"
)

// The kinds of spec that hold anything of use.
const (
	attributeSpec    = 1
	primSpec         = 6
	rootSpec         = 7
	relationshipSpec = 8
	variantSpec      = 10
)

func (r *cursor) readSpecs(root *layer.Prim) {
	const bytesPerSpec = 256
	count := r.uint64()
	paths, sets, kinds := r.packedInts(count), r.packedInts(count), r.packedInts(count)
	if !r.spend(count, bytesPerSpec) {
		return
	}
	orders := map[*layer.Prim][]string{}
	for i := 0; i < len(paths) && r.err == nil; i++ {
		at := r.path(uint32(paths[i]))
		switch kind := kinds[i]; {
		case kind == primSpec || kind == rootSpec || kind == variantSpec:
			prim := at.spec(root)
			r.eachField(sets[i], func(f field) { r.setPrimField(prim, f, orders) })
		case (kind == attributeSpec || kind == relationshipSpec) && at.isProperty:
			property := at.parent.spec(root).AddProperty(at.element)
			r.eachField(sets[i], func(f field) { r.setPropertyField(property, f) })
		}
	}
	for prim, names := range orders {
		sortChildren(prim, names)
	}
}

func (r *cursor) eachField(set int32, visit func(field)) {
	const bytesPerField = 16
	for at := uint32(set); r.spend(1, bytesPerField); at++ {
		index := entry(r, r.fieldSets, "field set", at)
		if index == -1 {
			return
		}
		visit(entry(r, r.fields, "field", uint32(index)))
	}
}

func (r *cursor) setPrimField(prim *layer.Prim, f field, orders map[*layer.Prim][]string) {
	switch f.name {
	case "specifier":
		prim.Specifier = entry(r, []layer.Specifier{layer.Def, layer.Over, layer.Class}, "specifier", uint32(f.value))
	case "typeName":
		prim.TypeName, _ = r.metadatum(f.value).(string)
	case "primChildren":
		orders[prim], _ = r.metadatum(f.value).([]string)
		r.spend(uint64(len(orders[prim])), 16)
	case "properties", "variantSetChildren", "apiSchemas":
	default:
		prim.SetField(f.name, r.metadatum(f.value))
	}
}

func (r *cursor) setPropertyField(property *layer.Property, f field) {
	switch f.name {
	case "typeName":
		property.TypeName, _ = r.metadatum(f.value).(string)
	case "default":
		property.Default = r.deferred(f.value)
	case "timeSamples":
		r.readTimeSamples(property, f.value)
	case "spline":
		property.Animated = true
	case "targetPaths", "connectionPaths":
		property.Targets, _ = r.metadatum(f.value).(*layer.ListOp)
	case "interpolation", "elementSize", "bindMaterialAs", "colorSpace":
		property.SetField(f.name, r.metadatum(f.value))
	}
}

// readTimeSamples keeps the first sample. The times, which are in order, come before the values.
func (r *cursor) readTimeSamples(property *layer.Property, samples representation) {
	if samples.kind() != timeSamplesType {
		return
	}
	r.at = samples.payload()
	r.jump()
	r.uint64() // the times
	r.jump()
	if count := r.uint64(); count > 0 {
		property.FirstSample, property.Animated = r.deferred(representation(r.uint64())), count > 1
	}
}

// sortChildren puts a prim's children in the order of their names, which the table of specs does not keep.
func sortChildren(prim *layer.Prim, names []string) {
	places := make(map[string]int, len(names))
	for i, name := range names {
		places[name] = i
	}
	slices.SortStableFunc(prim.Children, func(a, b *layer.Prim) int { return places[a.Name] - places[b.Name] })
}
