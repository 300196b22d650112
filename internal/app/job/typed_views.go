package job

import (
	"cmp"
	"math"

	"softrender/internal/app/scene"
	"softrender/internal/camtrans"
	"softrender/internal/framing"
	"softrender/render"
)

// sideAzimuths are the named views that lie on the orbit.
var sideAzimuths = map[string]float64{"front": 0, "right": 90, "back": 180, "left": -90}

// spelledOut writes the angles that a view implies as numbers, so that they can blend with another's.
func spelledOut(v render.View) render.View {
	if azimuth, isSide := sideAzimuths[v.Name]; isSide {
		v.Name, v.Azimuth, v.Elevation = "", &azimuth, cmp.Or(v.Elevation, new(0.0))
	}
	if v.Azimuth != nil || v.Elevation != nil {
		v.Azimuth = cmp.Or(v.Azimuth, new(float64(framing.DefaultAzimuth)))
		v.Elevation = cmp.Or(v.Elevation, new(float64(framing.DefaultElevation)))
	}
	return v
}

// viewBlender blends the keys of two views, and remembers one that has no number at both ends.
type viewBlender struct {
	share    float64
	unpaired string
}

func (b *viewBlender) number(from, to float64) float64 {
	if from == to {
		return from
	}
	return camtrans.Lerp(from, to, b.share)
}

func (b *viewBlender) vector(from, to render.Vector) render.Vector {
	return render.Vector{b.number(from[0], to[0]), b.number(from[1], to[1]), b.number(from[2], to[2])}
}

func (b *viewBlender) edges(from, to [4]float64) (edges [4]float64) {
	for i := range edges {
		edges[i] = b.number(from[i], to[i])
	}
	return edges
}

// blendKey blends a key that may be left out. At an end that leaves it out it is otherwise, unless that is nil too.
func blendKey[T any](b *viewBlender, key string, from, to, otherwise *T, blend func(T, T) T) *T {
	if from == nil && to == nil {
		return nil
	}
	from, to = cmp.Or(from, otherwise), cmp.Or(to, otherwise)
	if from == nil || to == nil {
		b.unpaired = cmp.Or(b.unpaired, key)
		return nil
	}
	return new(blend(*from, *to))
}

// blendViews returns the view a share of the way between two, or names a key that keeps them from blending.
func blendViews(from, to render.View, share float64) (v render.View, unpaired string) {
	from, to = spelledOut(from), spelledOut(to)
	v, b := from, &viewBlender{share: share}
	if from.Name != to.Name {
		b.unpaired = "view"
	}
	var fov *float64
	if from.Eye == nil && from.FovX == nil && to.FovX == nil {
		fov = new(float64(framing.DefaultFov))
	}
	v.Eye = blendKey(b, "eye", from.Eye, to.Eye, nil, b.vector)
	v.Target = blendKey(b, "target", from.Target, to.Target, nil, b.vector)
	v.Look = blendKey(b, "look", from.Look, to.Look, nil, b.vector)
	v.Up = blendKey(b, "up", from.Up, to.Up, nil, b.vector)
	v.Azimuth = blendKey(b, "azimuth", from.Azimuth, to.Azimuth, new(float64(framing.DefaultAzimuth)), b.number)
	v.Elevation = blendKey(b, "elevation", from.Elevation, to.Elevation,
		new(float64(framing.DefaultElevation)), b.number)
	v.Margin = blendKey(b, "margin", from.Margin, to.Margin, new(float64(framing.DefaultMargin)), b.number)
	v.Fov = blendKey(b, "fov", from.Fov, to.Fov, fov, b.number)
	v.FovX = blendKey(b, "fov-x", from.FovX, to.FovX, nil, b.number)
	v.OrthoHeight = blendKey(b, "ortho-height", from.OrthoHeight, to.OrthoHeight, nil, b.number)
	v.Frustum = blendKey(b, "frustum", from.Frustum, to.Frustum, nil, b.edges)
	v.Near = blendKey(b, "near", from.Near, to.Near, nil, b.number)
	v.Far = blendKey(b, "far", from.Far, to.Far, nil, b.number)
	v.Yaw, v.Pitch, v.Roll = b.number(from.Yaw, to.Yaw), b.number(from.Pitch, to.Pitch), b.number(from.Roll, to.Roll)
	v.Move = b.vector(from.Move, to.Move)
	if from.Projection != to.Projection && max(from.Projection, to.Projection) == render.Orthographic {
		b.unpaired = "projection"
	}
	return v, b.unpaired
}

// adviseOnCameraKeys points out the first pair of the camera's keyframes that will not move as it reads.
// A pair that cannot blend as typed makes the whole path blend by its poses.
func (p *Plan) adviseOnCameraKeys(file string) {
	keys := p.animation.cameraKeys
	for i := 1; i < len(keys); i++ {
		from, to := keys[i-1], keys[i]
		switch p.animation.blend {
		case scene.AsTyped:
			if _, unpaired := blendViews(from.Value, to.Value, 0); unpaired != "" {
				p.animation.blend = scene.ByQuaternion
				p.advise("%s:%d: the camera does not blend as typed, because %s has no numbers "+
					"at both frame %d and frame %d",
					file, to.Line, unpaired, from.Frame, to.Frame)
				return
			}
		case scene.Unstated:
			if fault := shortcut(spelledOut(from.Value), spelledOut(to.Value)); fault != "" && to.Frame-from.Frame > 1 {
				p.advise("%s:%d: from frame %d to %d %s", file, to.Line, from.Frame, to.Frame, fault)
				return
			}
		}
	}
}

// shortcut says how blending two cameras' poses departs from what their keys suggest, if it does.
func shortcut(from, to render.View) string {
	const straight = "the eye moves in a straight line and not round the model; to orbit, "
	change := func(from, to *float64, otherwise float64) float64 {
		return math.Abs(*cmp.Or(to, &otherwise) - *cmp.Or(from, &otherwise))
	}
	if from.Eye != nil && to.Eye != nil && to.Target != nil {
		target := camtrans.Vec3(*to.Target)
		if camtrans.Vec3(*from.Eye).Sub(target).Unit().Dot(camtrans.Vec3(*to.Eye).Sub(target).Unit()) < -0.5 {
			return straight + "give azimuths and add blend: typed"
		}
	}
	orbit := max(change(from.Azimuth, to.Azimuth, framing.DefaultAzimuth),
		change(from.Elevation, to.Elevation, framing.DefaultElevation))
	switch {
	case orbit > 90 && from.Eye == nil && to.Eye == nil:
		return straight + "add blend: typed"
	case max(math.Abs(to.Yaw-from.Yaw), math.Abs(to.Pitch-from.Pitch), math.Abs(to.Roll-from.Roll)) >= 180:
		return "the camera turns the shortest way between its ends; to turn as written, add blend: typed"
	}
	return ""
}
