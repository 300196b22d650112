package draco

import (
	"flag"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"softrender/internal/exact"
)

var update = flag.Bool("update", false, "make the files in testdata anew; needs draco_encoder")

// The sample is a torus with a hole in it, so that it has a handle, a border and seams. The encoder codes symbols by
// valence only from 1000 triangles on.
const around, across = 30, 18

type torusCorner struct{ position, normal, uv [3]float64 }

func torusAt(i, j int) torusCorner {
	sinU, cosU := exact.SinCos(360 * float64(i%around) / around)
	sinV, cosV := exact.SinCos(360 * float64(j%across) / across)
	return torusCorner{
		position: [3]float64{(2 + cosV) * cosU, (2 + cosV) * sinU, sinV},
		normal:   [3]float64{cosV * cosU, cosV * sinU, sinV},
		uv:       [3]float64{float64(i) / around, float64(j) / across},
	}
}

// torusPlace finds the grid indices nearest to a position.
func torusPlace(p [3]float64) (place [2]int) {
	nearest := math.Inf(1)
	for i := range around {
		for j := range across {
			if d := distance(p, torusGrid[i][j]); d < nearest {
				nearest, place = d, [2]int{i, j}
			}
		}
	}
	return place
}

var torusGrid = func() (grid [around][across][3]float64) {
	for i := range around {
		for j := range across {
			grid[i][j] = torusAt(i, j).position
		}
	}
	return grid
}()

func distance(a, b [3]float64) float64 {
	return max(math.Abs(a[0]-b[0]), math.Abs(a[1]-b[1]), math.Abs(a[2]-b[2]))
}

// torusTriangles gives each corner's grid indices.
func torusTriangles() (triangles [][3][2]int) {
	for i := range around {
		for j := range across {
			a, b, c, d := [2]int{i, j}, [2]int{i + 1, j}, [2]int{i + 1, j + 1}, [2]int{i, j + 1}
			switch {
			case i == 7 && j == 3:
			case i*j%5 == 1:
				triangles = append(triangles, [3][2]int{a, b, d}, [3][2]int{b, c, d})
			default:
				triangles = append(triangles, [3][2]int{a, b, c}, [3][2]int{a, c, d})
			}
		}
	}
	return triangles
}

func torusOBJ() string {
	var text strings.Builder
	for _, triangle := range torusTriangles() {
		for _, place := range triangle {
			c := torusAt(place[0], place[1])
			fmt.Fprintf(&text, "v %.6f\nvn %.6f\nvt %.6f\n", c.position, c.normal, c.uv[:2])
		}
		text.WriteString("f -3/-3/-3 -2/-2/-2 -1/-1/-1\n")
	}
	return strings.NewReplacer("[", "", "]", "").Replace(text.String())
}

func cloudColor(place [2]int) [3]float64 {
	return [3]float64{float64(8 * place[0]), float64(255 - 14*place[1]), 51}
}

func cloudPLY() string {
	var text strings.Builder
	fmt.Fprintf(&text, "ply\nformat ascii 1.0\nelement vertex %d\n"+
		"property float x\nproperty float y\nproperty float z\n"+
		"property uchar red\nproperty uchar green\nproperty uchar blue\nend_header\n", around*across)
	for i := range around {
		for j := range across {
			fmt.Fprintf(&text, "%.6f %.0f\n", torusGrid[i][j], cloudColor([2]int{i, j}))
		}
	}
	return strings.NewReplacer("[", "", "]", "").Replace(text.String())
}

// The samples, with draco_encoder's options for each.
var (
	meshSamples = map[string]string{
		"sequential":    "-cl 0",
		"differences":   "-cl 1",
		"parallelogram": "-cl 5 --metadata",
		"valence":       "-cl 7",
		"best":          "-cl 10",
		"positions":     "-cl 7 --skip NORMAL --skip TEX_COORD",
	}
	cloudSamples = map[string]string{
		"cloud-sequential": "-point_cloud -cl 0",
		"cloud-plain":      "-point_cloud -cl 1",
		"cloud-coded":      "-point_cloud -cl 3",
		"cloud-axes":       "-point_cloud -cl 10",
	}
)

func TestUpdateSamples(t *testing.T) {
	if !*update {
		t.Skip("runs only with -update")
	}
	encode := func(name, content string, samples map[string]string) {
		input := filepath.Join(t.TempDir(), name)
		if err := os.WriteFile(input, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		for sample, options := range samples {
			args := append(strings.Fields(options), "-i", input, "-o", "testdata/"+sample+".drc")
			if out, err := exec.CommandContext(t.Context(), "draco_encoder", args...).CombinedOutput(); err != nil {
				t.Fatalf("%v: %s", err, out)
			}
		}
	}
	encode("torus.obj", torusOBJ(), meshSamples)
	encode("cloud.ply", cloudPLY(), cloudSamples)
}

func sample(t testing.TB, name string) []byte {
	t.Helper()
	data, err := os.ReadFile("testdata/" + name + ".drc")
	if err != nil {
		t.Fatal(err)
	}
	return data
}
