package serve

import (
	"cmp"
	"fmt"
	"image"
	"image/color"

	"softrender/render"
)

// meshArrays is a mesh in a request's body.
type meshArrays struct {
	Name      string   `json:"name"`
	Positions *array   `json:"positions"`
	Triangles *array   `json:"triangles"`
	Lines     *array   `json:"lines"`
	Normals   *array   `json:"normals"`
	Colors    *array   `json:"colors"`
	UVs       *array   `json:"uvs"`
	Texture   *array   `json:"texture"`
	Metallic  *float64 `json:"metallic"`
	Roughness *float64 `json:"roughness"`
}

func (a *meshArrays) model(data []byte) (*render.Model, error) {
	m := render.Mesh{Name: a.Name}
	var texels []uint8
	err := cmp.Or(
		fill[float32](&m.Positions, "positions", a.Positions, data, anyLength, 3),
		fill[uint32](&m.Triangles, "triangles", a.Triangles, data, anyLength, 3),
		fill[uint32](&m.Lines, "lines", a.Lines, data, anyLength, 2),
		fill[float32](&m.Normals, "normals", a.Normals, data, anyLength, 3),
		fill[uint8, color.NRGBA](&m.Colors, "colors", a.Colors, data, anyLength, 4),
		fill[float32](&m.UVs, "uvs", a.UVs, data, anyLength, 2),
		fill[uint8](&texels, "texture", a.Texture, data, anyLength, anyLength, 4),
	)
	if err != nil {
		return nil, err
	}
	if a.Texture != nil || a.Metallic != nil || a.Roughness != nil {
		m.Material = &render.Material{Metallic: *cmp.Or(a.Metallic, new(0.0)), Roughness: a.Roughness}
	}
	if a.Texture != nil {
		if a.UVs == nil {
			return nil, fmt.Errorf("a mesh with a texture needs uvs")
		}
		height, width := a.Texture.Shape[0], a.Texture.Shape[1]
		m.Material.Texture = &image.NRGBA{Pix: texels, Stride: 4 * width, Rect: image.Rect(0, 0, width, height)}
	}
	return render.NewModel(m)
}

func fill[T element, Row any](rows *[]Row, name string, a *array, data []byte, shape ...int) (err error) {
	if *rows, err = rowsOf[Row, T](a, data, shape...); err != nil {
		return fmt.Errorf("the array %s %w", name, err)
	}
	return nil
}
