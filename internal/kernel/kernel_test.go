package kernel

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"unsafe"
)

const guardWord = 0x5afe5afe

// arguments are one kernel's parameters, and every block of memory that they own.
type arguments struct {
	values []reflect.Value
	blocks [][]uint32
	random *rand.Rand
	// wild mixes in NaNs, infinities and huge numbers.
	wild bool
}

// allocate returns room for count values of typ, between guard words. Their odd number
// shows up any instruction that needs aligned memory.
func (a *arguments) allocate(typ reflect.Type, count int) reflect.Value {
	guard := reflect.TypeFor[[Spare + 1]uint32]()
	block := reflect.New(reflect.StructOf([]reflect.StructField{
		{Name: "Before", Type: guard}, {Name: "Values", Type: reflect.ArrayOf(count, typ)},
		{Name: "After", Type: guard},
	})).Elem()
	for _, side := range []int{0, 2} {
		words := block.Field(side).Addr().Interface().(*[Spare + 1]uint32)[:]
		for i := range words {
			words[i] = guardWord
		}
		a.blocks = append(a.blocks, words)
	}
	return block.Field(1)
}

func (a *arguments) float() float32 {
	if a.wild && a.random.IntN(16) == 0 {
		odd := []float64{math.NaN(), math.Inf(1), math.Inf(-1), 0, math.Copysign(0, -1), 1e30, -1e30, 1e-42, 2.5}
		return float32(odd[a.random.IntN(len(odd))])
	}
	return float32(a.random.NormFloat64())
}

func (a *arguments) randomize(v reflect.Value) {
	switch v.Kind() {
	case reflect.Float32:
		v.SetFloat(float64(a.float()))
	case reflect.Int32:
		v.SetInt(int64(a.random.Int32N(600) - 100))
	case reflect.Uint32:
		v.SetUint(uint64(a.random.Uint32N(400)))
	case reflect.Slice:
		v.Set(a.allocate(v.Type().Elem(), Batch+Spare).Slice(0, Batch+Spare))
		fallthrough
	case reflect.Array:
		for i := range v.Len() {
			a.randomize(v.Index(i))
		}
	case reflect.Struct:
		for i := range v.NumField() {
			if v.Field(i).CanSet() {
				a.randomize(v.Field(i))
			}
		}
	}
}

// makePlausible meets the kernels' few demands, and steers random data into their rarer branches.
func (a *arguments) makePlausible(value any) {
	switch v := value.(type) {
	case *Fragments:
		v.Run[0] = 0
		for i := range Batch {
			v.Run[i+1] = v.Run[i] + a.random.Int32N(2)
		}
	case *Cells:
		for i := range v[:(Batch+Spare)*MaxSamples] {
			v[i] = NewCell(1, -a.random.Int32N(4))
			if i > 0 && a.random.IntN(8) > 0 {
				v[i] = v[i-1]
			}
		}
	case *Mixture:
		for i := range v.CellPairs {
			v.CellPairs[i] = [4]uint32{-a.random.Uint32N(4), 1, -a.random.Uint32N(4), 1}
		}
	case *ClassifyInput:
		v.Window = Window{0, 0, 900, 900, 32, 224}
		v.CullSign = a.random.Int32N(3) - 1
		for i := range v.Vertices {
			v.Vertices[i] = Vertex{a.random.Int32N(20000), a.random.Int32N(12000), 1, 1 << a.random.IntN(40) & 127}
		}
	case *Setups:
		// Listed as bits, NaNs would not compare equal.
		for i := range v.Most {
			v.Most[i] = float32(i)
		}
	case *Texture:
		for level := range v.Sizes {
			v.Starts[level], v.Sizes[level] = int32(level), 12<<16|13
		}
		for i := range v.Texels {
			v.Texels[i] = [2]uint32{a.random.Uint32() & 0x7fff7fff, a.random.Uint32() & 0x7fff7fff}
		}
	case *Traversal:
		a.plantTree(v)
	case *ShadowMap:
		v.Side, v.Low, v.High = 16, -5, 5
	case *DepthMap:
		v.Width, v.Height, v.Perspective = 16, 16, a.random.Int32N(2)
		for i := range 16 {
			v.Turns[0][i], v.Turns[1][i], v.Lengths[i] = bitsOf(a.float()), bitsOf(a.float()), bitsOf(a.float())
		}
	}
}

