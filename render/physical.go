package render

import (
	"cmp"

	"softrender/internal/look"
	"softrender/internal/shade"
	"softrender/internal/sys/fault"
)

// ToneMap is a way to fit light of any brightness to the display. It acts after the exposure.
type ToneMap uint8

// The tone maps.
const (
	// Neutral is Khronos PBR Neutral, which keeps base colours as they were chosen.
	Neutral = ToneMap(shade.Neutral)
	// AgX and ACES are like film: AgX is soft, and ACES has more contrast.
	AgX  = ToneMap(shade.AgX)
	ACES = ToneMap(shade.ACES)
	// NoToneMap limits each channel to 1.
	NoToneMap = ToneMap(shade.NoToneMap)
)

// MaxAnisotropy bounds [Options].Anisotropy.
const MaxAnisotropy = shade.MaxAnisotropy

func (o Options) anisotropy() int {
	if shade.Mode(o.Shading).IsPhysical() {
		return cmp.Or(o.Anisotropy, MaxAnisotropy)
	}
	return cmp.Or(o.Anisotropy, 1)
}

func (o Options) checkPhysical() error {
	toneMaps, shadings := shade.ToneMapNames(), shade.ModeNames()
	if err := within("ToneMap", int(o.ToneMap), 0, len(toneMaps)-1); err != nil || int(o.Shading) >= len(shadings) {
		return err
	}
	basic := fault.Given("Shading", !shade.Mode(o.Shading).IsPhysical()).As(shadings[o.Shading])
	return cmp.Or(
		within("Anisotropy", o.Anisotropy, 0, MaxAnisotropy),
		basic.Excludes(fault.Given("ToneMap", o.ToneMap != Neutral).As(toneMaps[o.ToneMap])).
			Because("only pbr and photo shading have a choice of tone maps"),
	)
}

// leftOut warns of what a model has and a frame's shading does not draw.
func leftOut(f *look.Frame) []Warning {
	warn := func(format string, args ...any) []Warning {
		return []Warning{{Count: 1, message: fault.Errorf(nil, format, args...)}}
	}
	if lights := len(f.Model.Lights); f.Shading.IsPhysical() && len(f.Lights) == 0 && lights > look.MaxModelLights {
		return warn("the model has %d lights; drawn with the first %d", lights, look.MaxModelLights)
	}
	if f.Shading != shade.Studio {
		return nil
	}
	if material, layer := f.Model.FirstLayered(); material != nil {
		return warn("material %q has %s, which takes %s pbr", material.Name, layer, field("Shading"))
	}
	return nil
}
