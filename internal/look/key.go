package look

import (
	"math"

	"softrender/internal/camtrans"
	"softrender/internal/exact"
	"softrender/internal/kernel"
	"softrender/internal/pipeline"
)

const (
	keyProbes = 4 * kernel.Batch
	// keyRoughness blurs the environment to about the spacing of the probes, so that none misses a small sun.
	keyRoughness = 0.35
	// keyCosine is that of the angle round the brightest direction within which all light counts as the key's.
	keyCosine = 0.8
)

// probe is the environment's radiance in a direction of the world.
type probe struct{ direction, radiance camtrans.Vec3 }

func (p *probe) brightness() float64 { return p.radiance.Dot(camtrans.Vec3{0.2126, 0.7152, 0.0722}) }

// environmentKey finds the directional light that stands for the brightest part of a view's environment. An
// environment casts no shadows by itself, so this casts them in its place. A black one has no key.
func (r *Renderer) environmentKey(v *pipeline.View, up camtrans.Vec3) (key caster, found bool) {
	probes := r.probeEnvironment(v)
	// Light from above wins where all is about as bright, as shadows are expected to fall down.
	score := func(p *probe) float64 { return p.brightness() * (1 + float64(0.25*p.direction.Dot(up))) }
	brightest := &probes[0]
	for i := range probes {
		if score(&probes[i]) > score(brightest) {
			brightest = &probes[i]
		}
	}
	var toward, color camtrans.Vec3
	for _, p := range probes {
		if p.direction.Dot(brightest.direction) > keyCosine {
			toward, color = toward.Add(p.direction.Scale(p.brightness())), color.Add(p.radiance)
		}
	}
	if !(toward.Length() > 0) {
		return caster{}, false
	}
	// Each probe stands for a solid angle of 4π over their number, and a light's colour is its irradiance over π.
	toward = toward.Normalized()
	light := newLight(v.Camera.View().Direction(toward).Normalized(), color.Scale(4.0/keyProbes), false)
	return caster{Light{Vector: toward}, &light}, true
}

// probeEnvironment reads the environment on a Fibonacci sphere, which is fixed in the world so that shadows stand
// still while the camera moves.
func (r *Renderer) probeEnvironment(v *pipeline.View) []probe {
	const goldenAngle = 137.5077640500378
	probes, toView := make([]probe, keyProbes), v.Camera.View()
	columns := new(struct {
		direction, radiance [3]kernel.Floats
		roughness           kernel.Floats
	})
	for start := 0; start < len(probes); start += kernel.Batch {
		batch := probes[start:][:kernel.Batch]
		for i := range batch {
			y := 1 - float64(float64(2*(start+i)+1)/keyProbes)
			sin, cos := exact.SinCos(float64(goldenAngle * float64(start+i)))
			batch[i].direction = camtrans.Vec3{cos, 0, sin}.Scale(math.Sqrt(1 - float64(y*y)))
			batch[i].direction[1], columns.roughness[i] = y, keyRoughness
			for axis, value := range toView.Direction(batch[i].direction).Narrow() {
				columns.direction[axis][i] = value
			}
		}
		r.kernels.EnvironmentRadiance(
			v.Shading.Environment, &columns.direction, &columns.roughness, &columns.radiance, kernel.Batch)
		for i := range batch {
			for channel := range columns.radiance {
				batch[i].radiance[channel] = float64(columns.radiance[channel][i])
			}
		}
	}
	return probes
}