func call(kernel reflect.Value, seed uint64, n int) *arguments {
	a := &arguments{random: rand.New(rand.NewPCG(seed, 1)), wild: seed%2 == 1}
	for i := range kernel.Type().NumIn() - 1 {
		value := a.allocate(kernel.Type().In(i).Elem(), 1).Index(0)
		switch value.Type() {
		case reflect.TypeFor[Cells]():
		case reflect.TypeFor[Coverage]():
			value.FieldByName("ListEmpty").SetInt(-int64(seed % 2))
		default:
			a.randomize(value)
		}
		a.makePlausible(value.Addr().Interface())
		if column, isInts := value.Addr().Interface().(*Ints); isInts && seed%4 > 1 {
			for i := range column[1:] {
				column[i+1] = column[i+a.random.IntN(2)] // runs of equal values
			}
		}
		a.values = append(a.values, value.Addr())
	}
	kernel.Call(append(slices.Clone(a.values), reflect.ValueOf(n)))
	return a
}

// tidyLists makes what Keep wrote comparable: it drops the scraps after each list's end,
// and sorts the lists whose order depends on the width.
func tidyLists(value any, name string) {
	switch v := value.(type) {
	case *Fragments:
		if name == "FindRuns" {
			clear(v.RunID[v.Ended:])
		}
	case *Verdicts:
		for _, list := range []*Ints{&v.Simple, &v.SimpleBin} {
			clear(list[v.SimpleCount:])
		}
		clear(v.Again[v.AgainCount:])
		clear(v.AgainBin[v.AgainCount:])
		for _, list := range []*Ints{&v.Other, &v.OtherBin, &v.OtherReach} {
			clear(list[v.OtherCount:])
		}
	case *Chosen:
		clear(v.Ray[v.Count:])
	case *Traversal:
		tidyTraversal(v, name)
	case *Walks:
		clear(v.Hits[max(v.HitCount, 0):])
		slices.Sort(v.Hits[:max(v.HitCount, 0)])
	case *Stamps:
		for i := range v.Count {
			v.Code[i] ^= v.ReversedZ[i] << 5
		}
		clear(v.ReversedZ[:])
		clear(v.Code[v.Count:])
		slices.Sort(v.Code[:v.Count])
	case *Coverage:
		clear(v.WholePixel[v.WholeCount:])
		clear(v.WholeID[v.WholeCount:])
		clear(v.MixedPixel[v.MixedCount:])
	}
}

// tidyParts is tidyLists for ListParts, whose lists and count are parameters of their own.
func tidyParts(a *arguments) {
	count := a.values[0].Interface().(*Mixture).PartCount
	codes, ids := a.values[2].Interface().(*Parts), a.values[3].Interface().(*Parts)
	for i := range count {
		codes[i] ^= ids[i] << 12
	}
	clear(codes[count:])
	clear(ids[:])
	slices.Sort(codes[:count])
}

// difference names the first place where two values differ within n lanes. Any two NaNs are equal.
func difference(a, b reflect.Value, n int) (string, bool) {
	switch a.Kind() {
	case reflect.Float32:
		x, y := a.Float(), b.Float()
		bothNaN := math.IsNaN(x) && math.IsNaN(y)
		return fmt.Sprint(": ", x, " and ", y), math.Float64bits(x) != math.Float64bits(y) && !bothNaN
	case reflect.Array, reflect.Slice:
		for i := range a.Len() {
			if a.Len() == Batch+Spare && i >= n && i < (n+Spare-1)/Spare*Spare {
				continue // assembly may finish its register
			}
			if !a.Index(i).CanInt() || a.Index(i).Int() != b.Index(i).Int() {
				if where, differs := difference(a.Index(i), b.Index(i), n); differs {
					return fmt.Sprintf("[%d]%s", i, where), true
				}
			}
		}
		return "", false
	case reflect.Struct:
		for i := range a.NumField() {
			if where, differs := difference(a.Field(i), b.Field(i), n); differs {
				return "." + a.Type().Field(i).Name + where, true
			}
		}
		return "", false
	}
	if a.Equal(b) {
		return "", false
	}
	return fmt.Sprint(": ", a, " and ", b), true
}

