package usd

import (
	"fmt"
	"strings"
	"testing"

	"softrender/internal/camtrans"
	rt "softrender/internal/mesh/format/readertest"
)

func TestStrengthOfArcs(t *testing.T) {
	// Each round takes away the strongest opinion that is left.
	for weakest, want := range []float32{1, 2, 3, 4, 5, 6, 7} {
		size := func(rank int) string {
			if rank <= weakest {
				return ""
			}
			return fmt.Sprint("double size = ", rank)
		}
		m := load(t, `(subLayers = [@sub.usda@])
			def Cube "A" (
				specializes = </Base>; payload = @payload.usda@</P>; references = @ref.usda@; inherits = </Class>
				variantSets = "v"; variants = { string v = "on" }
			) { `+size(1)+`
				variantSet "v" = { "off" { double size = 99 } "on" { `+size(4)+` } }
			}
			class "Class" { `+size(3)+` }
			class "Base" { `+size(7)+` }`, rt.Files{
			"sub.usda":     `over "A" { ` + size(2) + ` }`,
			"ref.usda":     `(defaultPrim = "R") def "R" { ` + size(5) + ` }`,
			"payload.usda": `def "P" { ` + size(6) + ` }`,
		})
		rt.Equal(t, sizes(m.Model), map[string]float32{"/A": want})
	}
}

func TestComposition(t *testing.T) {
	const cubes = `def Cube "One" { double size = 1 } def Cube "Two" { double size = 2 } def Cube "Three" { double size = 3 }`
	const lods = `def Xform "M" (variantSets = "lod"; variants = { string lod = "low" }) {
		variantSet "lod" = {
			"low" { def Cube "C" { double size = 1 } def "Copy" (references = </M/C>) {} }
			"high" { def Cube "C" { double size = 5 } def "Copy" (references = </M/C>) {} }
		}
	}`
	type want = map[string]float32
	for name, c := range map[string]struct {
		root, a string
		want    want
	}{
		"the first reference is the stronger": {`def "A" (references = [@a.usda@</Two>, @a.usda@</One>]) {}`, cubes, want{"/A": 2}},
		"lists are edited from the weakest layer": {
			`(subLayers = [@a.usda@]) over "A" (delete references = </P/One>; append references = </P/Two>) {}`,
			`class "P" {` + cubes + `} def "A" (prepend references = [</P/One>, </P/Three>]) {}`, want{"/A": 3},
		},
		"a prim's own arc beats an ancestor's": {
			`def "A" (references = @a.usda@</P>) { over "One" (references = @a.usda@</P/Three>) {} }`,
			`def "P" {` + cubes + `}`, want{"/A/One": 3, "/A/Two": 2, "/A/Three": 3},
		},
		"a selection reaches into a reference, and to its inner references": {
			`def "A" (references = @a.usda@</M>; variants = { string lod = "high" }) {} def "B" (references = @a.usda@</M>) {}`,
			lods, want{"/A/C": 5, "/A/Copy": 5, "/B/C": 1, "/B/Copy": 1},
		},
		"a target has its ancestors' variants": {`def "A" (references = @a.usda@</M/C>) {}`, lods, want{"/A": 1}},
		"a variant selects another": {
			`def "A" (references = @a.usda@</M>; variantSets = "look"; variants = { string look = "x" }) {
				variantSet "look" = { "x" (variants = { string lod = "high" }) {} }
			}`, lods, want{"/A/C": 5, "/A/Copy": 5},
		},
		"a global class is live across a reference": {
			`def "A" (references = @a.usda@</M>) {} class "Class" { double size = 7 }`,
			`def Cube "M" (inherits = </Class>) { double size = 1 }`, want{"/A": 7},
		},
		"a local class moves with its asset": {
			`def "A" (references = @a.usda@</M>) { over "Class" { double size = 7 } } def "B" (references = @a.usda@</M>) {}`,
			`def "M" { class "Class" { double size = 3 } def Cube "C" (inherits = </M/Class>) { double size = 1 } }`,
			want{"/A/C": 7, "/B/C": 1},
		},
		"what is specialized is weaker than any reference": {
			`def "A" (references = [@a.usda@</M>, @a.usda@</Two>]) {}`,
			cubes + ` def "M" (specializes = </One>) {}`, want{"/A": 2},
		},
		"nothing overrides the inside of an instance": {
			`def "A" (references = @a.usda@</M>; instanceable = true) { over "C" { double size = 9 } def Cube "New" {} }
			def "B" (references = @a.usda@</M>) { over "C" { double size = 9 } }`,
			`def "M" { def Cube "C" { double size = 1 } }`, want{"/A/C": 1, "/B/C": 9},
		},
		"a block brings back the schema's default": {
			`def "A" (references = @a.usda@</Three>) { double size = None }`, cubes, want{"/A": 2},
		},
		"the earliest sample beats a default": {
			`def Cube "A" { double size = 1; double size.timeSamples = { 5: 6, } }`, "", want{"/A": 6},
		},
		"overs, classes, guides, proxies and what is inactive or invisible are not drawn": {
			`def Cube "A" {} over "O" { def Cube "C" {} } class Cube "K" {} def Cube "I" (active = false) {}
			def Xform "V" { token visibility = "invisible"; def Cube "C" { token visibility = "inherited" } }
			def Scope "G" { uniform token purpose = "guide"; def Cube "C" {} }
			def Cube "P" { uniform token purpose = "proxy" } def Cube "R" { uniform token purpose = "render" }`,
			"", want{"/A": 2, "/R": 2},
		},
	} {
		t.Run(name, func(t *testing.T) { rt.Equal(t, sizes(load(t, c.root, rt.Files{"a.usda": c.a}).Model), c.want) })
	}
}

