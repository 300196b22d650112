package gltf

import (
	"image/color"
	"os"
	"testing"
)

func TestKTX2IsReadUnlessThereIsAFallback(t *testing.T) {
	file, err := os.ReadFile("../../../texture/decode/ktx2/testdata/uastc.ktx2")
	if err != nil {
		t.Fatal(err)
	}
	m := materialSample(func(s *sample) dict {
		basis := dict{"KHR_texture_basisu": dict{"source": s.add("images", dict{"bufferView": s.view(file)})}}
		alone := s.add("textures", dict{"extensions": basis})
		withFallback := s.texture(opaqueRed)
		s.get("textures", withFallback)["extensions"] = basis
		return dict{
			"pbrMetallicRoughness": dict{"baseColorTexture": dict{"index": alone}},
			"emissiveTexture":      dict{"index": withFallback},
			"emissiveFactor":       list{1, 1, 1},
		}
	}).material(t)
	same(t, "KTX2", m.BaseMap.Image.Pixels.NRGBAAt(0, 69), color.NRGBA{40, 200, 90, 255})
	same(t, "fallback", m.EmissiveMap.Image.Pixels.NRGBAAt(0, 0), opaqueRed)
}
