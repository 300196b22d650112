package scene

import (
	"strings"

	"go.yaml.in/yaml/v3"

	"softrender/internal/app/literal"
)

// rejoin mends a value such as translate 1,2,3, which YAML cuts at its commas when it stands
// between brackets or braces. The pieces could mean nothing else in a scene.
func rejoin(flow *yaml.Node) {
	if flow.Kind == yaml.SequenceNode {
		flow.Content = rejoinItems(flow.Content)
	} else {
		flow.Content = rejoinEntries(flow.Content)
	}
}

// rejoinItems mends [translate 1,2,3, scale 2], and leaves [1,2,3] alone.
func rejoinItems(items []*yaml.Node) []*yaml.Node {
	var whole []*yaml.Node
	for len(items) > 0 {
		first, pieces := items[0], []string{items[0].Value}
		items = items[1:]
		if endsInNumber(first) && !startsWithNumber(first) {
			for ; len(items) > 0 && startsWithNumber(items[0]); items = items[1:] {
				pieces = append(pieces, items[0].Value)
			}
		}
		first.Value = strings.Join(pieces, ",")
		whole = append(whole, first)
	}
	return whole
}

// rejoinEntries mends {eye: 1,2,3}, whose 2 and 3 arrive as keys with no value.
func rejoinEntries(content []*yaml.Node) []*yaml.Node {
	var whole []*yaml.Node
	for len(content) >= 2 {
		key, value, pieces := content[0], content[1], []string{content[1].Value}
		content = content[2:]
		if endsInNumber(value) {
			for ; len(content) >= 2 && startsWithNumber(content[0]) && content[1].Tag == "!!null"; content = content[2:] {
				pieces = append(pieces, content[0].Value)
			}
		}
		value.Value = strings.Join(pieces, ",")
		whole = append(whole, key, value)
	}
	return whole
}

const wordBreaks = " ;="

func startsWithNumber(n *yaml.Node) bool {
	end := strings.IndexAny(n.Value, wordBreaks)
	if end < 0 {
		end = len(n.Value)
	}
	return isBareNumber(n, n.Value[:end])
}

func endsInNumber(n *yaml.Node) bool {
	return isBareNumber(n, n.Value[strings.LastIndexAny(n.Value, wordBreaks)+1:])
}

// isBareNumber says whether a word of n is a number outside any quotes.
func isBareNumber(n *yaml.Node, word string) bool {
	if n.Kind != yaml.ScalarNode || n.Style != 0 || !strings.ContainsAny(word, "0123456789") {
		return false
	}
	_, err := literal.Number(word)
	return err == nil
}
