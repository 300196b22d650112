package usd

import (
	"cmp"
	"strings"

	"softrender/internal/camtrans"
	"softrender/internal/mesh/format/assemble"
	"softrender/internal/mesh/format/usd/compose"
)

// isWalked reports whether a prim or anything below it can show.
func (p *prim) isWalked() bool {
	return p.TypeName != "Material" && p.TypeName != "GeomSubset" && p.text("visibility") != "invisible"
}

// measure refuses a stage that unfolds into too many prims, before any memory is spent on them. The copies of an
// asset have the same contents, so only one of them is looked into.
func (r *reader) measure() {
	// An empty identity stands for every prim without children.
	examples := map[string]*compose.Prim{r.stage.Root.ContentsIdentity(): r.stage.Root}
	graph := assemble.Graph[string]{
		Open: func(identity string) (assemble.Unfolded, []string, error) {
			var children []string
			for _, name := range examples[identity].ChildNames() {
				child := examples[identity].Child(name)
				if child == nil || child.TypeName == "Material" || !child.Flag("active", true) {
					continue
				}
				contents := child.ContentsIdentity()
				children, examples[contents] = append(children, contents), cmp.Or(examples[contents], child)
			}
			return assemble.Unfolded{}, children, r.stage.Err()
		},
		Name: func(identity string) string { return cmp.Or(examples[identity].Path, "/") },
	}
	_, err := graph.Check(r.loader, r.file, []string{r.stage.Root.ContentsIdentity()})
	r.stage.Fail(err)
}

// place is what a prim takes over from its ancestors in a walk.
type place struct {
	matrix  camtrans.Mat4
	purpose string
	// top is the prim whose space matrix leads to: the root, or the parent of a prototype.
	top  *prim
	into *drawing
}

func (r *reader) walkStage() {
	root := &prim{Prim: r.stage.Root, reader: r}
	r.walk(root, place{matrix: camtrans.Identity(), top: root, into: &r.drawn})
	if len(r.drawn) == 0 && r.sawProxy && !r.withProxies {
		r.withProxies, r.cameras = true, nil
		clear(r.prototypes)
		if r.walkStage(); len(r.drawn) > 0 {
			r.warn("it has only proxy geometry, which is drawn")
		}
	}
	r.stage.Fail(assemble.CheckInstances(r.loader, r.file, len(r.drawn)))
}

func (r *reader) walk(p *prim, at place) {
	if !p.isWalked() {
		return
	}
	at.matrix, at.purpose = p.transform(at.matrix), cmp.Or(p.text("purpose"), at.purpose)
	r.sawProxy = r.sawProxy || at.purpose == "proxy"
	if at.purpose != "guide" && (at.purpose != "proxy" || r.withProxies) {
		r.draw(p, at)
	}
	if p.Unselected != "" && len(p.ChildNames()) == 0 && p.TypeName != "Mesh" {
		r.warn("%s selects no variant of %q, and is empty without one", p.Path, p.Unselected)
	}
	if _, found := p.Field("clips"); found {
		r.warn("%s has value clips, which are not read", p.Path)
	}
	// What lies below a point instancer shows only as its instances.
	if p.TypeName != "PointInstancer" {
		for child := range p.children {
			r.walk(child, at)
		}
	}
}

func (r *reader) draw(p *prim, at place) {
	switch kind := p.TypeName; kind {
	case "Mesh", "Points", "BasisCurves", "Cube", "Sphere", "Plane", "Cone", "Cylinder", "Cylinder_1", "Capsule",
		"Capsule_1":
		r.drawGprim(p, at)
	case "PointInstancer":
		r.drawInstances(p, at)
	case "Camera":
		if at.into == &r.drawn {
			r.addCamera(p, at.matrix)
		}
	case "SkelAnimation":
		r.warn("the skeletal animation %s is not played", p.Path)
	case "NurbsPatch", "NurbsCurves", "HermiteCurves", "TetMesh", "Volume", "GenerativeProcedural", "Text",
		"Preliminary_Text", "ParticleField3DGaussianSplat":
		r.warn("%s is a %s, which is not drawn", p.Path, kind)
	default:
		if strings.HasSuffix(strings.TrimSuffix(kind, "_1"), "Light") {
			r.warn("the light %s is left out", p.Path)
		}
	}
}
