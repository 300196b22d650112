package scene

import (
	"bytes"
	"slices"
	"strings"

	"softrender/internal/app/disk"
	"softrender/internal/app/literal"
	"softrender/internal/mesh/format/source"
)

// HeadSize is how much of a file's start Is wants to see.
const HeadSize = 8 << 10

// Extensions lists the usual endings of scene files.
func Extensions() []string { return []string{".yaml", ".yml", ".json"} }

// Is tells a scene file from a mesh by its first key, and by its name where that leaves doubt.
// optionNames are the keys that a scene may have beside its own.
func Is(name string, head []byte, optionNames []string) bool {
	extension := disk.Extension(name)
	named := slices.Contains(Extensions(), extension)
	text := source.DecodeText(head)
	if bytes.IndexByte(text, 0) >= 0 {
		return false // a binary STL's header may say anything
	}
	line, isJSON := firstLine(text)
	if line == "" {
		return named && extension != ".json" && len(head) == HeadSize // a long comment comes first
	}
	key, _, hasKey := strings.Cut(line, ":")
	key = literal.Key(strings.Trim(key, "\"' \t"))
	hasKey = hasKey && !strings.Contains(key, " ")
	switch {
	case isJSON && key == "cameras":
		// Both a scene and a glTF file may start with this key, and only the second has these in its cameras.
		return named && !bytes.Contains(text, []byte(`"yfov"`)) && !bytes.Contains(text, []byte(`"xmag"`))
	case hasKey && (slices.Contains(sceneKeys, key) || slices.Contains(optionNames, key)):
		return true
	case isJSON:
		return named && !slices.Contains(gltfKeys, key)
	}
	return named && (hasKey || strings.HasPrefix(line, "- ") || bytes.Contains(text, []byte("\nobjects:")))
}

// gltfKeys are what the other JSON that we read may start with.
var gltfKeys = []string{
	"accessors", "animations", "asset", "buffers", "bufferviews", "cameras", "extensions", "extensionsrequired", "extensionsused",
	"extras", "images", "materials", "meshes", "nodes", "samplers", "scene", "scenes", "skins", "textures",
}

// firstLine skips comments, YAML's markers and an opening brace, and says whether there was one.
func firstLine(head []byte) (line string, braced bool) {
	const longest = 80
	for text := range bytes.Lines(head) {
		text = bytes.TrimSpace(bytes.TrimPrefix(text, []byte("---")))
		if rest, ok := bytes.CutPrefix(text, []byte("{")); ok && !braced {
			text, braced = bytes.TrimSpace(rest), true
		}
		if len(text) > 0 && text[0] != '#' && text[0] != '%' {
			return string(text[:min(len(text), longest)]), braced
		}
	}
	return "", braced
}
