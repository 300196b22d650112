// Package usd reads USD as text, as a binary crate, or as a USDZ package.
//
// The packages below it parse layers and compose them into prims. This one gives the prims their meaning, by the
// UsdGeom, UsdShade and UsdSkel schemas. A walk of the stage notes what is drawn where and with which materials;
// then each distinct shape is built, in parallel; and last the materials that turned up get their images.
package usd

import (
	"slices"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	"softrender/internal/mesh/format/source"
	"softrender/internal/mesh/format/usd/compose"
	"softrender/internal/mesh/format/usd/crate"
	"softrender/internal/mesh/format/usd/layer"
	"softrender/internal/mesh/format/usd/usda"
)

// IsText reports whether a file starts as a text layer does.
func IsText(head []byte) bool { return usda.Is(head) }

// IsCrate reports whether a file starts as a binary layer does.
func IsCrate(head []byte) bool { return crate.Is(head) }

// IsPackage reports whether a zip archive with these members and this extension is a USDZ. The format puts a layer
// first, which an archive that somebody has zipped again need not do.
func IsPackage(members []string, extension string) bool {
	first := slices.IndexFunc(members, compose.IsLayerName)
	return first == 0 && extension != ".zip" || first >= 0 && extension == ".usdz"
}

// Read returns what a stage draws when time begins, in the file's own coordinates.
func Read(l *source.Loader, f *source.File) (*mesh.Model, error) {
	stage, err := compose.Open(l, f)
	if err != nil {
		return nil, err
	}
	r := &reader{
		loader: l, file: f, stage: stage,
		found: map[string]*prim{}, shapes: map[recipe]*shape{}, outfits: map[outfitKey]*outfit{},
		looks: map[string]*look{}, variants: map[variantKey]*mesh.Material{}, prototypes: map[string]*drawing{},
		skeletons: map[string]*skeleton{}, collections: map[string]*collection{},
	}
	for _, step := range []func(){r.measure, r.walkStage, r.buildShapes, r.fillMaterials} {
		step()
		if stage.Fail(l.Err()); stage.Err() != nil {
			return nil, stage.Err()
		}
	}
	return r.finish()
}

// reader holds a stage and what has been made of it so far. Faults go to the stage, which keeps the first.
type reader struct {
	loader *source.Loader
	file   *source.File
	stage  *compose.Stage
	// found holds the prims that were asked for by path.
	found map[string]*prim

	drawn   drawing
	cameras []mesh.Camera
	// withProxies is set for a second walk of a stage that has nothing else to draw.
	withProxies, sawProxy bool
	// prototypes holds what the point instancers' prototypes draw. An entry is nil while it is being walked.
	prototypes  map[string]*drawing
	skeletons   map[string]*skeleton
	collections map[string]*collection
	// copies counts the placements that point instancers have made.
	copies int

	shapes        map[recipe]*shape
	shapesInOrder []*shape
	outfits       map[outfitKey]*outfit
	// looks are keyed by the identity of their prims.
	looks           map[string]*look
	variants        map[variantKey]*mesh.Material
	variantsInOrder []variantKey
}

// drawing is a list of shapes in their places.
type drawing []placement

type placement struct {
	name   string
	outfit *outfit
	matrix camtrans.Mat4
	// material is set where a point instancer colours its instances.
	material *mesh.Material
}

func (r *reader) warn(format string, args ...any) { r.loader.Warn(r.file, 0, format, args...) }

func (r *reader) finish() (*mesh.Model, error) {
	model := &mesh.Model{Cameras: r.cameras, Unit: mesh.Centimetre}
	if axis, _ := r.stage.Fields["upAxis"].(string); axis == "Z" || axis == "z" {
		model.Up = mesh.PlusZ
	}
	if metres, ok := r.stage.Fields["metersPerUnit"].(layer.Numbers); ok && metres.Len() > 0 {
		model.Unit = mesh.UnitOf(metres.At(0, 0))
	}
	model.Instances = make([]mesh.Instance, 0, len(r.drawn))
	for _, placed := range r.drawn {
		m := placed.outfit.mesh()
		if len(m.Triangles)+len(m.Lines)+len(m.Points) == 0 {
			continue
		}
		model.Instances = append(model.Instances,
			mesh.Instance{Mesh: m, Matrix: placed.matrix, Object: len(model.Objects), Material: placed.material})
		model.Objects = append(model.Objects, placed.name)
	}
	if warnings := r.loader.Warnings(); len(model.Instances) == 0 && len(warnings) > 0 {
		// Most often the geometry is in a layer that could not be read, which the user needs to hear.
		return nil, r.file.Errorf(0, "it has nothing to draw: %w", warnings[0].Cause)
	}
	return model, nil
}
