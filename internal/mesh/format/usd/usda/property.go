package usda

import (
	"math"
	"strconv"
	"strings"

	"softrender/internal/mesh/format/usd/layer"
)

// property reads one statement about an attribute or a relationship. Several may add up to one property.
func (p *parser) property(prim *layer.Prim) {
	edit := p.edit()
	for _, qualifier := range [...]string{"custom", "uniform", "varying", "config"} {
		p.keyword(qualifier)
	}
	isRelationship := p.keyword("rel")
	var typeName string
	if !isRelationship {
		if typeName = p.word("a property or a prim"); p.take('[') {
			p.expect(']')
			typeName += "[]"
		}
	}
	name, aspect, _ := strings.Cut(p.word("a property's name"), ".")
	property := prim.AddProperty(name)
	property.TypeName = typeName
	if p.take('=') {
		switch {
		case aspect == "timeSamples":
			p.timeSamples(property)
		case isRelationship || aspect == "connect":
			property.Targets = edited(property.Targets, edit, p.items(false))
		case aspect == "":
			property.Default = p.value(typeName)
		default:
			p.plainValue() // a spline
			property.Animated = true
		}
	}
	p.metadata(func(_ layer.Edit, key string) { property.SetField(key, p.plainValue()) })
}

// timeSamples keeps the earliest sample, which need not be written first.
func (p *parser) timeSamples(property *layer.Property) {
	p.expect('{')
	earliest := math.Inf(1)
	for count := 0; p.until('}'); count++ {
		start := p.at
		word, _, _ := strings.Cut(p.word("a time"), ":")
		time, err := strconv.ParseFloat(word, 64)
		if err != nil {
			p.at = start
			p.expected("a time")
			return
		}
		p.at = start + len(word)
		p.expect(':')
		if value := p.value(property.TypeName); time < earliest {
			earliest, property.FirstSample = time, value
		}
		property.Animated = count > 0
	}
}

func (p *parser) value(typeName string) *layer.Value {
	switch {
	case p.keyword("None"):
		return &layer.Value{Blocked: true}
	case p.keyword("AnimationBlock"):
		return nil
	case p.keyword("edit"):
		p.loader.Warn(p.file, 0, "an edit of an array is not applied")
		p.plainValue()
		return nil
	}
	if kind, numeric := numberType(strings.TrimSuffix(typeName, "[]")); numeric && !isQuote(p.peek()) {
		return p.numbers(kind)
	}
	return layer.Known(p.plainValue())
}
