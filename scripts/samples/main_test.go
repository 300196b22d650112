package main

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func TestCommittedFilesAreCurrent(t *testing.T) {
	for name, write := range samples() {
		committed, err := os.ReadFile(filepath.Join("..", "..", "testdata", name))
		if err != nil {
			t.Fatal(err)
		}
		var fresh bytes.Buffer
		if err := write(&fresh); err != nil {
			t.Fatal(err)
		}
		if !bytes.Equal(fresh.Bytes(), committed) {
			t.Errorf("testdata/%s is out of date: run 'go run ./scripts/samples'", name)
		}
	}
}

func TestFlangeIsAClosedSolid(t *testing.T) {
	s := flange()
	edges := map[[2][3]float32]int{}
	volume := 0.0
	for _, triangle := range s.triangles() {
		var p [3]vec
		for k, v := range triangle {
			p[k] = s.vertices[v].position
		}
		volume += p[0].Dot(p[1].Cross(p[2])) / 6
		for k := range p {
			edges[[2][3]float32{p[k].Narrow(), p[(k+1)%3].Narrow()}]++
		}
	}
	for edge, count := range edges {
		if back := edges[[2][3]float32{edge[1], edge[0]}]; count != 1 || back != 1 {
			t.Fatalf("edge %v is used %d times one way and %d the other", edge, count, back)
		}
	}
	// The plate and the hub, less the bores. The small details come to under 3%.
	side := 2 * (boltOffset + cornerRadius)
	want := (side*side-(4-math.Pi)*cornerRadius*cornerRadius-4*math.Pi*boltRadius*boltRadius)*plateHeight +
		math.Pi*hubRadius*hubRadius*(hubHeight-plateHeight) -
		math.Pi*(boreRadius*boreRadius*(hubHeight-seatDepth)+seatRadius*seatRadius*seatDepth)
	if math.Abs(volume/want-1) > 0.03 {
		t.Errorf("volume %.0f, want about %.0f", volume, want)
	}
}

func TestNormalsAgreeWithWinding(t *testing.T) {
	shapes := map[string]shape{}
	for _, o := range append(stillLife(), marker()...) {
		shapes[o.name] = o.shape
	}
	for _, part := range slices.Concat(lantern().parts, glassware().parts, roadster().parts) {
		shapes[part.name] = part.shape
	}
	for name, s := range shapes {
		for _, triangle := range s.triangles() {
			a, b, c := s.vertices[triangle[0]], s.vertices[triangle[1]], s.vertices[triangle[2]]
			face := b.position.Sub(a.position).Cross(c.position.Sub(a.position))
			if face.Dot(a.normal.Add(b.normal).Add(c.normal)) <= 0 {
				t.Errorf("%s: the triangle at %v faces away from its normals", name, a.position)
				break
			}
		}
	}
}
