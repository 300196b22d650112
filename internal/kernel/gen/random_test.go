package main

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"softrender/internal/kernel"
	"softrender/internal/kernel/gen/lanes"
)

// randomKernel describes a kernel at random. Unlike the real ones it has more values, pointers and counts than there
// are registers, keeps them across nested branches, and mixes NaN and both zeros into every Min and Max.
type randomKernel struct {
	*rand.Rand
	k       *builder
	in, out *[80]kernel.Floats
	ints    *[40]kernel.Ints
	counts  *[16]int32
	table   *[16]int32
	triples *[][3]float32
	wide    *[][5]float32
	run     lanes.Run

	floats   []float
	integers []integer
	// reach is how many of the latest values a step may use, which sets the need for registers.
	reach int
}

func oneOf[T any](r *randomKernel, values []T) T {
	return values[len(values)-1-r.IntN(min(len(values), r.reach))]
}

func (r *randomKernel) float() float {
	switch r.IntN(10) {
	case 0:
		return num([]float32{0, 1, -1, 0.5, math.MaxFloat32}[r.IntN(5)])
	case 1:
		return r.k.Uniform(&r.in[0][r.IntN(64)])
	}
	return oneOf(r, r.floats)
}

func (r *randomKernel) integer() integer { return oneOf(r, r.integers) }

func (r *randomKernel) condition() lanes.Condition {
	a, b := r.integer(), r.integer()
	return []lanes.Condition{
		r.float().Less(r.float()), a.Less(b), a.And(whole(1)).Equal(b.And(whole(1))), a.Unequal(b),
		a.And(whole(2)).Unequal(whole(0)),
	}[r.IntN(5)]
}

func (r *randomKernel) newFloat() float {
	a, b := oneOf(r, r.floats), r.float()
	choices := []float{
		a.Add(b), a.Sub(b), a.Mul(b), a.Div(b), a.Min(b), a.Max(b), b.Min(a), b.Max(a), a.Abs().Sqrt(), a.Floor(),
		a.Clamp(0, 1), a.Clamp(-1, 0), a.Times(0).Max(num(0)), a.Times(0).Min(num(0)), r.integer().Float(),
		r.condition().Float(a, b), r.k.Load(&r.in[r.IntN(len(r.in))]), r.run.Load(&r.in[r.IntN(len(r.in))]),
		lanes.Gather(r.k, r.triples, r.integer().And(whole(255)), 3)[r.IntN(3)].Float(),
		lanes.Gather(r.k, r.wide, r.integer(), 1+r.IntN(4))[0].Float(),
	}
	return choices[r.IntN(len(choices))]
}

func (r *randomKernel) newInteger() integer {
	a, b := r.integer(), r.integer()
	choices := []integer{
		a.Add(b), a.Sub(b), a.Mul(b), a.Mul(whole(8)), a.Min(b), a.Max(b), a.Or(b), a.Xor(b), a.Xor(whole(-1)),
		a.Left(r.IntN(32)), a.Right(r.IntN(32)), a.RightUnsigned(r.IntN(32)), r.condition().Mask(),
		r.condition().Int(a, b), r.condition().Int(whole(0), b), r.k.LookUp(r.table, a),
		oneOf(r, r.floats).Clamp(-1e6, 1e6).Round(), a.And(whole(1023)).Float().Times(0.5).Round(),
		a.Add(b.Mul(r.integer())), a.Sub(b.Mul(r.integer())), a.Right(r.IntN(32)).Add(b), a.Plus(3).Sub(whole(7)),
		a.Sub(oneOf(r, r.floats).Clamp(-9, 9).Round()), r.k.LoadInt(&r.ints[r.IntN(len(r.ints))], 0),
	}
	return choices[r.IntN(len(choices))]
}

// steps stores only where active is not zero, as IfAny demands.
func (r *randomKernel) steps(count int, active integer) {
	for range count {
		r.floats, r.integers = append(r.floats, r.newFloat()), append(r.integers, r.newInteger())
		here := active.Unequal(whole(0))
		switch r.IntN(12) {
		case 0, 1, 2:
			out := &r.out[r.IntN(len(r.out))]
			r.k.Store(out, here.Float(oneOf(r, r.floats), r.k.Load(out)))
		case 3, 4:
			out := &r.ints[r.IntN(len(r.ints))]
			r.k.StoreInt(out, here.Int(r.integer(), r.k.LoadInt(out, 0)))
		case 5:
			r.k.Keep(r.condition().Mask().And(active).Negative(), &r.counts[r.IntN(len(r.counts))])
		case 6:
			floats, integers := slices.Clone(r.floats), slices.Clone(r.integers)
			inner := r.condition().Mask().And(r.k.Index().And(whole(16)).Equal(whole(0)).Mask()).And(active)
			r.k.IfAny(inner.Negative(), func() { r.steps(count/4, inner) })
			r.floats, r.integers = floats, integers
		}
	}
}

