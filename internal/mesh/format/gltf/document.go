package gltf

import (
	"encoding/json"
	"math"
	"strconv"

	"softrender/internal/camtrans"
)

// document is the part of glTF's JSON that bears on a picture. Field names match the
// specification's but for letter case, and a pointer is nil where the property is absent.
type document struct {
	Asset              struct{ Version label }
	ExtensionsRequired []string
	// These are decoded only when they are drawn, so that a fault in one stops no other look.
	Extensions struct {
		Lights   json.RawMessage `json:"KHR_lights_punctual"`
		Variants json.RawMessage `json:"KHR_materials_variants"`
		Centre   json.RawMessage `json:"CESIUM_RTC"`
	}

	Scene       *integer
	Scenes      []struct{ Nodes []integer }
	Nodes       []node
	Cameras     []camera
	Skins       []skin
	Meshes      []shape
	Accessors   []accessor
	BufferViews []bufferView
	Buffers     []buffer
	// Animations are decoded only when they are wanted, so that a fault in one stops no still picture.
	Animations json.RawMessage

	Materials []material
	Textures  []textureSource
	Samplers  []sampler
	Images    []imageSource
}

type buffer struct {
	URI        string
	ByteLength integer
}

// integer is a whole number, which exporters also write as 3.0 or 3e2.
// It is small enough that sums and products of a few cannot overflow.
type integer int64

func (n *integer) UnmarshalJSON(text []byte) error {
	if string(text) == "null" {
		return nil
	}
	value, err := strconv.ParseFloat(string(text), 64)
	if err != nil || value != math.Floor(value) || math.Abs(value) > 1<<40 {
		return &json.UnmarshalTypeError{Value: "value " + string(text)}
	}
	*n = integer(value)
	return nil
}

// given reports whether an optional index is there. Some exporters write -1 for none.
func given(index *integer) bool { return index != nil && *index != -1 }

// label is a string, which exporters also write as a number.
type label string

func (l *label) UnmarshalJSON(text []byte) error {
	if json.Unmarshal(text, (*string)(l)) != nil {
		*l = label(text)
	}
	return nil
}

// valueOr returns an optional property, or its default.
func valueOr[T any](property *T, absent T) T {
	if property == nil {
		return absent
	}
	return *property
}

type node struct {
	Name                                 label
	Children                             []integer
	Mesh, Skin, Camera                   *integer
	Matrix, Translation, Rotation, Scale numbers
	Weights                              []float32
	Extensions                           struct {
		Instancing *struct{ Attributes attributes } `json:"EXT_mesh_gpu_instancing"`
		Visibility struct{ Visible *bool }          `json:"KHR_node_visibility"`
		Light      json.RawMessage                  `json:"KHR_lights_punctual"`
	}

	// switched is set, once the still model has been read, if a clip shows or hides the node.
	switched bool
}

// numbers is a vector or matrix whose length has not been checked.
type numbers []float64

// vec3 returns the first three numbers, with absent standing in for any that are missing.
func (n numbers) vec3(absent float64) camtrans.Vec3 {
	v := camtrans.Vec3{absent, absent, absent}
	copy(v[:], n)
	return v
}

type camera struct {
	Name         label
	Type         string
	Perspective  *struct{ AspectRatio, YFov, ZNear, ZFar float64 }
	Orthographic *struct{ XMag, YMag, ZNear, ZFar float64 }
}

type skin struct {
	InverseBindMatrices *integer
	Joints              []integer
}

// shape is what glTF calls a mesh.
type shape struct {
	Name       label
	Primitives []primitive
	Weights    []float32
}

// attributes maps a name such as POSITION to an accessor.
type attributes map[string]*integer

type primitive struct {
	Attributes              attributes
	Indices, Material, Mode *integer
	Targets                 []attributes
	Extensions              struct {
		Draco    *dracoExtension `json:"KHR_draco_mesh_compression"`
		Variants json.RawMessage `json:"KHR_materials_variants"`
	}
}

type accessor struct {
	BufferView                       *integer
	ByteOffset, ComponentType, Count integer
	Normalized                       bool
	Type                             string
	Sparse                           *struct {
		Count           integer
		Indices, Values struct{ BufferView, ByteOffset, ComponentType integer }
	}

	// decoded is set in the accessors that the reader adds for Draco's data.
	decoded *elements
}

type bufferRange struct{ Buffer, ByteOffset, ByteLength, ByteStride integer }

type bufferView struct {
	bufferRange
	Extensions struct {
		Khronos *compressedRange `json:"KHR_meshopt_compression"`
		Vendor  *compressedRange `json:"EXT_meshopt_compression"`
	}
}

type compressedRange struct {
	bufferRange
	Count        integer
	Mode, Filter string
}

type material struct {
	Name                 label
	PBRMetallicRoughness struct {
		BaseColorFactor                            numbers
		MetallicFactor, RoughnessFactor            *float32
		BaseColorTexture, MetallicRoughnessTexture *textureUse
	}
	NormalTexture, OcclusionTexture, EmissiveTexture *textureUse
	EmissiveFactor                                   numbers
	AlphaMode                                        string
	AlphaCutoff                                      *float32
	DoubleSided                                      bool
	Extensions                                       map[string]json.RawMessage
}

type textureUse struct {
	Index           *integer
	TexCoord        integer
	Scale, Strength *float32
	Extensions      struct {
		Transform struct {
			Offset, Scale numbers
			Rotation      float32
			TexCoord      *integer
		} `json:"KHR_texture_transform"`
	}
}

type textureSource struct {
	Sampler, Source *integer
	Extensions      struct {
		WebP  struct{ Source *integer } `json:"EXT_texture_webp"`
		Basis struct{ Source *integer } `json:"KHR_texture_basisu"`
	}
}

type sampler struct{ MagFilter, MinFilter, WrapS, WrapT integer }

type imageSource struct {
	Name       label
	URI        string
	BufferView *integer
}
