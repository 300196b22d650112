package ply

import (
	"slices"

	"softrender/internal/mesh/assemble"
	"softrender/internal/parallel"
)

// colorColumns says where an element keeps its colour, and in what form.
type colorColumns struct {
	// columns is nil for an element without a colour.
	columns []int
	// harmonic is set for Gaussian splats, whose colour is the constant term of spherical harmonics.
	harmonic bool
	// full is the value of white, or 0 if only the values can tell.
	full float32
}

func findColor(e *element) colorColumns {
	for _, names := range [][3]string{
		{"red", "green", "blue"}, {"r", "g", "b"}, {"diffuse_red", "diffuse_green", "diffuse_blue"}, {"f_dc_0", "f_dc_1", "f_dc_2"},
	} {
		columns := []int{e.find(false, names[0]), e.find(false, names[1]), e.find(false, names[2])}
		switch {
		case slices.Contains(columns, -1):
		case names[0] == "f_dc_0":
			return colorColumns{columns, true, 1}
		case e.properties[columns[0]].value == u8:
			return colorColumns{columns, false, 255}
		default:
			return colorColumns{columns, false, 0}
		}
	}
	return colorColumns{}
}

func (c *colorColumns) at(b *batch, row int) [4]float32 {
	var rgb [3]float64
	for k, column := range c.columns {
		if rgb[k] = b.columns[column].values[row]; c.harmonic {
			const constantHarmonic = 0.28209479177387814 // 1/(2√π)
			rgb[k] = 0.5 + float64(constantHarmonic*rgb[k])
		}
	}
	return assemble.Color(rgb[0], rgb[1], rgb[2])
}

// decode makes colours that came from at linear.
func (c *colorColumns) decode(pool parallel.Pool, colors [][4]float32) {
	full := c.full
	if full == 0 {
		full = assemble.FullScale(pool, colors)
	}
	assemble.DecodeColors(pool, colors, full, assemble.Unpainted)
}