func describeAtRandom(seed uint64) func(*builder) {
	return func(k *builder) {
		r := &randomKernel{Rand: rand.New(rand.NewPCG(seed, 0)), k: k, reach: []int{2, 5, 60}[seed%3]}
		if seed%2 == 1 {
			k.Interleave()
		}
		// They share parameters, for each of which x86 needs a register.
		floats, small := lanes.Param[[2][80]kernel.Floats](k, "floats"), lanes.Param[[2][16]int32](k, "small")
		r.in, r.out, r.counts, r.table = &floats[0], &floats[1], &small[0], &small[1]
		r.ints = lanes.Param[[40]kernel.Ints](k, "ints")
		r.triples, r.wide = lanes.Param[[][3]float32](k, "triples"), lanes.Param[[][5]float32](k, "wide")
		r.run = k.Runs(&lanes.Param[kernel.Fragments](k, "f").Run)
		r.floats, r.integers = []float{k.Load(&r.in[1])}, []integer{k.Index(), k.LoadInt(&r.ints[0], 0)}
		r.steps(70, whole(-1))
	}
}

// roundAnything takes values that no description may round, and on which Go's twin differs.
func roundAnything(k *builder) {
	in, out := lanes.Param[kernel.Floats](k, "in"), lanes.Param[[4]kernel.Ints](k, "out")
	k.StoreInt(&out[0], k.Load(in).Round())
	k.StoreInt(&out[1], k.Load(in).Max(num(1)).Bits())
	k.StoreInt(&out[2], k.Load(in).Min(num(1)).Bits())
	k.StoreInt(&out[3], k.Load(in).Clamp(0, 1).Bits())
}

// followIndices gathers by the lane's number, by a word so gathered, and by a column before and after it is written.
func followIndices(k *builder) {
	triples, out := lanes.Param[[][3]uint32](k, "triples"), lanes.Param[[4]kernel.Ints](k, "out")
	own, listed := lanes.Gather(k, triples, k.Index(), 3), k.LoadInt(&out[0], 0)
	k.StoreInt(&out[1], lanes.Gather(k, triples, listed, 2)[1].Int())
	k.StoreInt(&out[0], own[2].Int())
	k.StoreInt(&out[2], lanes.Gather(k, triples, listed, 1)[0].Int())
	k.StoreInt(&out[3], lanes.Gather(k, triples, own[1].Int(), 3)[2].Int())
}

func TestNEONTakesAnyDescription(t *testing.T) {
	qemu := tool(t, "qemu-aarch64")
	binary := buildWithRandomKernels(t, "arm64")
	checkLinked(t, binary)
	checkRandomKernels(t, "neon", qemu, binary)
}

func TestX86TakesAnyDescription(t *testing.T) {
	if runtime.GOOS != "linux" || runtime.GOARCH != "amd64" {
		t.Skip("needs Linux on amd64")
	}
	checkRandomKernels(t, "avx", buildWithRandomKernels(t, "amd64"))
}

const randomKernels = 12

func checkRandomKernels(t *testing.T, sets string, command ...string) {
	t.Helper()
	tests := "Twins/" + sets + "/^Random|OddValues|OddIndices"
	out := run(t, exec.Command(command[0], append(command[1:], "-test.v", "-test.run", tests)...))
	if got := strings.Count(out, "--- PASS"); got < randomKernels+3 {
		t.Errorf("%d tests passed:\n%s", got, out)
	}
}

// buildWithRandomKernels returns the path of package kernel's test program, with random kernels added.
func buildWithRandomKernels(t *testing.T, arch string) string {
	t.Helper()
	folder := t.TempDir()
	extra := file{"random", []description{
		{"RoundAnything", "is a test.", kernel.Batch, roundAnything},
		{"FollowIndices", "is a test.", kernel.Batch, followIndices},
	}}
	for seed := range uint64(randomKernels) {
		name := fmt.Sprint("Random", seed)
		extra.kernels = append(extra.kernels, description{name, "is a test.", kernel.Batch, describeAtRandom(seed)})
	}
	listed := files
	files = append(slices.Clone(files), extra)
	defer func() { files = listed }()

	all := outputs()
	all["odd_values_test.go"] = func() ([]byte, error) { return os.ReadFile("testdata/odd_values_test.go") }
	overlay := map[string]string{}
	write := func(name string, text []byte, err error) string {
		path := filepath.Join(folder, name)
		if err == nil {
			err = os.WriteFile(path, text, 0o666)
		}
		if err != nil {
			t.Fatal(err)
		}
		return path
	}
	for _, name := range []string{
		"generated.go", "generated_" + arch + ".go", "generated_random.go", "generated_random_" + arch + ".go",
		"generated_random_" + arch + ".s", "odd_values_test.go",
	} {
		text, err := all[name]()
		overlay[name] = write(name, text, err)
		if strings.HasSuffix(name, "arm64.s") {
			checkEncodings(t, text)
		}
	}
	text, err := json.Marshal(map[string]any{"Replace": overlay})
	binary := filepath.Join(folder, "kernel.test")
	build := goForARM("test", "-c", "-vet=off", "-overlay", write("overlay.json", text, err), "-o", binary)
	build.Env = append(build.Env, "GOARCH="+arch)
	run(t, build)
	return binary
}
