package explain

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"softrender/internal/camtrans"
	"softrender/internal/mesh/format/source"
)

// WriteText lays the report out for a person.
func (r *Report) WriteText(w io.Writer) error {
	var p page
	p.camera(r)
	p.model(r)
	p.matrix("View (world to view)", r.View)
	p.matrix("Projection (view to clip)", r.Projection)
	p.matrix("MVP (projection * view * model)", r.MVP)
	p.matrix("Viewport (NDC to pixels)", r.Viewport)
	if steps := r.Camtrans; steps != nil {
		p.matrix("Camtrans 1: translate (the eye to the origin)", steps.Translate)
		p.matrix("Camtrans 2: rotate (the look direction to -z)", steps.Rotate)
		p.matrix("Camtrans 3: scale (the far plane to z = -1)", steps.Scale)
		p.matrix("Camtrans 4: unhinge (the frustum to a box, with depth from 0 to -1)", steps.Unhinge)
	}
	for _, point := range r.Points {
		p.point(point)
	}
	for _, pixel := range r.Pixels {
		p.pixel(pixel)
	}
	_, err := io.WriteString(w, p.String())
	return err
}

type page struct{ strings.Builder }

func (p *page) linef(format string, args ...any) { fmt.Fprintf(p, format+"\n", args...) }

// row is a line of a table; one without values is left out.
type row struct {
	label  string
	values Vector
}

// table aligns each column on its decimal point.
func (p *page) table(rows ...row) {
	var labelWidth int
	var before, after [4]int
	for _, r := range rows {
		labelWidth = max(labelWidth, len(r.label))
		for i, cell := range r.values.cells() {
			whole := wholeDigits(cell)
			before[i], after[i] = max(before[i], whole), max(after[i], len(cell)-whole)
		}
	}
	for _, r := range rows {
		if r.values == nil {
			continue
		}
		var line strings.Builder
		for i, cell := range r.values.cells() {
			whole := wholeDigits(cell)
			fmt.Fprintf(&line, "  %*s%-*s", before[i], cell[:whole], after[i], cell[whole:])
		}
		p.linef("  %-*s%s", labelWidth, r.label, strings.TrimRight(line.String(), " "))
	}
}

func wholeDigits(cell string) int { return strings.IndexByte(cell+".", '.') }

// cells spells the values, showing as 0 what is only rounding error beside the others.
func (v Vector) cells() []string {
	var largest float64
	for _, value := range v {
		if camtrans.Finite(value) {
			largest = max(largest, math.Abs(value))
		}
	}
	cells := make([]string, len(v))
	for i, value := range v {
		if math.Abs(value) <= 1e-14*largest {
			value = 0
		}
		cells[i] = spell(value)
	}
	return cells
}

// spell gives six significant digits, and more for large numbers, to keep thousandths.
func spell(value float64) string {
	if !camtrans.Finite(value) {
		return "none"
	}
	digits := 6
	for limit := 1e3; limit <= math.Abs(value) && digits < 15; limit *= 10 {
		digits++
	}
	return strconv.FormatFloat(value, 'g', digits, 64)
}

func (p *page) matrix(title string, m Matrix) {
	p.linef("\n%s", title)
	p.table(row{"", m[0]}, row{"", m[1]}, row{"", m[2]}, row{"", m[3]})
}

func (p *page) camera(r *Report) {
	c := r.Camera
	if c.OrthoHeight != 0 {
		p.linef("Camera: orthographic, %s high, for %dx%d pixels", spell(c.OrthoHeight), r.Width, r.Height)
	} else {
		p.linef("Camera: perspective, %s degrees high and %s wide, for %dx%d pixels", spell(c.Fov), spell(c.FovX), r.Width, r.Height)
	}
	p.table(row{"eye", c.Eye}, row{"look", c.Look}, row{"up", c.Up},
		row{"frustum", c.Frustum}, row{"near", Vector{c.Near}}, row{"far", Vector{c.Far}})
	if c.Distortion != nil {
		model := map[bool]string{false: "OpenCV's", true: "fisheye"}[c.Fisheye]
		p.linef("  %s distortion, before the projection: %s", model, strings.Join(c.Distortion.cells(), ", "))
	}
	if c.Skew != 0 {
		p.linef("  skew, before the projection: %s pixels", spell(c.Skew))
	}
}

func (p *page) point(point Point) {
	fate := "inside the view volume"
	switch planes := point.ClippedBy; {
	case point.Clip[3] <= 0 && point.View[2] >= 0:
		fate = "behind the eye, clipped by the near plane"
	case len(planes) == 1:
		fate = "clipped by the " + planes[0] + " plane"
	case len(planes) > 1:
		fate = "clipped by the " + strings.Join(planes, " and ") + " planes"
	}
	p.linef("\nPoint %s: %s", strings.Join(point.Model.cells(), ","), fate)
	p.table(row{"world", point.World}, row{"view", point.View}, row{"clip", point.Clip},
		row{"ndc", point.NDC}, row{"pixel", point.Pixel})
}

func (p *page) pixel(pixel Pixel) {
	ray := []row{{"ray at near", pixel.Near}, {"ray at far", pixel.Far}}
	s := pixel.Surface
	if s == nil {
		p.linef("\nPixel %d,%d: background", pixel.Pixel[0], pixel.Pixel[1])
		p.table(ray...)
		return
	}
	what := "a line or a point"
	if s.Triangle != 0 {
		what = fmt.Sprintf("triangle %d", s.Triangle)
	}
	if what += fmt.Sprintf(" of object %d", s.Object); s.ObjectName != "" {
		what += " (" + source.Printable(s.ObjectName) + ")"
	}
	p.linef("\nPixel %d,%d: %s, at depth %s", pixel.Pixel[0], pixel.Pixel[1], what, spell(s.Depth))
	p.table(append([]row{{"ndc", s.NDC}, {"view", s.View}, {"world", s.World}, {"model", s.Model}, {"normal", s.Normal}}, ray...)...)
}
