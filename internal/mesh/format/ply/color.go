package ply

import (
	"sync/atomic"

	"softrender/internal/mesh/format/assemble"
)

// colorColumns says where an element keeps its colour, and in what form.
type colorColumns struct {
	// columns has red, green, blue and perhaps alpha. It is nil for an element without a colour.
	columns []int
	// harmonic is set for Gaussian splats, whose colour is the constant term of spherical harmonics.
	harmonic bool
	// full is the value of white, or 0 if only the values can tell.
	full float32
	// translucent is set once a row's alpha is seen to lie between clear and opaque.
	translucent atomic.Bool
}

func findColor(e *element) *colorColumns {
	for _, names := range [][3]string{
		{"red", "green", "blue"}, {"r", "g", "b"}, {"diffuse_red", "diffuse_green", "diffuse_blue"}, {"f_dc_0", "f_dc_1", "f_dc_2"},
	} {
		c := &colorColumns{columns: e.findAll(names[:1], names[1:2], names[2:])}
		switch {
		case c.columns == nil:
			continue
		case names[0] == "f_dc_0":
			c.harmonic, c.full = true, 1
		case e.properties[c.columns[0]].value == u8:
			c.full = 255
		}
		if alpha := e.find(false, "alpha", "a", "diffuse_alpha"); alpha >= 0 {
			c.columns = append(c.columns, alpha)
		}
		return c
	}
	return &colorColumns{}
}

func (c *colorColumns) at(b *batch, row int) [4]float32 {
	var rgb [3]float64
	for k, column := range c.columns[:3] {
		if rgb[k] = b.columns[column].values[row]; c.harmonic {
			const constantHarmonic = 0.28209479177387814 // 1/(2√π)
			rgb[k] = 0.5 + float64(constantHarmonic*rgb[k])
		}
	}
	if len(c.columns) > 3 && !c.translucent.Load() {
		// Programs that have no use for alpha fill it with 0 or with the top of some scale.
		if alpha := b.columns[c.columns[3]].values[row]; alpha != 0 && alpha != 1 && alpha != 255 && alpha != 65535 {
			c.translucent.Store(true)
		}
	}
	return assemble.Color(rgb[0], rgb[1], rgb[2])
}

// decodeColors makes colours that came from c.at linear.
func (r *reader) decodeColors(c *colorColumns, colors [][4]float32) {
	if c.translucent.Load() {
		r.loader.Warn(r.file, 0, "the alpha of its colours is ignored; drawn opaque")
	}
	team := r.loader.Team
	full := c.full
	if full == 0 {
		full = assemble.FullScale(team, colors)
	}
	assemble.DecodeColors(team, colors, full, assemble.Unpainted)
}
