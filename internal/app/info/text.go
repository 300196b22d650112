package info

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"strconv"
	"strings"
	"text/tabwriter"

	"softrender/internal/camtrans"
	"softrender/internal/mesh/format/source"
)

// WriteText lays the report out for a person. Each list stops after longest rows, unless that is 0.
func (r *Report) WriteText(w io.Writer, longest int) error {
	var page bytes.Buffer
	writeTable(&page, "", r.summary())
	for _, list := range []struct {
		heading string
		rows    [][]string
	}{
		{"Objects", rowsOf(r.Objects, Object.row)},
		{"Materials", rowsOf(r.Materials, Material.row)},
		{"Textures", rowsOf(r.Textures, Texture.row)},
		{"Cameras", rowsOf(r.Cameras, Camera.row)},
		{"Clips", rowsOf(r.Clips, Clip.row)},
		{"Variants", rowsOf(r.Variants, func(name string) []string { return []string{name} })},
		{"Warnings", rowsOf(r.Warnings, func(warning string) []string { return []string{warning} })},
	} {
		if len(list.rows) == 0 {
			continue
		}
		fmt.Fprintf(&page, "\n%s (%d)\n", list.heading, len(list.rows))
		shown := min(len(list.rows), cmp.Or(longest, len(list.rows)))
		writeTable(&page, "  ", list.rows[:shown])
		if shown < len(list.rows) {
			fmt.Fprintf(&page, "  and %d more, which --all shows\n", len(list.rows)-shown)
		}
	}
	_, err := page.WriteTo(w)
	return err
}

func (r *Report) summary() [][]string {
	rows := [][]string{{"File", r.Input}, {"Format", r.Format + ", " + r.Up + " up"}}
	if r.Unit != "" {
		rows = append(rows, []string{"Unit", r.Unit})
	}
	rows = append(rows, []string{"Triangles", grouped(r.Triangles)})
	if r.Lines > 0 {
		rows = append(rows, []string{"Lines", grouped(r.Lines)})
	}
	if r.Points > 0 {
		rows = append(rows, []string{"Points", grouped(r.Points)})
	}
	rows = append(rows, []string{"Vertices", grouped(r.Vertices)})
	if r.Instances > r.Meshes {
		rows = append(rows, []string{"Instances", grouped(r.Instances)}, []string{"Meshes", grouped(r.Meshes)})
	}
	if b := r.Bounds; b != nil {
		rows = append(rows,
			[]string{"Size", fmt.Sprintf("%.6g x %.6g x %.6g", b.Size[0], b.Size[1], b.Size[2])},
			[]string{"Bounds", b.point(b.Min) + " to " + b.point(b.Max)})
	}
	return rows
}

// point shows enough digits to tell the two corners of a far-off model apart.
func (b *Bounds) point(p camtrans.Vec3) string {
	digits := 6
	for reach := b.Size.Length() * 10; digits < 15 && reach < b.Center.Length(); reach *= 10 {
		digits++
	}
	return fmt.Sprintf("%.*g,%.*g,%.*g", digits, p[0], digits, p[1], digits, p[2])
}

func rowsOf[T any](items []T, row func(T) []string) [][]string {
	rows := make([][]string, len(items))
	for i, item := range items {
		rows[i] = row(item)
	}
	return rows
}

func (o Object) row() []string {
	var counts []string
	nouns := []string{"triangle", "line", "point"}
	for i, n := range []int{o.Triangles, o.Lines, o.Points} {
		if n == 1 {
			counts = append(counts, "1 "+nouns[i])
		} else if n > 1 {
			counts = append(counts, grouped(n)+" "+nouns[i]+"s")
		}
	}
	return []string{strconv.Itoa(o.Number), named(o.Name), cmp.Or(strings.Join(counts, ", "), "empty")}
}

func (m Material) row() []string {
	finish := fmt.Sprintf("metallic %.2g, roughness %.2g", m.Metallic, m.Roughness)
	if m.Alpha != "opaque" {
		finish += ", " + m.Alpha
	}
	if len(m.Maps) > 0 {
		finish += "; maps: " + strings.Join(m.Maps, ", ")
	}
	return []string{named(m.Name), m.Color, finish}
}

func (t Texture) row() []string {
	switch size := fmt.Sprintf("%dx%d", t.Width, t.Height); {
	case !t.Found:
		return []string{named(t.Name), "missing", t.Problem}
	case t.Embedded:
		return []string{named(t.Name), "embedded", size}
	default:
		return []string{named(t.Name), "found", size + " at " + t.Path}
	}
}

func (c Camera) row() []string { return []string{strconv.Itoa(c.Number), named(c.Name), c.Projection} }

func named(name string) string { return cmp.Or(name, "(unnamed)") }

// grouped writes 1234567 as 1,234,567.
func grouped(n int) string {
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return fmt.Sprintf("%s,%03d", grouped(n/1000), n%1000)
}

func writeTable(page *bytes.Buffer, indent string, rows [][]string) {
	table := tabwriter.NewWriter(page, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		for i, cell := range row {
			row[i] = source.Printable(cell)
		}
		fmt.Fprintln(table, indent+strings.Join(row, "\t"))
	}
	_ = table.Flush() // a buffer takes every write
}