// kernelNames lists the kernels of every description file.
func kernelNames() (names []string) {
	for _, field := range reflect.VisibleFields(reflect.TypeFor[laneKernels]()) {
		if !field.Anonymous {
			names = append(names, field.Name)
		}
	}
	return names
}

func (s *Set) kernel(name string) reflect.Value { return reflect.ValueOf(*s).FieldByName(name) }

func TestKernelsEqualTheirTwins(t *testing.T) {
	for _, set := range Available() {
		for _, name := range kernelNames() {
			t.Run(set.Name+"/"+name, func(t *testing.T) {
				lengths := []int{Batch, 0, 1, 17, 100, Batch - 1, 40}
				if set.Lanes == 1 || strings.HasPrefix(name, "Collapse") {
					lengths = []int{Batch, 17}
				}
				for seed, n := range lengths {
					want := call(portable.kernel(name), uint64(seed), n)
					got := call(set.kernel(name), uint64(seed), n)
					compareCalls(t, name, got, want, n)
				}
			})
		}
	}
}

func compareCalls(t *testing.T, name string, got, want *arguments, n int) {
	t.Helper()
	for _, guard := range got.blocks {
		if slices.ContainsFunc(guard, func(word uint32) bool { return word != guardWord }) {
			t.Fatalf("n=%d: a guard word was overwritten", n)
		}
	}
	if strings.HasPrefix(name, "ListParts") {
		tidyParts(got)
		tidyParts(want)
	}
	for i := range got.values {
		tidyLists(got.values[i].Interface(), name)
		tidyLists(want.values[i].Interface(), name)
		if where, differs := difference(got.values[i].Elem(), want.values[i].Elem(), n); differs {
			t.Fatalf("n=%d: parameter %d%s", n, i, where)
		}
	}
}

func TestFarthestFindsTheLeastCell(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	cells := new(Cells)
	for _, set := range Available() {
		for range 50 {
			n := TileWidth * (1 + random.IntN(8))
			for i := range cells[:n+Spare] {
				cells[i] = NewCell(1+random.Float32(), ^random.Int32())
			}
			cells[n] = 0
			if got, want := set.Farthest(cells, n), slices.Min(cells[:n]); got != want {
				t.Fatalf("%s: got %x, want %x", set.Name, got, want)
			}
		}
	}
}

func TestCopyRowsWritesOnlyItsRows(t *testing.T) {
	const stride, rows, margin = 300, 3, 7
	from := make([]TileRow, rows)
	for i := range rows * len(TileRow{}) {
		from[i/len(TileRow{})][i%len(TileRow{})] = byte(1 + i%251)
	}
	for _, set := range Available() {
		for step := range 2 {
			got := make([]byte, margin+(rows+1)*stride)
			set.CopyRows(got[margin:], stride, from, step, rows)
			for i, value := range got {
				want := byte(0)
				if row, at := (i-margin)/stride, (i-margin)%stride; i >= margin && row < rows && at < len(TileRow{}) {
					want = from[row*step][at]
				}
				if value != want {
					t.Fatalf("%s, step %d: byte %d is %d, not %d", set.Name, step, i, value, want)
				}
			}
		}
	}
}

func TestEncodeIsWithinAFractionOfALevel(t *testing.T) {
	colors, packed := new(Colors), new(Ints)
	for start := 0; start < 1<<14; start += Batch {
		for i := range Batch {
			colors[0][i] = float32(math.Pow(float64(start+i)/(1<<14-1), 2))
		}
		Best().Encode(colors, packed, Batch)
		for i, linear := range colors[0][:Batch] {
			want := 255 * 12.92 * float64(linear)
			if linear > 0.0031308 {
				want = 255 * (1.055*math.Pow(float64(linear), 1/2.4) - 0.055)
			}
			if got := float64(packed[i] & 255); math.Abs(got-want) > 0.525 {
				t.Fatalf("%g gave level %g, not %g", linear, got, want)
			}
		}
	}
}

func TestColumnsKeepCacheLineAlignment(t *testing.T) {
	if size := unsafe.Sizeof(Floats{}); size%64 != 0 {
		t.Errorf("a column of %d bytes leaves the next one across cache lines", size)
	}
}
