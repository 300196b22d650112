package palette

import (
	"math/rand/v2"
	"slices"
	"testing"

	"softrender/internal/sys/parallel"
)

func TestFewColorsAreExact(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, count := range []int{0, 1, 2, 255} {
		row := []byte{1, 2, 3, 127}
		for i := range count {
			row = append(row, byte(i), byte(random.IntN(3)), byte(random.IntN(256)), 128)
		}
		var census Census
		census.Add(row)
		p, indices := census.Palette(parallel.Team{}), make([]byte, count+1)
		p.Dither(indices, row, 0)
		if !p.HasTransparent || slices.Index(indices, Transparent) != 0 || slices.Contains(indices[1:], Transparent) {
			t.Fatalf("only the first pixel is transparent, but the indices are %v", indices)
		}
		for x := 1; x <= count; x++ {
			if got, want := p.Colors[indices[x]], [3]byte(row[4*x:]); got != want {
				t.Fatalf("of %d colours, %v became %v", count, want, got)
			}
		}
	}
}

func TestDitherAveragesOut(t *testing.T) {
	var census Census
	var rows [][]byte
	for i := range 64 * 64 {
		rows = append(rows, slices.Repeat([]byte{byte(i % 64 * 3), byte(i / 64 * 3), 77, 255}, 8))
		census.Add(rows[i])
	}
	p, indices := census.Palette(parallel.Team{}), make([]byte, 8)
	dithered, plain := 0, 0
	for _, row := range rows {
		var miss color
		for y := range 8 {
			p.Dither(indices, row, y)
			for _, index := range indices {
				for k := range miss {
					miss[k] += int(p.Colors[index][k]) - int(row[k])
				}
			}
		}
		least := 1 << 30
		for _, c := range p.Colors {
			offset := sample{rgb: c}.color().minus(sample{rgb: [3]byte(row)}.color())
			least = min(least, offset.dot(offset))
		}
		dithered, plain = dithered+miss.dot(miss), plain+64*64*least
	}
	// A square grid of 16x16 colours has a mean squared error of 12²/12 in each of two channels.
	if grid := 64 * 64 * len(rows) * 12 * (channelWeights[0] + channelWeights[1]); plain > grid*11/10 || dithered > plain/3 {
		t.Errorf("errors: %d dithered, %d plain, %d for a grid", dithered, plain, grid)
	}
}

func TestNearestMatchesFullSearch(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	pick := func() color { return color{random.IntN(256), random.IntN(256), random.IntN(256)} }
	set := make(colorSet, 100)
	for i := range set {
		set[i] = pick()
	}
	set.sort()
	for range 2000 {
		c := pick()
		found := set[set.nearest(c)].minus(c)
		for _, other := range set {
			if offset := other.minus(c); offset.dot(offset) < found.dot(found) {
				t.Fatalf("%v is nearer to %v than what was found", other, c)
			}
		}
	}
}