func TestCopiesShareTheirMeshAndMaterial(t *testing.T) {
	m := load(t, `def "A" (references = @parts/a.usda@) {}
		def "B" (references = @parts/a.usda@) { double3 xformOp:translate = (5, 0, 0); uniform token[] xformOpOrder = ["xformOp:translate"] }`,
		rt.Files{
			"parts/a.usda": `(defaultPrim = "M") def Xform "M" (payload = @./b.usda@</Inner>) {}`,
			"parts/b.usda": `def "Inner" { def Mesh "G" { rel material:binding = </Inner/Red>` + triangle + `}` + material("Red", "", "") + `}`,
		})
	rt.Equal(t, places(m.Model, camtrans.Vec3{}), []camtrans.Vec3{{}, {5, 0, 0}})
	rt.Equal(t, materialNames(m.Model), []string{"Red", "Red"})
	rt.Equal(t, m.Model.Instances[0].Mesh == m.Model.Instances[1].Mesh, true)
}

func TestATargetMayLeaveOnlyAnInternalReference(t *testing.T) {
	asset := `class Mesh "G" { rel material:binding = </Red>` + triangle + `}` + material("Red", "", "")
	m := load(t, asset+`def "In" (references = </G>) {} def "Out" (references = @a.usda@</G>) {}`, rt.Files{"a.usda": asset},
		"a.usda: /G points to /Red, outside what is referenced; that is ignored")
	rt.Equal(t, materialNames(m.Model), []string{"Red", "none"})
}

func TestWhatIsLeftOutGetsAWarning(t *testing.T) {
	load(t, `def Cube "A" { double size.timeSamples = { 2: 1, 1: 3 } }
		def "B" (references = [@gone.usda@, </Nowhere>]) {} def SphereLight "L" {} def NurbsPatch "N" {}`, nil,
		`model: layer "gone.usda" was not found; drawn without it`,
		"model: /B refers to /Nowhere, which is not in model; drawn without it (and 1 more like it)",
		"model: /A.size is animated, which is not played; its first value is used",
		"model: the light /L is left out", "model: /N is a NurbsPatch, which is not drawn")
	load(t, `def Cube "A" { uniform token purpose = "proxy" }`, nil, "model: it has only proxy geometry, which is drawn")
}

// multiplying returns a layer in which each of several levels holds ten copies of the next.
func multiplying(levels int) string {
	var text strings.Builder
	text.WriteString(header + `def "Top" (references = </L0>) {}` + "\n")
	for level := range levels {
		fmt.Fprintf(&text, `class "L%d" {`, level)
		for i := range 10 {
			fmt.Fprintf(&text, `def "C%d" (references = </L%d>) {}`, i, level+1)
		}
		text.WriteString("}\n")
	}
	return text.String() + fmt.Sprintf(`class Cube "L%d" {}`, levels)
}

// doubling returns a layer in which each of several levels refers to the next by two ways.
func doubling(levels int) string {
	text := header
	for i := range levels {
		text += fmt.Sprintf(`def "A%d" (references = </A%d>; payload = </A%[2]d>) {}`, i, i+1)
	}
	return text + fmt.Sprintf(`def Cube "A%d" {}`, levels)
}

func TestCyclesAndExplosionsAreRefused(t *testing.T) {
	const cycle = ": the composition has a cycle"
	read.Refuses(t, map[string]string{
		header + `def "A" (references = </B>) {} def "B" (references = </A>) {}`:     "model: /B contains itself through /A" + cycle,
		header + `def "A" { def "B" (inherits = </A>) {} }`:                          "model: /A/B contains itself through /A" + cycle,
		header + `def "A" (references = </B/C>) {} def "B" (references = </A/C>) {}`: "model: /B contains itself" + cycle,
		header + `def PointInstancer "A" { rel prototypes = </A> }`:                  "model: /A is an instance of itself: the hierarchy has a cycle",
		doubling(30):    "model: /A0 has more arcs than the limit of 32768",
		multiplying(30): "model: its nodes unfold into more instances than the limit of 2000000",
		header + strings.Repeat(`def "A" {`, 10_001):    "model:2: the nesting is deeper than the limit of 10000",
		header + `def "A" (references = @gone.usd@) {}`: `model: it has nothing to draw: layer "gone.usd" was not found; drawn without it`,
	})
}
