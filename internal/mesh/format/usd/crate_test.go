package usd

import (
	"errors"
	"math"
	"slices"
	"testing"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	rt "softrender/internal/mesh/format/readertest"
	"softrender/internal/mesh/format/source"
	"softrender/internal/mesh/format/usd/crate"
	"softrender/internal/mesh/format/usd/layer"
	"softrender/internal/sys/fault"
)

// sampleCrate has a mesh in a variant of a class. /B refers to that and moves it, and /A has it as a payload.
func sampleCrate(version byte) string {
	const prepended, explicit = byte(32), byte(3)
	w := newCrate(version)
	w.spec(rootKind, "/", "upAxis", w.tokenValue("Z"), "metersPerUnit", w.stored(9, 0.0254),
		"primChildren", w.stored(41, uint64(3), w.token("Class"), w.token("B"), w.token("A")))
	w.spec(primKind, "/Class", "specifier", inlined(42, 2),
		"variantSetNames", w.stored(33, prepended, uint64(1), w.stringIndex("v")),
		"variantSelection", w.stored(45, uint64(1), w.stringIndex("v"), w.stringIndex("on")))
	w.spec(variantKind, "/Class/{v=on}")
	const geometry = "/Class/{v=on}/G"
	w.def(geometry, "Mesh")
	w.attribute(geometry, "points", w.array(24, 3, []float32{0, 0, 0, 1, 0, 0, 0, 1, 0}))
	w.attribute(geometry, "faceVertexCounts", w.intArray(slices.Repeat([]int32{3}, 6)))
	w.attribute(geometry, "faceVertexIndices", w.intArray(slices.Repeat([]int32{0, 1, 2}, 6)))
	w.spec(relationshipKind, geometry+"/.material:binding", "targetPaths", w.stored(34, explicit, uint64(1), w.path("/Class/M")))
	w.def("/Class/M", "Material")
	w.def("/Class/M/S", "Shader")
	w.attribute("/Class/M/S", "info:id", w.tokenValue("UsdPreviewSurface"))

	payload := w.stored(47, w.stringIndex(""), w.path("/Class"))
	if version >= 8 {
		payload = w.stored(55, prepended, uint64(1), w.stringIndex(""), w.path("/Class"), 0.0, 1.0)
	}
	w.def("/A", "Xform", "payload", payload)
	// The first reference has custom data, which must be passed over to find the second.
	w.def("/B", "Xform", "references", w.stored(35, prepended, uint64(2),
		w.stringIndex(""), w.path("/Empty"), 0.0, 1.0, uint64(1), w.stringIndex("key"), uint64(16), 0.5, uint64(0),
		w.stringIndex(""), w.path("/Class"), 0.0, 1.0, uint64(0)))
	w.def("/Empty", "")
	w.attribute("/B", "xformOpOrder", w.array(11, 1, w.token("xformOp:translate")))
	w.spec(attributeKind, "/B/.xformOp:translate", "timeSamples",
		w.stored(46, uint64(24), uint64(1), 5.0, uint64(0), uint64(8), uint64(1), inlined(23, 0xff0201)))
	return w.finish()
}

func TestCrateOfEachVersion(t *testing.T) {
	for version := byte(4); version <= 13; version++ {
		m := read.Load(t, sampleCrate(version), nil)
		rt.Equal(t, m.Model.Objects, []string{"/B/G", "/A/G"})
		rt.Equal(t, places(m.Model, camtrans.Vec3{}), []camtrans.Vec3{{1, 2, -1}, {}})
		rt.Equal(t, materialNames(m.Model), []string{"M", "M"})
		rt.Equal(t, m.Triangles, slices.Repeat([][3]uint32{{0, 1, 2}}, 6))
		rt.Equal(t, m.Model.Up == mesh.PlusZ && m.Model.Unit == mesh.Inch, true)
	}
}

