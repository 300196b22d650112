package main

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"image"
	"image/color"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"softrender/internal/imagefile"
	"softrender/internal/sys/parallel"
)

const credit = "Made by scripts/samples."

func writeText(text string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	}
}

// paint makes a picture from a function that gives the colour and the alpha at each pixel's centre.
func paint(width, height int, at func(u, v float64) (vec, float64)) *image.NRGBA {
	picture := image.NewNRGBA(image.Rect(0, 0, width, height))
	for y := range height {
		for x := range width {
			c, alpha := at(fraction(2*x+1, 2*width), fraction(2*y+1, 2*height))
			picture.SetNRGBA(x, y, color.NRGBA{R: level(c[0]), G: level(c[1]), B: level(c[2]), A: level(alpha)})
		}
	}
	return picture
}

func writePNG(w io.Writer, picture *image.NRGBA) error {
	return imagefile.WritePNG(w, picture, parallel.Team{})
}

// object is a named part of an OBJ file. It has either a material or a vertex colour.
type object struct {
	name, material string
	color          vec
	textured       bool
	shape
}

// objFile writes each distinct position, normal and texture coordinate once.
type objFile struct {
	text    strings.Builder
	indices map[string]int
	counts  map[string]int
}

func (f *objFile) index(keyword string, decimals int, values ...float64) int {
	line, unit := keyword, math.Pow10(decimals)
	for _, value := range values {
		line += " " + strconv.FormatFloat(math.Round(value*unit)/unit+0, 'f', -1, 64) // adding zero turns -0 into 0
	}
	if f.indices[line] == 0 {
		f.counts[keyword]++
		f.indices[line] = f.counts[keyword]
		f.text.WriteString(line + "\n")
	}
	return f.indices[line]
}

func (f *objFile) corner(o *object, v vertex) (position int, text string) {
	values, uv := v.position[:], ""
	if o.material == "" {
		values = slices.Concat(values, o.color[:])
	}
	position = f.index("v", 4, values...)
	if o.textured {
		uv = strconv.Itoa(f.index("vt", 4, v.uv[0], 1-v.uv[1]))
	}
	return position, fmt.Sprintf(" %d/%s/%d", position, uv, f.index("vn", 3, v.normal[:]...))
}

func writeOBJ(w io.Writer, title, library string, objects []object) error {
	f := objFile{indices: map[string]int{}, counts: map[string]int{}}
	fmt.Fprintf(&f.text, "# %s. %s\n", title, credit)
	if library != "" {
		fmt.Fprintf(&f.text, "mtllib %s\n", library)
	}
	for _, o := range objects {
		fmt.Fprintf(&f.text, "\no %s\n", o.name)
		var faces strings.Builder
		if o.material != "" {
			fmt.Fprintf(&faces, "usemtl %s\n", o.material)
		}
		for _, face := range o.faces {
			faces.WriteString("f")
			var seen []int
			for _, v := range face {
				// A quad at a pole has one position twice.
				if position, text := f.corner(&o, o.vertices[v]); !slices.Contains(seen, position) {
					seen = append(seen, position)
					faces.WriteString(text)
				}
			}
			faces.WriteString("\n")
		}
		f.text.WriteString(faces.String())
	}
	return writeText(f.text.String())(w)
}

func writeSTL(w io.Writer, title string, s shape) error {
	type facet struct {
		Normal  [3]float32
		Corners [3][3]float32
		_       uint16
	}
	var facets []facet
	for _, t := range s.triangles() {
		a, b, c := s.vertices[t[0]].position, s.vertices[t[1]].position, s.vertices[t[2]].position
		facets = append(facets, facet{
			Normal:  b.Sub(a).Cross(c.Sub(a)).Unit().Narrow(),
			Corners: [3][3]float32{a.Narrow(), b.Narrow(), c.Narrow()},
		})
	}
	return writeBinary(w, fmt.Appendf(nil, "%-80s", title+". "+credit), uint32(len(facets)), facets)
}

func writePLY(w io.Writer, title string, points []coloredPoint) error {
	type record struct {
		Position [3]float32
		Color    [3]byte
	}
	records := make([]record, len(points))
	for i, p := range points {
		records[i] = record{p.position.Narrow(), [3]byte{level(p.color[0]), level(p.color[1]), level(p.color[2])}}
	}
	header := fmt.Appendf(nil, `ply
format binary_little_endian 1.0
comment %s. %s
element vertex %d
property float x
property float y
property float z
property uchar red
property uchar green
property uchar blue
end_header
`, title, credit, len(points))
	return writeBinary(w, header, records)
}

func writeBinary(w io.Writer, values ...any) error {
	for _, value := range values {
		if err := binary.Write(w, binary.LittleEndian, value); err != nil {
			return err
		}
	}
	return nil
}

// padded fills data up to a multiple of four bytes.
func padded(data []byte, filler byte) []byte {
	return append(data, bytes.Repeat([]byte{filler}, -len(data)&3)...)
}
