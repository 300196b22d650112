package gltf

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"

	"softrender/internal/mesh"
)

// readVariants notes the names of KHR_materials_variants. A list that cannot be read names none, which matters only
// to a user who asks for one, and that user is told.
func (r *reader) readVariants() error {
	var extension struct{ Variants []struct{ Name label } }
	if json.Unmarshal(r.doc.Extensions.Variants, &extension) == nil {
		for i, variant := range extension.Variants {
			r.variants = append(r.variants, cmp.Or(string(variant.Name), fmt.Sprintf("variant %d", i)))
		}
		r.model.AddVariants(r.variants)
	}
	return nil
}

// outfit is all the materials that one primitive may wear, and what they need of its vertices between them.
type outfit struct {
	own      *usedMaterial
	variants *mesh.Variants
	// uvSets says which TEXCOORD set goes into each of the mesh's UV sets.
	uvSets   []integer
	tangents bool
}

// useOutfit notes that a primitive is drawn with its material, or with that of a wanted variant.
func (r *reader) useOutfit(p *primitive) (*outfit, error) {
	own, err := r.useMaterial(p.Material)
	if err != nil {
		return nil, err
	}
	o := &outfit{own: own, uvSets: own.uvSets, tangents: own.needsTangents()}
	if p.Extensions.Variants == nil || !slices.ContainsFunc(r.variants, r.loader.Wanted.HasVariant) {
		return o, nil
	}
	var extension struct {
		Mappings []struct {
			Material *integer
			Variants []integer
		}
	}
	if err := json.Unmarshal(p.Extensions.Variants, &extension); err != nil {
		r.warn("a primitive's variants cannot be read (%v); drawn with its own material", err)
		return o, nil
	}
	for _, mapping := range extension.Mappings {
		for _, variant := range mapping.Variants {
			if err := r.addVariant(o, variant, mapping.Material); err != nil {
				r.warn("a variant's material is left out: %v", err)
			}
		}
	}
	return o, nil
}

func (r *reader) addVariant(o *outfit, variant integer, material *integer) error {
	name, err := lookUp(r.variants, "variant", variant)
	if err != nil || !given(material) || !r.loader.Wanted.HasVariant(*name) {
		return err
	}
	used, err := r.useMaterial(material)
	if err != nil || used.converted == nil {
		return err
	}
	if shared := min(len(used.uvSets), len(o.uvSets)); !slices.Equal(used.uvSets[:shared], o.uvSets[:shared]) {
		used = r.useOver(used, o.uvSets)
	}
	if len(used.uvSets) > len(o.uvSets) {
		o.uvSets = used.uvSets
	}
	o.tangents = o.tangents || used.needsTangents()
	if o.variants == nil {
		o.variants = &mesh.Variants{Materials: map[string]*mesh.Material{}}
	}
	o.variants.Materials[*name] = used.converted
	return nil
}

// useOver returns a copy of a material for a mesh whose UV sets another material has already chosen.
func (r *reader) useOver(original *usedMaterial, uvSets []integer) *usedMaterial {
	for _, known := range original.copies {
		if len(known.uvSets) >= len(uvSets) && slices.Equal(known.uvSets[:len(uvSets)], uvSets) {
			return known
		}
	}
	other := *original
	other.converted, other.uvSets, other.copies = mesh.NewMaterial(original.converted.Name), slices.Clone(uvSets), nil
	other.chooseUVSets()
	original.copies = append(original.copies, &other)
	return &other
}
