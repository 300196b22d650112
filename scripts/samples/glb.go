package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"image"
	"io"
	"math"
	"slices"

	"softrender/internal/camtrans"
)

type gltfScene struct {
	parts       []gltfPart
	eye, target vec
	fovDegrees  float64
}

// gltfPart is a node with its own mesh and material. Any of the maps may be nil.
type gltfPart struct {
	name string
	shape
	color               [4]float64
	metallic, roughness float64
	alphaMode           string
	// surfaceMap holds occlusion, roughness and metalness in red, green and blue.
	baseMap, normalMap, surfaceMap, emissiveMap *image.NRGBA
	// extensions are the material's, by their names without KHR_materials_.
	extensions map[string]jsonObject
	// variants are other materials for the part, each under its own name.
	variants []gltfPart
}

type jsonObject = map[string]any

// glbFile gathers a glTF document's top-level lists and its one buffer.
type glbFile struct {
	lists  map[string][]jsonObject
	buffer []byte
	err    error
	// extensionsUsed may repeat.
	extensionsUsed []string
	variants       []jsonObject
}

func writeGLB(w io.Writer, scene gltfScene) error {
	f := glbFile{lists: map[string][]jsonObject{}}
	var nodes []int
	for _, part := range scene.parts {
		mesh := f.add("meshes", jsonObject{"name": part.name, "primitives": []jsonObject{f.primitive(part)}})
		nodes = append(nodes, f.add("nodes", jsonObject{"name": part.name, "mesh": mesh}))
	}
	f.add("scenes", jsonObject{"nodes": append(nodes, f.camera(scene))})
	return f.write(w, jsonObject{})
}

// write adds the lists to the rest of a document, and writes that with the buffer.
func (f *glbFile) write(w io.Writer, document jsonObject) error {
	f.add("buffers", jsonObject{"byteLength": len(f.buffer)})
	document["asset"], document["scene"] = jsonObject{"version": "2.0", "generator": "softrender scripts/samples"}, 0
	if f.variants != nil {
		document["extensions"] = jsonObject{variantsExtension: jsonObject{"variants": f.variants}}
	}
	if f.extensionsUsed != nil {
		document["extensionsUsed"] = slices.Compact(slices.Sorted(slices.Values(f.extensionsUsed)))
	}
	for name, list := range f.lists {
		document[name] = list
	}
	text, err := json.Marshal(document)
	if err = errors.Join(f.err, err); err != nil {
		return err
	}
	text = padded(text, ' ')
	const version, headers = 2, 12 + 8 + 8
	return writeBinary(w, []byte("glTF"), uint32(version), uint32(headers+len(text)+len(f.buffer)),
		uint32(len(text)), []byte("JSON"), text, uint32(len(f.buffer)), []byte("BIN\x00"), f.buffer)
}

func (f *glbFile) add(list string, item jsonObject) int {
	f.lists[list] = append(f.lists[list], item)
	return len(f.lists[list]) - 1
}

func (f *glbFile) view(write func(io.Writer) error) int {
	var data bytes.Buffer
	f.err = errors.Join(f.err, write(&data))
	view := jsonObject{"buffer": 0, "byteOffset": len(f.buffer), "byteLength": data.Len()}
	f.buffer = padded(append(f.buffer, data.Bytes()...), 0)
	return f.add("bufferViews", view)
}

func (f *glbFile) accessor(values any, fields jsonObject) int {
	fields["bufferView"] = f.view(func(w io.Writer) error { return writeBinary(w, values) })
	return f.add("accessors", fields)
}

