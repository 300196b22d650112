package clip

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"softrender/internal/camtrans"
)

var unitVolume = Volume{Left: -1, Right: 1, Bottom: -1, Top: 1}

// attributeOf is linear, so every vertex that clipping makes must still satisfy it.
func attributeOf(p camtrans.Vec4) float64 { return p.Dot(camtrans.Vec4{1, 2, 3, 4}) }

func randomVertex(random *rand.Rand) Vertex {
	p := camtrans.Vec4{random.NormFloat64(), random.NormFloat64(), random.NormFloat64(), 1 + random.NormFloat64()}
	return Vertex{Position: p, Attribute: attributeOf(p)}
}

// excess is positive outside -w..w.
func excess(p camtrans.Vec4) float64 {
	return max(math.Abs(p[0]), math.Abs(p[1]), math.Abs(p[2])) - p[3]
}

// weightsIn returns the weights of a triangle's second and third corner at a point in its plane.
func weightsIn(corners [3]Vertex, p camtrans.Vec4) (float64, float64) {
	from := corners[0].Position.Scale(-1)
	a, b, d := corners[1].Position.Add(from), corners[2].Position.Add(from), p.Add(from)
	determinant := a.Dot(a)*b.Dot(b) - a.Dot(b)*a.Dot(b)
	return (d.Dot(a)*b.Dot(b) - d.Dot(b)*a.Dot(b)) / determinant, (d.Dot(b)*a.Dot(a) - d.Dot(a)*a.Dot(b)) / determinant
}

func TestKeepsExactlyWhatIsInside(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 1000 {
		corners := [3]Vertex{randomVertex(random), randomVertex(random), randomVertex(random)}
		polygon := unitVolume.Triangle(corners, new([2]Polygon))
		for _, v := range polygon {
			if excess(v.Position) > 1e-12 || math.Abs(v.Attribute-attributeOf(v.Position)) > 1e-12 {
				t.Fatalf("%v gave the vertex %v", corners, v)
			}
		}
		for range 20 {
			u, v := random.Float64(), random.Float64()
			if u+v > 1 {
				u, v = 1-u, 1-v
			}
			p := corners[0].Position.Scale(1 - u - v).Add(corners[1].Position.Scale(u)).
				Add(corners[2].Position.Scale(v))
			// Being left of every side also proves that the winding was kept.
			kept := len(polygon) > 0
			for i := range polygon {
				u0, v0 := weightsIn(corners, polygon[i].Position)
				u1, v1 := weightsIn(corners, polygon[(i+1)%len(polygon)].Position)
				kept = kept && (u1-u0)*(v-v0)-(v1-v0)*(u-u0) > -1e-12
			}
			if kept != (excess(p) <= 0) {
				t.Fatalf("%v: kept %v for the point %v", corners, kept, p)
			}
		}
	}
}

func TestNeighboursCutTheirEdgeAlike(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	cuts := 0
	for range 2000 {
		a, b, c, d := randomVertex(random), randomVertex(random), randomVertex(random), randomVertex(random)
		ends, crosses := unitVolume.Line([2]Vertex{a, b})
		if !crosses || ends == [2]Vertex{a, b} {
			continue
		}
		cuts++
		for _, corners := range [][3]Vertex{{a, b, c}, {b, a, d}} {
			polygon := unitVolume.Triangle(corners, new([2]Polygon))
			if !slices.Contains(polygon, ends[0]) || !slices.Contains(polygon, ends[1]) {
				t.Fatalf("%v lacks the exact ends %v", polygon, ends)
			}
		}
	}
	if cuts < 500 {
		t.Errorf("only %d edges were cut", cuts)
	}
}

func TestTrustedAndBrokenVertices(t *testing.T) {
	corners := [3]Vertex{
		{Position: camtrans.Vec4{0, 0, 0, 1}}, {Position: camtrans.Vec4{1, 0, 0, 1}},
		{Position: camtrans.Vec4{0, 1, 1 + 1e-7, 1}, Trusted: true, Label: 3},
	}
	if got := unitVolume.Triangle(corners, new([2]Polygon)); !slices.Equal(got, corners[:]) {
		t.Errorf("a trusted vertex was cut: %v", got)
	}
	corners[0].Position[0] = math.NaN()
	if got := unitVolume.Triangle(corners, new([2]Polygon)); got != nil {
		t.Errorf("a NaN left %v", got)
	}
}
