package texture

import (
	"image"
	"math"
	"math/rand/v2"
	"testing"

	"softrender/internal/kernel"
	"softrender/internal/sys/parallel"
)

func noise(width, height int) *Image {
	random, pixels := rand.New(rand.NewPCG(1, 2)), image.NewNRGBA(image.Rect(0, 0, width, height))
	for i := range pixels.Pix {
		pixels.Pix[i] = uint8(random.IntN(256))
	}
	return New(pixels)
}

// sample filters at u, v with a footprint of the given number of texels, and returns the red channel.
func sample(t *kernel.Texture, u, v, texels float64) float64 {
	coords, lookups, colors := new(kernel.TexCoords), new(kernel.Lookups), new(kernel.Colors)
	coords.UV[0][0], coords.UV[1][0], coords.PerX[0][0] = float32(u), float32(v), float32(texels)/t.Axes[0].Size
	kernel.Best().Locate(t, coords, lookups, 1)
	kernel.Best().FindFootprints(t, lookups, 1)
	kernel.Best().Filter(t, lookups, colors, 1)
	return float64(colors[0][0])
}

func decoded(level uint8) float64 {
	if level <= 10 {
		return float64(level) / 255 / 12.92
	}
	return math.Pow((float64(level)/255+0.055)/1.055, 2.4)
}

func TestBilinearFilterInEachWrapMode(t *testing.T) {
	// The right border comes at each place in a strip, and in the last strip that there can be.
	for _, width := range []int{1, 5, 6, 7, 8, 9, 10, 11, 23, MaxSide} {
		checkBilinearFilter(t, width, 8)
	}
}

func checkBilinearFilter(t *testing.T, width, height int) {
	t.Helper()
	img, random := noise(width, height), rand.New(rand.NewPCG(3, 4))
	for wrap, fold := range map[Wrap]func(i, size int) int{
		Repeat: func(i, size int) int { return (i + 100*size) % size },
		Clamp:  func(i, size int) int { return min(max(i, 0), size-1) },
		Mirror: func(i, size int) int { i = (i + 100*size) % (2 * size); return min(i, 2*size-1-i) },
	} {
		sampler, _ := img.Sampler(parallel.Team{}, Layout{SRGB: true, WrapU: wrap, WrapV: wrap})
		for range 300 {
			u, v, want := float64(random.Float32()*6-3), random.Float64()*6-3, 0.0
			x, y := u*float64(width)-0.5, v*float64(height)-0.5
			for _, row := range []float64{math.Floor(y), math.Floor(y) + 1} {
				for _, column := range []float64{math.Floor(x), math.Floor(x) + 1} {
					red := img.Pixels.NRGBAAt(fold(int(column), width), fold(int(row), height)).R
					want += decoded(red) * (1 - math.Abs(x-column)) * (1 - math.Abs(y-row))
				}
			}
			if got := sample(&sampler, u, v, 0.5); math.Abs(got-want) > 0.004 {
				t.Fatalf("width %d, wrap %d at %v, %v: got %v, want %v", width, wrap, u, v, got, want)
			}
		}
	}
}

func TestLastLevelIsTheMeanInLinearLight(t *testing.T) {
	for _, size := range [][2]int{{64, 64}, {37, 21}, {1, 9}, {100, 2}} {
		img, want := noise(size[0], size[1]), 0.0
		for i := 0; i < len(img.Pixels.Pix); i += 4 {
			want += decoded(img.Pixels.Pix[i]) / float64(size[0]*size[1])
		}
		sampler, _ := img.Sampler(parallel.Team{}, Layout{SRGB: true})
		if got := sample(&sampler, 0.3, 0.6, 1000); math.Abs(got-want) > 2e-4 {
			t.Errorf("%v: got %v, want %v", size, got, want)
		}
	}
}

func TestLevelsBlendByTheLogOfTheFootprint(t *testing.T) {
	pixels := image.NewNRGBA(image.Rect(0, 0, 2, 2))
	pixels.Pix[0] = 255
	sampler, _ := New(pixels).Sampler(parallel.Team{}, Layout{})
	for _, level := range []float64{0, 0.25, 0.5, 0.9, 1} {
		if got, want := sample(&sampler, 0.25, 0.25, math.Exp2(level)), 1-0.75*level; math.Abs(got-want) > 0.005 {
			t.Errorf("level %v: got %v, want %v", level, got, want)
		}
	}
	sampler.NearestBelow = 1
	if got := sample(&sampler, 0.49, 0.49, 0.1); got != 1 {
		t.Errorf("nearest magnification gave %v", got)
	}
}

func BenchmarkMipChain(b *testing.B) {
	pixels := noise(2048, 2048).Pixels
	for b.Loop() {
		if _, err := New(pixels).Sampler(parallel.NewTeam(b.Context(), 0), Layout{SRGB: true}); err != nil {
			b.Fatal(err)
		}
	}
}
