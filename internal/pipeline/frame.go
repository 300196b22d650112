package pipeline

import (
	"image"
	"image/color"

	"softrender/internal/camtrans"
	"softrender/internal/mesh"
	"softrender/internal/shade"
)

// MaxSide is the longest side of a picture, which the rasterizer's integer ranges set.
const MaxSide = 16384

// Frame is everything that decides one picture.
type Frame struct {
	Model *mesh.Model
	// Transform is the model matrix. It acts after each instance's own.
	Transform camtrans.Mat4
	Camera    camtrans.Camera
	// Up is the world's unit up direction, which the ground is square to.
	Up            camtrans.Vec3
	Width, Height int
	// Viewport is the rectangle that NDC maps to. It may reach past the picture.
	Viewport image.Rectangle
	// Samples is 1, 4, 8 or 16 a pixel.
	Samples int
	Look
}

// Look is how surfaces appear.
type Look struct {
	Shading shade.Mode
	Cull    Cull
	// Background is sRGB with straight alpha, and so is Color, for surfaces without a material.
	Background, Color color.NRGBA
	// Exposure is in stops. It and Lights, Shadows and AO belong to studio shading.
	Exposure float64
	// Lights, if there are any, replace the key, fill and rim lights. The environment stays.
	Lights []Light

	Flat, Shadows, Ground, AO bool
	// Wireframe draws every triangle's edges over the surface; Edges, silhouettes and creases.
	Wireframe, Edges bool
	// EdgeColor is the colour of both.
	EdgeColor color.NRGBA
	// LineWidth and PointSize are in pixels, at most MaxStroke. Zero picks one for the picture.
	LineWidth, PointSize float64
}

// MaxStroke is the widest line and the largest point, in pixels.
const MaxStroke = 256

// DefaultColor and DefaultEdgeColor are what a Look holds unless the user chooses.
var (
	DefaultColor     = color.NRGBA{R: 0xb4, G: 0xba, B: 0xc4, A: 0xff}
	DefaultEdgeColor = color.NRGBA{R: 0x1c, G: 0x1f, B: 0x26, A: 0xff}
)

// Cull says which faces are left out.
type Cull uint8

// The ways to cull.
const (
	CullByMaterial Cull = iota // back faces of single-sided materials
	CullNone
	CullBack
	CullFront
)

// Light is one of the user's own lights, in world space.
type Light struct {
	// Vector points towards a directional light, or is the position of a point light.
	Vector camtrans.Vec3
	Point  bool
	Color  color.NRGBA
	// Intensity 1 shows a white matte surface that faces the light as white.
	// A point light has that strength at the model's centre, and falls off by the inverse square.
	Intensity float64
}

// Stats counts a frame's triangles by fate, and says whether anything shows.
type Stats struct {
	Triangles int `json:"total"`
	// Outside lie wholly beyond one plane of the view volume.
	Outside int `json:"outside"`
	Culled  int `json:"culled"`
	// TooSmall have no area, or no sample within their bounding box.
	TooSmall int `json:"too_small"`
	// Clipped were cut at the near plane, the far plane or the guard band.
	Clipped int `json:"clipped"`
	// Drawn reached the rasterizer whole.
	Drawn int `json:"drawn"`
	// Blank is set when no primitive covers any sample.
	Blank bool `json:"-"`
}

// Hit is the nearest surface at a pixel's centre. The zero Hit is the background.
type Hit struct {
	// Triangle counts from 1 in file order; it is 0 on a line or a point.
	Triangle uint32
	// Object counts from 1.
	Object uint32
	// Depth is the distance along the view direction.
	Depth float64
	// Position and Normal are in world space; the normal has length 1 and faces the camera.
	Position, Normal camtrans.Vec3
}
