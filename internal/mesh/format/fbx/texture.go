package fbx

import (
	"cmp"
	"encoding/base64"
	"strings"

	"softrender/internal/mesh/format/source"
	"softrender/internal/texture"
)

// texturesOf returns the textures that are connected to a material, which may be nil.
func (r *reader) texturesOf(material *object) (textures [purposes]*object) {
	if material == nil || r.revisit(material) != nil { // the next check reports the limit
		return textures
	}
	for _, child := range material.children {
		p, known := texturedProperty(child.property)
		switch {
		case !child.is("Texture") && !child.is("LayeredTexture"), isSwitchedOff(material, child.property):
			continue
		case child.property == "":
			p, known = forColor, true
		case r.isFromModernBlender() && child.property == "ShininessExponent":
			p, known = forRoughness, true
		case r.isFromModernBlender() && child.property == "ReflectionFactor":
			p, known = forMetalness, true
		}
		if (p == forRoughness || p == forGlossiness) && dialectOf(material) != nil {
			if p = forRoughness; dialectOf(material).isGlossiness(material) {
				p = forGlossiness
			}
		}
		// An exporter's own property comes before the fallback.
		if known && (textures[p] == nil || strings.Contains(child.property, "|")) {
			textures[p] = child.object
		}
	}
	if textures[forNormals] != nil {
		textures[forBumps] = nil
	}
	return textures
}

// isSwitchedOff looks for the switch that Stingray and 3ds Max have beside each map.
func isSwitchedOff(material *object, property string) bool {
	if name, isStingray := strings.CutPrefix(property, "Maya|TEX_"); isStingray {
		return material.number("Maya|use_"+name, 1) == 0
	}
	return material.number(property+"_on", 1) == 0
}

// fileTexture returns the texture that has an image: t itself, or else the first below it. Layered textures and
// 3ds Max's procedural maps, such as a colour correction, hold others.
func (r *reader) fileTexture(t *object) *object {
	const deepest = 8
	for range deepest {
		if t == nil || r.revisit(t) != nil { // the next check reports the limit
			return nil
		}
		if t.is("Texture") && (fileNameOf(t) != "" || t.firstBelow("Video") != nil) {
			return t
		}
		layers := 0
		for range t.below("Texture") {
			layers++
		}
		if layers > 1 {
			r.warn(t.record, "the texture %q mixes several; only the first is drawn", kept(t.title))
		}
		t = cmp.Or(t.firstBelow("Texture"), t.firstBelow("LayeredTexture"))
	}
	return nil
}

// fileNameOf returns the name of a texture's or a video's file, relative to the model if it has both forms.
func fileNameOf(o *object) string {
	if o == nil {
		return ""
	}
	return unescaped(cmp.Or(o.child("RelativeFilename").first().text, o.child("FileName").first().text))
}

// decodeImages returns the image of each texture that the materials have, or nil where it cannot be had.
func (r *reader) decodeImages(used []*material) map[*object]*texture.Image {
	var (
		textures []*object
		requests []source.ImageRequest
	)
	images := map[*object]*texture.Image{}
	for _, u := range used {
		for _, t := range u.textures {
			if _, seen := images[t]; seen || t == nil {
				continue
			}
			images[t] = nil
			video := t.firstBelow("Video")
			if video != nil && r.revisit(video) != nil {
				video = nil
			}
			name := cmp.Or(fileNameOf(t), fileNameOf(video))
			request := source.ImageRequest{From: r.file, Name: kept(name), Data: r.embedded(video, name)}
			if request.Data != nil {
				request.Name = cmp.Or(request.Name[strings.LastIndexAny(request.Name, `/\`)+1:], kept(t.title))
			}
			if request.Name != "" || request.Data != nil {
				textures, requests = append(textures, t), append(requests, request)
			}
		}
	}
	for i, decoded := range r.loader.Images(requests) {
		images[textures[i]] = decoded
	}
	return images
}

// embedded returns the bytes of an image inside the file, or nil. Of the videos that name one file, only one has them.
func (r *reader) embedded(video *object, name string) []byte {
	if r.videos == nil {
		r.videos, r.contents = map[string]*object{}, map[*object][]byte{}
		for _, o := range r.objects {
			if o.is("Video") && o.child("Content").first().text != "" {
				r.videos[fileNameOf(o)] = o
			}
		}
	}
	if video == nil || video.child("Content").first().text == "" {
		video = cmp.Or(r.videos[name], r.videos[fileNameOf(video)])
	}
	if _, read := r.contents[video]; !read && video != nil {
		r.contents[video] = contentOf(video.child("Content"))
	}
	return r.contents[video]
}

// contentOf leaves it to the image's decoder to find that base64 was damaged.
func contentOf(content *record) (data []byte) {
	if !content.isText() {
		return []byte(content.first().text)
	}
	var whole strings.Builder
	for piece := range content.values() {
		// Each piece may be padded on its own, or they may be cut from one text anywhere.
		if whole.WriteString(piece.text); strings.HasSuffix(piece.text, "=") {
			data, _ = base64.StdEncoding.AppendDecode(data, []byte(whole.String()))
			whole.Reset()
		}
	}
	data, _ = base64.RawStdEncoding.AppendDecode(data, []byte(whole.String()))
	return data
}