func (f *glbFile) primitive(part gltfPart) jsonObject {
	const unsignedShort, float = 5123, 5126
	var (
		positions, normals [][3]float32
		uvs                [][2]float32
		indices            []uint16
	)
	box := camtrans.EmptyBox()
	for _, v := range part.vertices {
		positions, normals = append(positions, v.position.Narrow()), append(normals, v.normal.Narrow())
		uvs, box = append(uvs, [2]float32{float32(v.uv[0]), float32(v.uv[1])}), box.With(v.position)
	}
	for _, t := range part.triangles() {
		indices = append(indices, uint16(t[0]), uint16(t[1]), uint16(t[2]))
	}
	n := len(positions)
	primitive := jsonObject{
		"attributes": jsonObject{
			"POSITION":   f.accessor(positions, jsonObject{"componentType": float, "type": "VEC3", "count": n, "min": box.Min.Narrow(), "max": box.Max.Narrow()}),
			"NORMAL":     f.accessor(normals, jsonObject{"componentType": float, "type": "VEC3", "count": n}),
			"TEXCOORD_0": f.accessor(uvs, jsonObject{"componentType": float, "type": "VEC2", "count": n}),
		},
		"indices":  f.accessor(indices, jsonObject{"componentType": unsignedShort, "type": "SCALAR", "count": len(indices)}),
		"material": f.material(part),
	}
	if part.extensions["anisotropy"] != nil {
		layout := jsonObject{"componentType": float, "type": "VEC4", "count": n}
		primitive["attributes"].(jsonObject)["TANGENT"] = f.accessor(part.tangents(), layout)
	}
	f.addVariants(primitive, part.variants)
	return primitive
}

const variantsExtension = "KHR_materials_variants"

func (f *glbFile) addVariants(primitive jsonObject, variants []gltfPart) {
	var mappings []jsonObject
	for _, variant := range variants {
		mappings = append(mappings, jsonObject{"material": f.material(variant), "variants": []int{len(f.variants)}})
		f.variants = append(f.variants, jsonObject{"name": variant.name})
	}
	if mappings != nil {
		primitive["extensions"] = jsonObject{variantsExtension: jsonObject{"mappings": mappings}}
		f.extensionsUsed = append(f.extensionsUsed, variantsExtension)
	}
}

func (f *glbFile) material(part gltfPart) int {
	pbr := jsonObject{"baseColorFactor": part.color, "metallicFactor": part.metallic, "roughnessFactor": part.roughness}
	material := jsonObject{"name": part.name, "pbrMetallicRoughness": pbr}
	if part.alphaMode != "" {
		material["alphaMode"], material["doubleSided"] = part.alphaMode, true
	}
	if part.baseMap != nil {
		pbr["baseColorTexture"] = f.texture(part.baseMap)
	}
	if part.normalMap != nil {
		material["normalTexture"] = f.texture(part.normalMap)
	}
	if part.surfaceMap != nil {
		texture := f.texture(part.surfaceMap)
		pbr["metallicRoughnessTexture"], material["occlusionTexture"] = texture, texture
	}
	if part.emissiveMap != nil {
		material["emissiveTexture"], material["emissiveFactor"] = f.texture(part.emissiveMap), vec{1, 1, 1}
	}
	if part.extensions != nil {
		extensions := jsonObject{}
		for name, properties := range part.extensions {
			name = "KHR_materials_" + name
			extensions[name], f.extensionsUsed = properties, append(f.extensionsUsed, name)
		}
		material["extensions"] = extensions
	}
	return f.add("materials", material)
}

func (f *glbFile) texture(picture *image.NRGBA) jsonObject {
	const repeat, clampToEdge = 10497, 33071
	if f.lists["samplers"] == nil {
		f.add("samplers", jsonObject{"wrapS": repeat, "wrapT": clampToEdge})
	}
	view := f.view(func(w io.Writer) error { return writePNG(w, picture) })
	source := f.add("images", jsonObject{"bufferView": view, "mimeType": "image/png"})
	return jsonObject{"index": f.add("textures", jsonObject{"source": source, "sampler": 0})}
}

// camera adds a node that looks from the scene's eye at its target, with y up.
func (f *glbFile) camera(scene gltfScene) int {
	pose, _ := camtrans.LookAlong(scene.eye, scene.target.Sub(scene.eye), yAxis)
	var columns []float64
	for _, column := range pose.Placement().Transposed() {
		columns = append(columns, column[:]...)
	}
	lens := jsonObject{"yfov": scene.fovDegrees * math.Pi / 180, "znear": 0.1, "zfar": 20}
	camera := f.add("cameras", jsonObject{"name": "portrait", "type": "perspective", "perspective": lens})
	return f.add("nodes", jsonObject{"name": "portrait", "camera": camera, "matrix": columns})
}
