package scene

import (
	"errors"
	"strings"

	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/lexer"
	"github.com/goccy/go-yaml/parser"
	"github.com/goccy/go-yaml/token"
)

func parseYAML(text []byte) (root *node, err error) {
	defer func() {
		// The parser is not ours to mend, and a file must not bring the process down.
		if recover() != nil {
			root, err = nil, fault(0, "this is not well-formed YAML")
		}
	}()
	tokens := lexer.Tokenize(string(text))
	if err := checkNesting(tokens); err != nil {
		return nil, err
	}
	file, err := parser.Parse(tokens, 0, parser.AllowDuplicateMapKey())
	if err != nil {
		return nil, syntaxFault(err)
	}
	root = &node{}
	for _, document := range file.Docs {
		if _, directive := document.Body.(*ast.DirectiveNode); directive || document.Body == nil {
			continue
		}
		if root.kind != nullNode {
			return nil, fault(lineOf(document.Body), "a second YAML document starts here, and a scene is one")
		}
		if root, err = (anchors{}).convert(document.Body); err != nil {
			return nil, err
		}
	}
	return root, nil
}

// checkNesting comes before the parser, whose time and memory grow with the square of the depth.
func checkNesting(tokens token.Tokens) error {
	const deepestColumn = 8 * maxDepth
	brackets := 0
	for _, t := range tokens {
		switch t.Type {
		case token.SequenceStartType, token.MappingStartType:
			brackets++
		case token.SequenceEndType, token.MappingEndType:
			brackets = max(brackets-1, 0)
		case token.SequenceEntryType, token.MappingKeyType, token.MappingValueType:
			if brackets == 0 && t.Position.Column > deepestColumn {
				return tooDeep(t.Position.Line)
			}
		}
		if brackets > maxDepth {
			return tooDeep(t.Position.Line)
		}
	}
	return nil
}

// placedError is what the parser's errors offer beside their coloured excerpt.
type placedError interface {
	error
	GetToken() *token.Token
	GetMessage() string
}

func syntaxFault(err error) error {
	placed, ok := errors.AsType[placedError](err)
	if !ok || placed.GetToken() == nil {
		return fault(0, "%w", err)
	}
	message := placed.GetMessage()
	if strings.Contains(message, "\t") {
		message = "YAML is indented with spaces, not tabs"
	}
	return fault(placed.GetToken().Position.Line, "%s", message)
}

func lineOf(n ast.Node) int { return n.GetToken().Position.Line }

// anchors holds the values that aliases may name. One that is still being read is nil.
type anchors map[string]*node

func (a anchors) convert(from ast.Node) (*node, error) {
	switch from := from.(type) {
	case nil:
		return &node{}, nil
	case *ast.NullNode:
		return &node{line: lineOf(from)}, nil
	case *ast.TagNode:
		return a.convert(from.Value)
	case *ast.MappingKeyNode:
		return a.convert(from.Value)
	case *ast.AnchorNode:
		name := from.Name.GetToken().Value
		a[name] = nil
		value, err := a.convert(from.Value)
		a[name] = value
		return value, err
	case *ast.AliasNode:
		return a.lookUp(from)
	case *ast.SequenceNode:
		return a.list(from)
	case *ast.MappingNode:
		return a.mapping(lineOf(from), from.Values)
	case *ast.MappingValueNode:
		return a.mapping(lineOf(from), []*ast.MappingValueNode{from})
	case *ast.LiteralNode:
		return &node{kind: textNode, line: lineOf(from), text: from.Value.Value}, nil
	}
	// Numbers stay as they were written, so that the colour 001100 keeps its zeros.
	return &node{kind: textNode, line: lineOf(from), text: from.GetToken().Value}, nil
}

func (a anchors) lookUp(alias *ast.AliasNode) (*node, error) {
	name := alias.Value.GetToken().Value
	value, known := a[name]
	switch {
	case !known:
		return nil, fault(lineOf(alias), "no anchor &%s comes before this alias", name)
	case value == nil:
		return nil, fault(lineOf(alias), "the alias *%s lies inside its own anchor, which makes a cycle", name)
	}
	return value, nil
}

func (a anchors) list(from *ast.SequenceNode) (*node, error) {
	n := &node{kind: listNode, line: lineOf(from)}
	for _, value := range from.Values {
		item, err := a.convert(value)
		if err == nil {
			err = n.addItem(item)
		}
		if err != nil {
			return nil, err
		}
	}
	return n, nil
}

func (a anchors) mapping(line int, pairs []*ast.MappingValueNode) (*node, error) {
	n := &node{kind: mapNode, line: line}
	var merged []*node
	for _, pair := range pairs {
		key, err := a.convert(pair.Key)
		if err != nil {
			return nil, err
		}
		value, err := a.convert(pair.Value)
		switch {
		case err != nil:
			return nil, err
		case !pair.Key.IsMergeKey():
			err = n.addEntry(key.text, key.line, value)
		case value.kind == listNode:
			merged = append(merged, value.items...)
		default:
			merged = append(merged, value)
		}
		if err != nil {
			return nil, err
		}
	}
	return n, n.merge(merged)
}

// merge carries out <<, which adds the keys that n does not have itself.
func (n *node) merge(others []*node) error {
	for _, other := range others {
		if other.kind != mapNode {
			return fault(n.line, "<< takes a set of keys, or an alias of one")
		}
		for _, e := range other.entries {
			if n.find(e.key) != nil {
				continue
			}
			if err := n.addEntry(e.key, e.line, e.value); err != nil {
				return err
			}
		}
	}
	return nil
}
