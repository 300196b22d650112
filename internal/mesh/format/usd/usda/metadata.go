package usda

import (
	"strconv"

	"softrender/internal/mesh/format/usd/layer"
)

// listField gives the field's name for a keyword whose value is a list that layers edit, and otherwise "".
func listField(keyword string) string {
	switch keyword {
	case "references", "payload", "specializes", "inactiveIds":
		return keyword
	case "inherits":
		return "inheritPaths"
	case "variantSets":
		return "variantSetNames"
	}
	return ""
}

// edit reads the keyword, if any, that says how a list is changed.
func (p *parser) edit() layer.Edit {
	for edit, word := range [...]string{
		layer.Add: "add", layer.Prepend: "prepend", layer.Append: "append", layer.Delete: "delete",
		layer.Reorder: "reorder",
	} {
		if word != "" && p.keyword(word) {
			return layer.Edit(edit)
		}
	}
	return layer.Explicit
}

// metadata reads a list in parentheses, if one comes next. It calls entry with the cursor before each value.
func (p *parser) metadata(entry func(edit layer.Edit, key string)) {
	if !p.take('(') {
		return
	}
	for p.until(')') {
		if isQuote(p.peek()) {
			p.quoted()
			continue
		}
		edit := p.edit()
		key := p.word("a name of metadata")
		p.expect('=')
		entry(edit, key)
	}
}

func (p *parser) primMetadata(prim *layer.Prim) {
	p.metadata(func(edit layer.Edit, key string) {
		switch field := listField(key); {
		case field != "":
			op, _ := prim.Fields[field].(*layer.ListOp)
			prim.SetField(field, edited(op, edit, p.items(true)))
		case key == "subLayers":
			var assets []string
			for _, item := range p.items(true) {
				assets = append(assets, item.Asset)
			}
			prim.SetField(key, assets)
		case key == "variants":
			prim.SetField("variantSelection", p.selections())
		default:
			prim.SetField(key, p.plainValue())
		}
	})
}

func edited(op *layer.ListOp, edit layer.Edit, items []layer.Item) *layer.ListOp {
	if op == nil {
		op = new(layer.ListOp)
	}
	op.Items[edit], op.Replaces = append(op.Items[edit], items...), edit == layer.Explicit
	return op
}

// items reads None, one item or a list. With arcs, each may have a time offset after it, which is passed over.
func (p *parser) items(arcs bool) []layer.Item {
	if p.keyword("None") {
		return nil
	}
	if !p.take('[') {
		return []layer.Item{p.item(arcs)}
	}
	var items []layer.Item
	for p.until(']') {
		items = append(items, p.item(arcs))
	}
	return items
}

func (p *parser) item(arc bool) layer.Item {
	var item layer.Item
	switch c := p.peek(); {
	case isQuote(c):
		return layer.Item{Path: p.quoted()}
	case c == '@':
		item.Asset = p.asset()
	case c != '<':
		return layer.Item{Path: p.word("a path")}
	}
	if p.peek() == '<' {
		item.Path = p.enclosed(">")
	}
	if arc && p.peek() == '(' {
		p.skipGroup()
	}
	return item
}

// selections reads the dictionary that picks a variant of each set.
func (p *parser) selections() map[string]string {
	choices := map[string]string{}
	p.expect('{')
	for p.until('}') {
		p.word("a type")
		set := p.item(false).Path
		p.expect('=')
		choices[set] = p.quoted()
	}
	return choices
}

// plainValue reads a value whose type is not known to be numeric. It is nil for one that nothing here uses.
func (p *parser) plainValue() any {
	switch start := p.at; p.peek() {
	case '"', '\'':
		return p.quoted()
	case '@':
		return p.asset()
	case '<':
		return p.enclosed(">")
	case '[':
		p.at++
		var texts []string
		for p.until(']') {
			switch c := p.peek(); {
			case isQuote(c):
				texts = append(texts, p.quoted())
			case c == '@':
				texts = append(texts, p.asset())
			default:
				p.at = start
				p.skipGroup()
				return nil
			}
		}
		return texts
	case '(', '{':
		p.skipGroup()
		return nil
	}
	return p.bareValue()
}

func (p *parser) bareValue() any {
	switch {
	case p.keyword("true"):
		return layer.Scalar(1)
	case p.keyword("false"):
		return layer.Scalar(0)
	}
	word := p.word("a value")
	if number, err := strconv.ParseFloat(word, 64); err == nil {
		return layer.Scalar(number)
	}
	return word
}
