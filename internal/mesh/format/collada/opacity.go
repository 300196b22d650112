package collada

import (
	"slices"
	"strings"
)

// The specification takes opacity from <transparent>, a colour or a texture, times the factor <transparency>.
// The attribute "opaque" says which channels count and which end is opaque:
//
//	A_ONE (the default)  alpha × factor        RGB_ONE   luminance × factor
//	A_ZERO               1 - alpha × factor    RGB_ZERO  1 - luminance × factor
//
// Version 1.4.0 had no such attribute, and many exporters that leave it out mean the factor as its name says:
// 0 for opaque. Read by the specification, their models would be invisible.

// findsTransparencyCounted reports whether the factor is 0 for opaque where no attribute says otherwise.
func (r *reader) findsTransparencyCounted() bool {
	known := []string{"google sketchup 5", "google sketchup 6", "google sketchup 7.0", "fbx collada exporter"}
	if slices.ContainsFunc(known, r.isFrom) {
		return true
	}
	return !r.isFrom("blender") && slices.ContainsFunc(r.byName["effect"], func(e *element) bool {
		shader := shaderOf(e.child("profile_COMMON").child("technique"))
		return shader.child("transparent").attribute("opaque") == "" &&
			shader.child("transparency").child("float").number(1) == 0
	})
}

func (e *effect) readOpacity(l *look) {
	transparent, transparency := e.shader.child("transparent"), e.value(e.shader.child("transparency"))
	mode, factor := strings.ToUpper(transparent.attribute("opaque")), unitRange(transparency.number(1))
	color := e.color(transparent, 1)
	luminance := float64(0.212671*color[0]) + float64(0.715160*color[1]) + float64(0.072169*color[2])
	opacity := 1.0
	switch e.addMap(l, forOpacity, transparent); {
	case transparent.child("texture") != nil:
		// 3ds Max's opacity maps are white where they are opaque, whatever its exporters call them.
		l.clearWhereWhite = mode == "RGB_ZERO" && !e.isFrom("max") && !e.isFrom("fbx")
		if factor > 0 && (strings.HasSuffix(mode, "_ONE") || mode == "" && !e.countsTransparency) {
			opacity = factor
		}
	case transparent == nil && transparency == nil:
		if alpha := e.color(e.shader.child("diffuse"), 1)[3]; alpha > 0 {
			opacity = alpha
		}
	case mode == "RGB_ZERO":
		opacity = 1 - float64(luminance*factor)
	case mode == "A_ZERO":
		opacity = 1 - float64(color[3]*factor)
	case mode == "RGB_ONE":
		opacity = luminance * factor
	case mode == "" && e.countsTransparency:
		// With nothing left, the effect is one that follows the specification after all.
		if opacity = 1 - float64(luminance*factor); opacity < 1e-5 {
			opacity = 1
		}
	case factor > 0 || e.isFrom("blender"):
		opacity = color[3] * factor
	}
	const rounding = 1e-5 // the weights of luminance do not add up to exactly 1
	if l.converted.BaseColor[3] = float32(opacity); opacity < rounding {
		l.converted.BaseColor[3] = 0
	} else if opacity > 1-rounding {
		l.converted.BaseColor[3] = 1
	}
}
