// Package shade works out the colours of visible fragments, a batch at a time, through a few small kernels.
package shade

import (
	"softrender/internal/kernel"
	"softrender/internal/mesh"
)

// Uniforms is what all fragments of a picture share. Positions and directions are in view space.
type Uniforms struct {
	Mode Mode
	// Flat ignores the meshes' normals.
	Flat bool
	// Wire is drawn along the triangles' edges, if it has a width.
	Wire kernel.Wire

	// Confined keeps every fragment within its triangle, which the physically based shadings always do.
	Confined bool
	// Anisotropy is the most taps that filter a slanted texture, up to MaxAnisotropy.
	Anisotropy int

	// The rest is for the modes that have lights. Exposure is a factor.
	Rays     kernel.Rays
	Exposure float32
	Lights   []Light
	// Ellipsoid is what the recesses of plain surfaces are measured against.
	Ellipsoid kernel.Ellipsoid
	// Occlusion is nil without ambient occlusion.
	Occlusion *kernel.DepthMap

	Physical
}

// Light is a light and the maps of its shadows, if it casts any.
type Light struct {
	kernel.Light
	// Falloff is for the physically based shadings alone.
	Falloff kernel.Falloff
	Shadows []kernel.ShadowMap
}

func (s *Uniforms) confines() bool { return s.Confined || s.Mode.IsPhysical() }

func (s *Uniforms) needsPositions() bool {
	for i := range s.Lights {
		if s.Lights[i].IsPoint != 0 || len(s.Lights[i].Shadows) > 0 {
			return true
		}
	}
	return s.Occlusion != nil || s.Key != nil
}

// Instance is a mesh as one camera sees it.
type Instance struct {
	Mesh *mesh.Mesh
	kernel.Placement
	// FirstID is the primitive number of the mesh's first triangle.
	FirstID int32
	// VertexColors is set where the mesh has them and they are to be used.
	VertexColors bool
	// ToView takes positions to view space. Normals and Tangents take those to where
	// the mode wants them, at any length: world space for Normal, else view space.
	ToView, Normals, Tangents [3]kernel.Row
}
