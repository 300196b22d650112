package job

import (
	"slices"

	"softrender/internal/app/camerafile"
	"softrender/internal/app/options"
	"softrender/internal/camtrans"
	"softrender/render"
)

// Meshes lists the plan's mesh files without opening them. Those of a scene are where it says
// they are, which is where a load looks first.
func (p *Plan) Meshes() []string {
	var paths []string
	for _, in := range p.inputs {
		if in.scene == nil {
			paths = append(paths, in.path)
			continue
		}
		for _, reference := range in.scene.References() {
			paths = append(paths, options.Origin{File: in.path}.Resolve(reference))
		}
	}
	return paths
}

// WithTexturePixels returns the same plan with at most this limit on its textures' pixels,
// and whether that is lower than its own.
func (p *Plan) WithTexturePixels(limit int64) (limited *Plan, lowered bool) {
	if limit >= p.settings.Limits.TexturePixels {
		return p, false
	}
	plan, settings := *p, *p.settings
	plan.settings, settings.Limits.TexturePixels = &settings, limit
	return &plan, true
}

// Warps reports whether a camera has skew or distortion, for which a larger picture is drawn first.
func (p *Plan) Warps() bool {
	view := p.settings.Render.View
	warps := func(c *camerafile.File) bool { return c != nil && camtrans.Unflatten(c.Stored.Camera).IsWarped() }
	return view.Distortion != nil || view.Skew != nil || warps(p.camera) || slices.ContainsFunc(p.cameras, warps)
}

// Traces reports whether the plan's light is traced, which takes memory for each pixel and each triangle.
func (p *Plan) Traces() bool { return p.settings.Render.Shading == render.Photo }

// Passes counts the data images that are made beside each picture.
func (p *Plan) Passes() int { return len(p.settings.Render.Passes) }
