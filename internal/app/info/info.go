// Package info describes a loaded model: its counts, size, objects, materials and textures.
package info

import (
	"cmp"
	"fmt"

	"softrender/internal/app/literal"
	"softrender/internal/camtrans"
	"softrender/internal/exact/srgb"
	"softrender/internal/mesh"
	"softrender/internal/mesh/format/source"
)

// Report is what `softrender info` prints. It encodes as JSON, and WriteText lays it out.
type Report struct {
	Input  string `json:"input"`
	Format string `json:"format"`
	// Counts and Vertices take in every instance; Meshes counts each mesh once.
	Counts
	Vertices  int `json:"vertices"`
	Meshes    int `json:"meshes"`
	Instances int `json:"instances"`
	// Bounds is nil for a model with nothing to draw.
	Bounds *Bounds `json:"bounds"`
	Up     string  `json:"up"`
	// Unit names the unit of the file's coordinates, and MetersPerUnit is its length. Both are left out
	// where the file does not say.
	Unit          string  `json:"unit,omitempty"`
	MetersPerUnit float64 `json:"meters_per_unit,omitempty"`

	Objects   []Object   `json:"objects"`
	Materials []Material `json:"materials"`
	Textures  []Texture  `json:"textures"`
	Cameras   []Camera   `json:"cameras"`
	Clips     []Clip     `json:"clips"`
	Variants  []string   `json:"variants"`
	Warnings  []string   `json:"warnings"`
}

// Counts is how many primitives of each kind something has.
type Counts struct {
	Triangles int `json:"triangles"`
	Lines     int `json:"lines"`
	Points    int `json:"points"`
}

// Bounds is a box in world space.
type Bounds struct {
	Min    camtrans.Vec3 `json:"min"`
	Max    camtrans.Vec3 `json:"max"`
	Size   camtrans.Vec3 `json:"size"`
	Center camtrans.Vec3 `json:"center"`
}

// Object has the number that the object pass gives it.
type Object struct {
	Number int    `json:"number"`
	Name   string `json:"name"`
	Counts
}

// Material is one that some primitive uses.
type Material struct {
	Name string `json:"name"`
	// Color is the base colour as #rrggbb, or #rrggbbaa where it is not opaque.
	Color     string  `json:"color"`
	Metallic  float32 `json:"metallic"`
	Roughness float32 `json:"roughness"`
	// Alpha is opaque, cutout or blend.
	Alpha string   `json:"alpha"`
	Maps  []string `json:"maps"`
}

// Texture is one that the model asked for.
type Texture struct {
	Name string `json:"name"`
	// Found is false for one that is not drawn, and Problem then says why.
	Found    bool   `json:"found"`
	Embedded bool   `json:"embedded"`
	Path     string `json:"path,omitempty"`
	Width    int    `json:"width,omitempty"`
	Height   int    `json:"height,omitempty"`
	Problem  string `json:"problem,omitempty"`
}

// Camera is one of the file's own, which --model-camera takes by number or name.
type Camera struct {
	Number     int    `json:"number"`
	Name       string `json:"name"`
	Projection string `json:"projection"`
}

// New describes a model under a model matrix. The input, format and warnings are the caller's to add.
func New(model *mesh.Model, transform camtrans.Mat4, textures []source.TextureUse) *Report {
	r := &Report{
		Counts: Counts(model.Counts()), Instances: len(model.Instances),
		Up: model.Up.String(), Unit: model.Unit.String(), MetersPerUnit: float64(model.Unit),
		Objects: []Object{}, Materials: []Material{}, Textures: []Texture{}, Cameras: []Camera{}, Warnings: []string{},
		Clips: []Clip{}, Variants: append([]string{}, model.Variants...),
	}
	r.SetBounds(model, transform)
	for i, name := range model.Objects {
		r.Objects = append(r.Objects, Object{Number: i + 1, Name: name})
	}
	r.addInstances(model.Instances)
	for _, t := range textures {
		var problem string
		if t.Problem != nil {
			problem = source.Printable(literal.Spell(t.Problem))
		}
		r.Textures = append(r.Textures, Texture{t.Name, t.Problem == nil, t.Embedded, t.Path, t.Width, t.Height, problem})
	}
	for i, camera := range model.Cameras {
		projection := "perspective"
		if camera.Orthographic {
			projection = "ortho"
		}
		r.Cameras = append(r.Cameras, Camera{i + 1, camera.Name, projection})
	}
	return r
}

func (r *Report) addInstances(instances []mesh.Instance) {
	meshes, materials, listed := map[*mesh.Mesh]bool{}, map[*mesh.Material]bool{nil: true}, map[string]bool{}
	for i := range instances {
		in := &instances[i]
		meshes[in.Mesh] = true
		r.Vertices += len(in.Mesh.Positions)
		for kind, parts := range [][]mesh.Part{in.Mesh.TriangleParts, in.Mesh.LineParts, in.Mesh.PointParts} {
			start := 0
			for _, part := range parts {
				counts := &r.Objects[in.ObjectOf(part)].Counts
				*[]*int{&counts.Triangles, &counts.Lines, &counts.Points}[kind] += part.End - start
				start = part.End
				if material := cmp.Or(in.Material, part.Material); !materials[material] {
					materials[material] = true
					r.addMaterial(describeMaterial(material), listed)
				}
			}
		}
	}
	r.Meshes = len(meshes)
}

// addMaterial lists a material unless one that reads the same is listed already.
func (r *Report) addMaterial(m Material, listed map[string]bool) {
	if key := fmt.Sprintf("%#v", m); !listed[key] {
		listed[key] = true
		r.Materials = append(r.Materials, m)
	}
}

func describeMaterial(m *mesh.Material) Material {
	level := func(value float64) int { return int(float64(min(max(value, 0), 1)*255) + 0.5) }
	described := Material{
		Name: m.Name, Color: "#", Metallic: m.Metallic, Roughness: m.Roughness, Maps: []string{},
		Alpha: [...]string{mesh.Opaque: "opaque", mesh.Cutout: "cutout", mesh.Blend: "blend"}[m.Alpha],
	}
	for _, linear := range m.BaseColor[:3] {
		described.Color += fmt.Sprintf("%02x", level(srgb.FromLinear(float64(linear))))
	}
	if m.Alpha != mesh.Opaque && m.BaseColor[3] < 1 {
		described.Color += fmt.Sprintf("%02x", level(float64(m.BaseColor[3])))
	}
	names := []string{"base", "opacity", "normal", "roughness", "metallic", "occlusion", "emissive"}
	for i, used := range []*mesh.Map{m.BaseMap, m.OpacityMap, m.NormalMap, m.RoughnessMap, m.MetallicMap, m.OcclusionMap, m.EmissiveMap} {
		if used != nil {
			described.Maps = append(described.Maps, names[i])
		}
	}
	return described
}