func TestCrateValues(t *testing.T) {
	w := newCrate(9)
	steps := []int32{0, 1, 2, -100, 30_000, -2_000_000_000, 7, 8, 9, 9, 9, 9, 9, 9, 9, 9, 10}
	ints := func(width int, values ...int32) any { return layer.Numbers{Width: width, Ints: values} }
	singles := func(width int, values ...float32) any { return layer.Numbers{Width: width, Singles: values} }
	doubles := func(width int, values ...float64) any { return layer.Numbers{Width: width, Doubles: values} }
	// Sixteen 64-bit integers: a difference of 2 bytes, one of 8, and then the commonest, which is 0.
	wide := w.compressed(encoded(int64(0), []byte{0b1101, 0, 0, 0}, int16(-5), int64(1<<40+5)))
	cases := map[string]struct {
		value uint64
		want  any
	}{
		"bool":           {inlined(1, 1), ints(1, 1)},
		"int64":          {inlined(5, 0xffffffff), doubles(1, -1)},
		"half":           {inlined(7, 0xc100), singles(1, -2.5)},
		"narrow double":  {inlined(9, math.Float32bits(0.5)), doubles(1, 0.5)},
		"half2":          {inlined(21, 0x4000_3c00), singles(2, 1, 2)},
		"narrow half3":   {inlined(25, 0x03fe01), doubles(3, 1, -2, 3)},
		"diagonal":       {inlined(13, 0xff02), doubles(4, 2, 0, 0, -1)},
		"quath":          {w.stored(18, []uint16{0, 0x0001, 0, 0x3c00}), singles(4, 0, 0x1p-24, 0, 1)},
		"int3":           {w.stored(26, []int32{1, 2, 300}), ints(3, 1, 2, 300)},
		"empty":          {arrayBit | 24<<48, singles(3)},
		"packed ints":    {w.intArray(steps), ints(1, steps...)},
		"whole floats":   {compressedBit | w.array(8, len(steps), byte('i'), w.packed(steps)), ints(1, steps...)},
		"packed int64s":  {compressedBit | w.array(5, 16, wide), doubles(1, append([]float64{-5}, slices.Repeat([]float64{1 << 40}, 15)...)...)},
		"string":         {inlined(10, uint32(w.stringIndex("s"))), "s"},
		"asset":          {inlined(12, uint32(w.token("a.png"))), "a.png"},
		"array of asset": {w.array(12, 1, w.stringIndex("b.png")), []string{"b.png"}},
		"dictionary":     {inlined(31, 0), nil},
		"table of floats": {
			compressedBit | w.array(8, 16, byte('t'), uint32(2), []float32{0.5, 0.25}, w.packed(slices.Repeat([]int32{1, 0}, 8))),
			doubles(1, slices.Repeat([]float64{0.25, 0.5}, 8)...),
		},
	}
	w.def("/P", "")
	for name, c := range cases {
		w.attribute("/P", name, c.value)
	}
	data, l := []byte(w.finish()), source.NewLoader(source.Options{})
	root, err := crate.Parse(l, source.FromBytes("m", data), data)
	if err != nil {
		t.Fatal(err)
	}
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			got, err := root.Child("P").Properties[name].Default.Get(l.Team)
			rt.Equal(t, err, nil)
			rt.Equal(t, got, c.want)
		})
	}
}

func TestACutOffCrateIsRefused(t *testing.T) {
	whole := []byte(sampleCrate(8))
	for length := range whole {
		if _, err := Read(source.NewLoader(source.Options{}), source.FromBytes("m", whole[:length])); !errors.Is(err, fault.ErrModel) {
			t.Fatalf("at %d bytes: %v", length, err)
		}
	}
	read.Refuses(t, map[string]string{
		sampleCrate(3): "model: it is a USD crate of version 0.3, and those read are 0.4 and the later ones before 1.0; convert it with usdcat",
	})
}

func TestACrateThatWouldExplodeIsRefused(t *testing.T) {
	w := newCrate(8)
	w.compresses = true
	w.def("/M", "Mesh")
	const count = 1 << 22
	w.attribute("/M", "faceVertexCounts", compressedBit|w.array(3, count, w.compressed(make([]byte, 4+count/4))))
	l := source.NewLoader(source.Options{Limits: source.Limits{Bytes: 1 << 20}})
	if _, err := Read(l, source.FromBytes("m", []byte(w.finish()))); !errors.Is(err, fault.ErrLimit) {
		t.Errorf("got %v", err)
	}
}
