package collada

import (
	"cmp"
	"encoding/hex"
	"image/color"
	"slices"
	"strings"

	"softrender/internal/mesh"
	"softrender/internal/mesh/format/source"
	"softrender/internal/texture"
	"softrender/internal/texture/bake"
)

// fillMaterials decodes the images of the materials in use, and puts them in.
func (r *reader) fillMaterials() {
	images, inverses := r.decodeImages(), map[*texture.Image]*texture.Image{}
	for _, l := range r.lookOrder {
		r.addImages(l, images, inverses)
	}
	shows := func(l *look) bool { return l.converted.BaseColor[3] > 0 }
	hidden := len(r.lookOrder) > 0 && !slices.ContainsFunc(r.lookOrder, shows)
	if hidden {
		r.loader.Warn(r.file, 0, "all its materials are fully transparent, which would hide the model; drawn opaque")
	}
	for _, l := range r.lookOrder {
		if m := l.converted; hidden {
			m.BaseColor[3] = 1
		} else if m.BaseColor[3] < 1 {
			m.Alpha = mesh.Blend
		}
	}
}

// decodeImages returns the picture of each <image> that a material has, or nil where it cannot be had.
func (r *reader) decodeImages() map[*element]*texture.Image {
	var (
		wanted   []*element
		requests []source.ImageRequest
	)
	images := map[*element]*texture.Image{}
	for _, l := range r.lookOrder {
		for _, s := range l.maps {
			if s == nil || s.image == nil {
				continue
			}
			if _, seen := images[s.image]; !seen {
				images[s.image] = nil
				wanted, requests = append(wanted, s.image), append(requests, r.requestFor(s.image))
			}
		}
	}
	for i, decoded := range r.loader.Images(requests) {
		images[wanted[i]] = decoded
	}
	return images
}

func (r *reader) requestFor(image *element) source.ImageRequest {
	from := image.child("init_from")
	if embedded := cmp.Or(image.child("data"), from.child("hex")); embedded != nil {
		// It is left to the image's decoder to find that the digits were damaged.
		data, _ := hex.AppendDecode([]byte{}, []byte(strings.Join(strings.Fields(embedded.content()), "")))
		return source.ImageRequest{From: r.file, Name: image.title(), Data: data}
	}
	uri := cmp.Or(from.child("ref").content(), from.content(), image.title())
	return source.ImageRequest{From: r.file, Name: pathOf(uri)}
}

// pathOf drops the scheme of a URI that names a local file, among them those of Gazebo and ROS.
// The search for side files sees to percent-encoding.
func pathOf(uri string) string {
	for _, scheme := range []string{"file://", "file:", "model://", "package://"} {
		if path, ok := strings.CutPrefix(uri, scheme); ok {
			return path
		}
	}
	return uri
}

// addImages gives a material its maps. In this format a texture stands in place of a colour.
func (r *reader) addImages(l *look, images map[*element]*texture.Image, inverses map[*texture.Image]*texture.Image) {
	m := l.converted
	var shown [purposes]*texture.Image
	for p, s := range l.maps {
		if s != nil {
			shown[p] = images[s.image]
		}
	}
	if base := shown[forColor]; base != nil {
		m.BaseMap, m.Alpha = l.maps[forColor].showing(base), r.studio.AlphaMode(base)
		m.BaseColor = [4]float32{1, 1, 1, m.BaseColor[3]}
	}
	// A texture that is also the colour's only points at the alpha that is already there.
	if opacity := shown[forOpacity]; opacity != nil && opacity != shown[forColor] {
		mask := r.studio.Mask(opacity.AsData(), "")
		if l.clearWhereWhite && r.studio.AlphaMode(opacity) == mesh.Opaque {
			if inverses[mask] == nil {
				inverses[mask] = r.inverted(mask)
			}
			mask = inverses[mask]
		}
		if mode := r.studio.AlphaMode(mask); mode != mesh.Opaque {
			m.OpacityMap, m.Alpha = l.maps[forOpacity].showing(mask), max(m.Alpha, mode)
		}
	}
	if glow := shown[forEmission]; glow != nil {
		m.EmissiveMap, m.Emissive = l.maps[forEmission].showing(glow), [3]float32{1, 1, 1}
	}
	if bumps := shown[forNormals]; bumps != nil {
		m.NormalMap = l.maps[forNormals].showing(r.studio.Normals(bumps.AsData()))
	}
}

func (r *reader) inverted(mask *texture.Image) *texture.Image {
	size := bake.Size(mask)
	return bake.Image(r.loader.Team, size, func(x, y int) color.NRGBA {
		return color.NRGBA{R: 0xff, G: 0xff, B: 0xff, A: 0xff - bake.Stretched(mask, size, x, y).A}
	})
}
