package draco

import (
	"encoding/binary"
	"errors"
	"maps"
	"runtime"
	"slices"
	"strings"
	"testing"

	rt "softrender/internal/mesh/format/readertest"
	"softrender/internal/mesh/format/source"
	"softrender/internal/sys/fault"
)

func decodeWithin(limits source.Limits, data []byte) (*Geometry, error) {
	l := source.NewLoader(source.Options{Limits: limits})
	defer l.Close()
	return Decode(data, NewBudget(l, source.FromBytes("m.drc", data), int64(len(data))))
}

func mustDecode(t *testing.T, data []byte) *Geometry {
	t.Helper()
	g, err := decodeWithin(source.Limits{}, data)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// Half a step of the encoder's default grids, and for normals of the octahedron's where it is coarsest.
const positionError, uvError, normalError = 3.01 / 2047, 0.51 / 1023, 0.02

func near(t *testing.T, what string, got, want [3]float64, tolerance float64) {
	t.Helper()
	if distance(got, want) > tolerance {
		t.Fatalf("a %s is %v, want %v", what, got, want)
	}
}

func TestMeshesAreWhatWasEncoded(t *testing.T) {
	for name := range meshSamples {
		t.Run(name, func(t *testing.T) {
			g := mustDecode(t, sample(t, name))
			places := make([][2]int, g.Points)
			for point := range places {
				places[point] = torusPlace(g.first(Position, 3).triple(point))
			}
			// Each triangle is listed under all three ways of writing its corners in order.
			wanted := map[[3][2]int][3][2]int{}
			for _, triangle := range torusTriangles() {
				for range 3 {
					triangle = [3][2]int{triangle[1], triangle[2], triangle[0]}
					key := triangle
					for k := range key {
						key[k] = [2]int{key[k][0] % around, key[k][1] % across}
					}
					wanted[key] = triangle
				}
			}
			rt.Equal(t, len(g.Corners), len(wanted))
			for points := range slices.Chunk(g.Corners, 3) {
				key := [3][2]int{places[points[0]], places[points[1]], places[points[2]]}
				triangle, found := wanted[key]
				if !found {
					t.Fatalf("the torus has no triangle %v, or only one", key)
				}
				delete(wanted, key)
				for k, point := range points {
					want := torusAt(triangle[k][0], triangle[k][1])
					near(t, "position", g.first(Position, 3).triple(int(point)), want.position, positionError)
					if name != "positions" {
						near(t, "normal", g.first(Normal, 3).triple(int(point)), want.normal, normalError)
						near(t, "UV", g.first(TexCoord, 2).triple(int(point)), want.uv, uvError)
					}
				}
			}
		})
	}
}

func TestCloudsAreWhatWasEncoded(t *testing.T) {
	for name := range cloudSamples {
		t.Run(name, func(t *testing.T) {
			g := mustDecode(t, sample(t, name))
			seen := map[[2]int]bool{}
			for point := range g.Points {
				position := g.first(Position, 3).triple(point)
				place := torusPlace(position)
				seen[place] = true
				near(t, "position", position, torusGrid[place[0]][place[1]], positionError)
				near(t, "colour", g.first(Color, 3).triple(point), cloudColor(place), 0)
			}
			rt.Equal(t, []int{g.Points, len(seen), len(g.Corners)}, []int{around * across, around * across, 0})
		})
	}
}

// stream lays values end to end after the magic bytes. An untyped integer is one byte.
func stream(values ...any) []byte {
	data := []byte(Magic)
	for _, value := range values {
		if small, ok := value.(int); ok {
			value = byte(small)
		}
		data, _ = binary.Append(data, binary.LittleEndian, value)
	}
	return data
}

var (
	sequentialHeader  = []byte{2, 2, geometryMesh, methodSequential, 0, 0}
	edgebreakerHeader = []byte{2, 2, geometryMesh, methodSpatial, 0, 0}
	// floatPositions declares one group of one attribute.
	floatPositions = []byte{1, 1, byte(Position), byte(Float32), 3, 0, 0}
)

func TestCompressedIndicesAndPlainIntegers(t *testing.T) {
	g := mustDecode(t, stream(sequentialHeader, 1, 3, 0,
		// Tagged symbols: lengths 0 to 2 are unused and 3 is certain. The steps are +2, -2 and +1.
		0, 4, 2<<2|3, 1, 64, 1, 0, uint16(4|5<<3|2<<6),
		1, 1, int(Position), int(Int16), 2, 0, 0, codedIntegers,
		int8(predictNothing), 0, 1, []byte{0, 1, 2, 3, 4, 255}))
	rt.Equal(t, g.Corners, []int32{2, 0, 1})
	a := g.Attributes[0]
	rt.Equal(t, [][3]float64{a.triple(0), a.triple(1), a.triple(2)}, [][3]float64{{0, -1}, {1, -2}, {2, -128}})
}

func TestKDTreeOfBitstream22(t *testing.T) {
	// Two points of 2 bits for each coordinate, from the second axis on. The grid has 0 at 1, and steps of 8.
	word := []uint32{4, 0b10_00_01_01_10_00 << 20}
	g := mustDecode(t, stream(2, 2, geometryCloud, methodSpatial, 0, 0, uint32(2), floatPositions,
		0, 0, uint32(2), uint32(3), 1, uint32(1), float32(8), []uint32{2, 0, 2, 2}, word, word, word, word))
	a := g.Attributes[0]
	rt.Equal(t, [][3]float64{a.triple(0), a.triple(1)}, [][3]float64{{0, 8, -8}, {-8, 0, 8}})
}

func TestFileBecomesAModel(t *testing.T) {
	read := rt.Reader(Read)
	cloud := read.Load(t, string(sample(t, "cloud-sequential")), nil)
	rt.Equal(t, len(cloud.Points), around*across)
	rt.Equal(t, rt.Hex(cloud.Colors.Values[:2]...), "00ff33 00f133")

	torus := read.Load(t, string(sample(t, "sequential")), nil)
	rt.Equal(t, len(torus.Triangles), len(torusTriangles()))
	rt.Equal(t, rt.PerCorner(torus.Mesh, torus.UVs[0])[0], [2]float32{0, 1})

	bare := read.Load(t, string(stream(sequentialHeader, 1, 3, 1, 0, 1, 2, floatPositions, codedRaw,
		[]float32{0, 0, 0, 1, 0, 0, 0, 2, 0})), nil)
	rt.Equal(t, rt.Corners(bare.Mesh), [][3]float32{{0, 0, 0}, {1, 0, 0}, {0, 2, 0}})
}

func TestRefusals(t *testing.T) {
	const damaged = "model: the Draco data is damaged: "
	startsWithC := stream(edgebreakerHeader, 0, 3, 1, 0, 1, 0, 0, 1, 0, 255, 1, 0)
	rt.Reader(Read).Refuses(t, map[string]string{
		string(stream(1, 2, 1, 1, 0, 0)): "model: it is in Draco's bitstream 1.2, and only 2.2 and 2.3 are read; " +
			"decode it with draco_decoder",
		string(stream(edgebreakerHeader, 1, 3, 1, 0, 1, 0, 0)): "model: its Draco data uses edgebreaker traversal 1, " +
			"which is not in bitstream 2.2 or 2.3",
		string(stream(2, 2, 7, 0, 0, 0)):                       damaged + "geometry type 7 with method 0 is unknown",
		string(stream(sequentialHeader, 1, 3, 1, 0, 1, 3)):     damaged + "a triangle uses point 3 of 3",
		string(stream(sequentialHeader, 1, 3, 1, 0, 1, 2, 0)):  "model: it has no positions",
		string(stream(edgebreakerHeader, 0, 3, 9, 0, 1, 0, 0)): damaged + "1 symbols cannot make 9 triangles",
		string(startsWithC):                                    damaged + "its triangles do not fit together",
	})
}

func TestEveryTruncationIsAnError(t *testing.T) {
	for _, name := range []string{"parallelogram", "best", "cloud-sequential", "cloud-axes"} {
		data := sample(t, name)
		for length := len(data) - 1; length >= len(Magic); length -= 1 + length/50 {
			if _, err := decodeWithin(source.Limits{}, data[:length]); !errors.Is(err, errCutOff) {
				t.Fatalf("%d bytes of %s: %v", length, name, err)
			}
		}
	}
}

func TestClaimsAllocateNothing(t *testing.T) {
	millions := binary.AppendUvarint(nil, 50_000_000)
	for name, data := range map[string][]byte{
		"indices":     stream(sequentialHeader, millions, 3, 0),
		"points":      stream(sequentialHeader, 1, millions, 1, []uint32{0, 1, 2}, floatPositions, codedQuantized),
		"edgebreaker": stream(edgebreakerHeader, 2, millions, millions, 0, millions, 0, 0),
		"kd-tree":     stream(2, 3, geometryCloud, methodSpatial, 0, 0, uint32(50_000_000), floatPositions),
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := decodeWithin(source.Limits{}, data)
		runtime.ReadMemStats(&after)
		if spent := after.TotalAlloc - before.TotalAlloc; !errors.Is(err, fault.ErrLimit) || spent > 1<<20 {
			t.Errorf("%s: %v, after allocating %d bytes", name, err, spent)
		}
	}
}

func TestLimitsHold(t *testing.T) {
	for want, limits := range map[string]source.Limits{"500 triangles": {Triangles: 500}, "5000 bytes": {Bytes: 5000}} {
		for _, name := range []string{"sequential", "valence", "cloud-axes"} {
			if _, err := decodeWithin(limits, sample(t, name)); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%s: got %v, want the limit of %s", name, err, want)
			}
		}
	}
}

func FuzzDraco(f *testing.F) {
	for _, name := range slices.Concat(slices.Sorted(maps.Keys(meshSamples)), slices.Sorted(maps.Keys(cloudSamples))) {
		f.Add(sample(f, name))
	}
	// One triangle by the edgebreaker, whose positions are predicted by parallelograms.
	f.Add(stream(edgebreakerHeader, 0, 3, 1, 0, 1, 0, 0, 1, 7, 255, 1, 1, 1, 255, 0, 0,
		floatPositions[1:], codedQuantized, predictParallelograms, transformWrap, 0, 1,
		[]byte{0, 0, 0, 2, 0, 0, 1, 2, 0}, []int32{0, 1}, []float32{0, 0, 0, 1}, 1))
	f.Fuzz(rt.Reader(Read).Try)
}

func BenchmarkDecode(b *testing.B) {
	for _, name := range []string{"sequential", "valence", "best", "cloud-axes"} {
		data := sample(b, name)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := decodeWithin(source.Limits{}, data); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
