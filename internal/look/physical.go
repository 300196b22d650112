package look

import (
	"math"

	"softrender/internal/camtrans"
	"softrender/internal/exact"
	"softrender/internal/exact/srgb"
	"softrender/internal/kernel"
	"softrender/internal/mesh"
	"softrender/internal/pipeline"
	"softrender/internal/shade"
)

const (
	// MaxModelLights bounds the model's own lights that are drawn, as each costs every pixel some time.
	MaxModelLights = 256
	// maxShadowedLights bounds those that cast shadows, which take up to six pictures each.
	maxShadowedLights = 16
)

// preparePhysical gives a view its environment and its lights, and draws what its shading reads.
func (r *Renderer) preparePhysical(v *pipeline.View, f *Frame) (err error) {
	uniforms := &v.Shading
	lights, sources := f.beginPhysical(v)
	uniforms.Lights = lights
	if uniforms.Environment, err = f.environmentMap(v); err != nil {
		return err
	}
	if f.AO {
		if uniforms.Occlusion, err = r.drawOcclusion(v); err != nil {
			return err
		}
	}
	if f.Shadows {
		if err := r.drawPhysicalShadows(v, f.Up, sources); err != nil {
			return err
		}
	}
	if v.World.HasGlass {
		return r.drawBackdrop(v)
	}
	return nil
}

// beginPhysical gives a view its exposure and its tone map. It returns the user's lights or else the model's, in view
// space, and where each is in the world.
func (f *Frame) beginPhysical(v *pipeline.View) (lights []shade.Light, sources []Light) {
	uniforms := &v.Shading
	uniforms.Exposure, uniforms.Rays = float32(exact.Pow(2, f.Exposure)), raysOf(v)
	uniforms.Physical = shade.Physical{ToneMap: f.ToneMap, Unit: v.Unit, EnvironmentVisible: f.Environment.Visible}
	if len(f.Lights) > 0 {
		return lightsInView(v, f.Lights), f.Lights
	}
	return modelLights(v)
}

// drawPhysicalShadows gives maps to the view's lights, and to the brightest part of its environment.
func (r *Renderer) drawPhysicalShadows(v *pipeline.View, up camtrans.Vec3, sources []Light) error {
	var casters []caster
	for i, source := range sources[:min(len(sources), maxShadowedLights)] {
		casters = append(casters, caster{source, &v.Shading.Lights[i]})
	}
	if key, found := r.environmentKey(v, up); found {
		v.Shading.Key, casters = key.light, append(casters, key)
	}
	return r.castShadows(v, casters)
}

// modelLights returns the model's own lights in view space, and where each is in the world.
func modelLights(v *pipeline.View) (lights []shade.Light, sources []Light) {
	const brightest = 1e24 // leaves float32 room for the inverse square and for a highlight
	for _, own := range v.World.Model.Lights {
		own = own.Moved(v.World.Transform)
		if !(own.Intensity > 0) || !camtrans.Finite(own.Position.Length(), own.Direction.Length()) {
			continue
		}
		source, strength := Light{Vector: own.Direction.Negated()}, own.Intensity/math.Pi
		toLight := v.Camera.View().Direction(source.Vector).Unit()
		light := shade.Light{Light: kernel.Light{Source: kernel.Source{Vector: toLight.Narrow()}}}
		if own.Kind != mesh.Directional {
			source, strength = Light{Vector: own.Position, Point: true}, strength/v.Unit/v.Unit
			light.Vector, light.IsPoint = v.ToView.Point(own.Position).Narrow(), 1
			light.Falloff = falloffOf(&own, toLight, v.Unit)
		} else if toLight == (camtrans.Vec3{}) {
			continue
		}
		light.Color = camtrans.Widen(own.Color).Scale(min(strength, brightest)).Narrow()
		if lights, sources = append(lights, light), append(sources, source); len(lights) == MaxModelLights {
			break
		}
	}
	return lights, sources
}

// falloffOf takes the direction opposite to the one that a spot shines in.
func falloffOf(light *mesh.Light, axis camtrans.Vec3, unit float64) (falloff kernel.Falloff) {
	if light.Range > 0 {
		falloff.OverRangeSquared = float32(min(unit/light.Range*unit/light.Range, math.MaxFloat32))
	}
	if light.Kind == mesh.Spot {
		_, inner := exact.SinCos(light.InnerCone * (180 / math.Pi))
		_, outer := exact.SinCos(light.OuterCone * (180 / math.Pi))
		scale := 1 / max(inner-outer, 0.001)
		falloff.Axis, falloff.ConeScale, falloff.ConeOffset = axis.Narrow(), float32(scale), float32(-1-float64(outer*scale))
	}
	return falloff
}

// frostedBlur is the width over which the roughest glass spreads what is behind it, as a share of the viewport's
// longer side. How far behind that lies is not known, so this is chosen to look as web viewers do.
const frostedBlur = 0.2

// pageOf returns the background that a view's glass is laid over.
func pageOf(v *pipeline.View) kernel.Page {
	page := shade.UnknownPage
	background := srgb.Linear(v.Background)
	page.Opacity = background[3]
	for i, unknown := range page.Tint {
		page.Tint[i] = unknown + float32((background[i]-unknown)*background[3])
	}
	return page
}

// drawBackdrop draws what the view's glass shows.
func (r *Renderer) drawBackdrop(v *pipeline.View) (err error) {
	if err := r.stages.DrawBehindGlass(v, &r.behindGlass); err != nil {
		return err
	}
	b := &shade.Backdrop{Page: pageOf(v)}
	if b.Picture, err = r.behindGlass.Finish(v.World.Team); err != nil {
		return err
	}
	width, height := float64(v.Size.X), float64(v.Size.Y)
	x, y := v.Centre()
	blur := frostedBlur * 2 * max(math.Abs(v.NDCToScreen[0][0]), math.Abs(v.NDCToScreen[1][1]))
	b.Refraction = kernel.Refraction{
		U: pipeline.NarrowRow(v.ToScreen[0].Scale(1 / width)), V: pipeline.NarrowRow(v.ToScreen[1].Scale(1 / height)),
		W:      pipeline.NarrowRow(v.ToScreen[3]),
		Scale:  [2]float32{float32(1 / width), float32(1 / height)},
		Centre: [2]float32{float32(x / width), float32(y / height)},
		Blur:   [2]float32{float32(blur / width), float32(blur / height)},
	}
	v.Shading.Backdrop = b
	return nil
}
