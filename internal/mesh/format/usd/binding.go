package usd

import (
	"slices"
	"strings"

	"softrender/internal/mesh/format/usd/compose"
)

// binding gives a material to a prim and all below it, or to those of them that are in a collection.
type binding struct {
	purpose, material, collection string
	// overrides is set if it is stronger than the bindings further down.
	overrides bool
}

// ownBindings lists the bindings on a prim, strongest first: those to collections come before the direct ones.
func (p *prim) ownBindings() []binding {
	if p.bindingsRead {
		return p.bindings
	}
	const prefix = "material:binding"
	var direct []binding
	for _, name := range p.PropertyNames(prefix) {
		words, targets := strings.Split(name[len(prefix):], ":")[1:], p.Targets(name)
		b := binding{overrides: p.PropertyField(name, "bindMaterialAs") == "strongerThanDescendants"}
		switch isCollection := len(words) > 1 && words[0] == "collection"; {
		case isCollection && len(targets) == 2:
			if b.collection, b.material = targets[0], targets[1]; strings.Contains(b.material, ".") {
				b.collection, b.material = b.material, b.collection
			}
			b.purpose = strings.Join(words[1:len(words)-1], ":")
			p.bindings = append(p.bindings, b)
		case !isCollection && len(targets) > 0:
			b.purpose, b.material = strings.Join(words, ":"), targets[0]
			direct = append(direct, b)
		}
	}
	p.bindings, p.bindingsRead = append(p.bindings, direct...), true
	return p.bindings
}

// boundMaterial returns the path of a prim's material, or "". One meant for previews is preferred.
func (p *prim) boundMaterial() string {
	for _, purpose := range [...]string{"preview", "", "full"} {
		var material string
		for on := p; on != nil && p.reader.stage.Spend(len(on.ownBindings())); on = on.parent {
			strongest := slices.IndexFunc(on.bindings, func(b binding) bool {
				return b.purpose == purpose && (b.collection == "" || p.isIn(b.collection, 0))
			})
			if strongest >= 0 && (material == "" || on.bindings[strongest].overrides) {
				material = on.bindings[strongest].material
			}
		}
		if material != "" {
			return material
		}
	}
	return ""
}

// collection is a set of prims. Its rules say for some paths whether they, and what is below them, are in it.
type collection struct {
	rules        map[string]bool
	explicitOnly bool
	// nested lists the collections that it includes.
	nested []string
}

// collectionAt reads the collection at a path such as "/Car.collection:glass".
func (p *prim) collectionAt(path string) *collection {
	r := p.reader
	if r.collections[path] != nil {
		return r.collections[path]
	}
	c := &collection{rules: map[string]bool{}}
	r.collections[path] = c
	ownerPath, name, _ := strings.Cut(path, ".")
	owner := p.find(ownerPath)
	if owner == nil {
		return c
	}
	c.explicitOnly = owner.text(name+":expansionRule") == "explicitOnly"
	c.rules[""] = owner.number(name+":includeRoot", 0) != 0
	for _, member := range owner.Targets(name + ":includes") {
		if c.rules[member] = true; strings.Contains(member, ".collection:") {
			c.nested = append(c.nested, member)
		}
	}
	for _, member := range owner.Targets(name + ":excludes") {
		c.rules[member] = false
	}
	if owner.value(name+":membershipExpression") != nil {
		r.warn("the collection %s has an expression, which is not evaluated", path)
	}
	return c
}

// isIn reports whether a collection holds the prim. The rule for the nearest of its ancestors decides.
func (p *prim) isIn(collectionPath string, depth int) bool {
	const deepest = 8
	if depth > deepest || !p.reader.stage.Spend(p.depth) {
		return false
	}
	c := p.collectionAt(collectionPath)
	for path := p.Path; path != ""; path, _ = compose.SplitPath(path) {
		if included, found := c.rules[path]; found && (!c.explicitOnly || path == p.Path) {
			return included
		}
	}
	return c.rules[""] || slices.ContainsFunc(c.nested, func(nested string) bool { return p.isIn(nested, depth+1) })
}
