// Package mtl reads Wavefront material libraries and converts them to metallic-roughness materials.
package mtl

import (
	"errors"
	"strings"

	"softrender/internal/mesh/format/scan"
	"softrender/internal/mesh/format/source"
)

// Library holds the definitions from all of a model's MTL files.
type Library struct {
	loader *source.Loader
	added  map[string]bool
	all    []*Definition
	// byName has the names as written, and byLooseName in lower case without quotes or comments.
	// The first definition of a name holds.
	byName, byLooseName map[string]*Definition
}

// NewLibrary returns an empty library.
func NewLibrary(l *source.Loader) *Library {
	return &Library{loader: l, added: map[string]bool{}, byName: map[string]*Definition{}, byLooseName: map[string]*Definition{}}
}

// Add reads an MTL file. Statements that make no sense are left out with a warning.
func (lib *Library) Add(f *source.File) error {
	if lib.added[f.Name] {
		return nil
	}
	if err := lib.loader.CheckBytes(f, f.Size()); err != nil {
		return err
	}
	data, err := f.Bytes()
	if err != nil {
		return err
	}
	text := source.DecodeText(data)
	wanted := lib.loader.Wanted
	blank := Definition{file: f, fromBlender: writtenByBlender(text), physical: wanted.Physical}
	blank.linear = wanted.MTLColors == source.LinearColors || wanted.MTLColors == source.AutoColors && blank.fromBlender
	known := len(lib.all)
	var current *Definition
	for c := scan.NewCursor(text); c.NextRow(); c.NextLine() {
		switch keyword := string(c.Keyword()); {
		case keyword == "newmtl":
			current = new(blank)
			lib.define(string(c.Rest()), current)
		case current != nil:
			if err := current.set(keyword, c); err != nil {
				lib.loader.Warn(f, c.Line+1, "%s is ignored: %v", keyword, err)
			}
		}
	}
	for _, d := range lib.all[known:] {
		d.settle()
	}
	if what := source.Foreign(data); current == nil && what != "" {
		return errors.New(what)
	}
	lib.added[f.Name] = true
	return nil
}

func (lib *Library) define(name string, d *Definition) {
	d.name = PlainName(name)
	lib.all = append(lib.all, d)
	if lib.byName[name] == nil {
		lib.byName[name] = d
	}
	if loose := looseName(name); lib.byLooseName[loose] == nil {
		lib.byLooseName[loose] = d
	}
}

func looseName(name string) string {
	return strings.ToLower(strings.Join(strings.Fields(PlainName(name)), " "))
}

// Len is the number of definitions so far.
func (lib *Library) Len() int { return len(lib.all) }

// Find returns the material that a usemtl statement names, or nil.
func (lib *Library) Find(name string) *Definition {
	if d := lib.byName[name]; d != nil {
		return d
	}
	return lib.byLooseName[looseName(name)]
}

// SoleTexture returns the library's only material if that has a texture, or nil.
// Some scanners write such a library and no usemtl.
func (lib *Library) SoleTexture() *Definition {
	if len(lib.all) == 1 && lib.all[0].maps[baseSlot] != nil {
		return lib.all[0]
	}
	return nil
}

// PlainName returns a name without a comment after it or quotes round it.
// A # before a digit is part of the name, as in 3ds Max's "Material #25".
func PlainName(name string) string {
	for i := 1; i < len(name); i++ {
		if name[i] == '#' && name[i-1] <= ' ' && (i+1 == len(name) || name[i+1]-'0' > 9) {
			name = strings.TrimSpace(name[:i])
			break
		}
	}
	if n := len(name); n >= 2 && (name[0] == '"' || name[0] == '\'') && strings.IndexByte(name[1:], name[0]) == n-2 {
		return name[1 : n-1]
	}
	return name
}
