package render

import (
	"image"
	"image/color"

	"softrender/internal/pipeline"
	"softrender/internal/shade"
)

// Options say how a picture is drawn. A zero field is the command's default, and a field has the name of its flag.
type Options struct {
	// Width and Height are in pixels, at most [MaxSide]. With one of them alone the picture is square.
	Width, Height int
	// Viewport is the part of the picture that the camera's view fills. It may reach past the picture.
	Viewport image.Rectangle
	// Samples is 1, 4, 8 or 16 a pixel. Its flag is --aa.
	Samples int

	// Transform is the model matrix.
	Transform *Matrix
	// Animation is the name of one of [Model.Clips], or its number from 1, and Time picks its pose in seconds.
	// Time alone picks from the first clip. Without Time, the clip's first frame is drawn, and a fitted camera holds
	// all its frames, FPS to the second.
	Animation string
	Time      *float64
	FPS       float64
	// View says where the camera stands and what it sees. Whatever it leaves out is fitted to the model.
	View View
	// Camera, if set, is used as it is, and only Up is read from View. [Fit] and [Frame] give such cameras.
	Camera *Camera

	Shading Shading
	Cull    Cull
	// Variant names one of [Model.Variants].
	Variant string
	// Background is transparent by default. Color is that of surfaces with no material and no vertex colour.
	Background, Color color.Color
	// BackgroundImage is shown behind the model, as large as fits and centred, with Background behind it in turn.
	// An *image.NRGBA is the quickest.
	BackgroundImage image.Image
	// Exposure is in stops, from -20 to 20. It, Lights, Shadows and AO need a shading that has lights.
	Exposure float64
	// Lights replace the studio's lights or the model's own. There are at most [MaxLights].
	Lights []Light
	// Shadows lets the lights cast soft shadows, Ground puts a contact shadow under the model, and AO darkens creases.
	Shadows, Ground, AO bool
	// Environment lights the physically based shadings, and is the built-in studio by default. It is turned by
	// EnvironmentRotation degrees about the up axis, and its light is multiplied by EnvironmentIntensity, by default 1.
	Environment          *Environment
	EnvironmentRotation  float64
	EnvironmentIntensity *float64
	// BackgroundEnvironment shows it in place of Background.
	BackgroundEnvironment bool
	// ToneMap is for the physically based shadings.
	ToneMap ToneMap
	// Anisotropy is the most samples of a texture along a slanted footprint, from 1 to [MaxAnisotropy]. By default
	// it is that many for the physically based shadings, and 1 for the others.
	Anisotropy int
	// Quality is the effort of [Photo] shading.
	Quality Quality
	// Flat shades each triangle by its own plane.
	Flat bool
	// Wireframe draws every triangle's edges over the surface, and Edges the silhouettes and creases, in EdgeColor.
	Wireframe, Edges bool
	EdgeColor        color.Color
	// LineWidth and PointSize are in pixels, at most [MaxStroke]. By default they suit the picture.
	LineWidth, PointSize float64

	// Passes are the data images to make beside the picture.
	Passes []Pass
	// Threads bounds the goroutines that work, by default one for each core. It never changes a pixel.
	Threads int
	// Progress, if set, is told now and then the share of a slow picture that is done, up to 1. Only [Photo] shading
	// is that slow. The calls come from any goroutine, one at a time, and hold up the work.
	Progress func(done float64)
}

// The bounds on Options.
const (
	MaxSide   = pipeline.MaxSide
	MaxStroke = pipeline.MaxStroke
	MaxLights = 16
)

// What a zero field of Options means.
const (
	DefaultSide    = 1024
	DefaultSamples = 8
)

// Shading is a way of lighting surfaces.
type Shading uint8

// The shadings.
const (
	// Studio lights each material with a key, a fill and a rim light that follow the camera.
	Studio = Shading(shade.Studio)
	// Lambert is one matte light from the camera, as a plain OpenGL program would draw it.
	Lambert = Shading(shade.Lambert)
	// Unlit shows the base colours.
	Unlit = Shading(shade.Unlit)
	// Normal shows world-space normals as colours.
	Normal = Shading(shade.Normal)
	// PBR draws every glTF material under an environment and the model's own lights, as a web viewer does.
	PBR = Shading(shade.PBR)
	// Photo draws the same materials with real shadows, reflections, refraction and bounced light.
	Photo = Shading(shade.Photo)
)

// Cull says which faces are left out.
type Cull uint8

// The ways to cull. By default, only the back faces of single-sided materials are left out.
const (
	CullByMaterial = Cull(pipeline.CullByMaterial)
	CullNone       = Cull(pipeline.CullNone)
	CullBack       = Cull(pipeline.CullBack)
	CullFront      = Cull(pipeline.CullFront)
)

// Light is a light in world space. Set either Direction or Position.
type Light struct {
	// Direction points towards a light that is infinitely far away.
	Direction Vector
	// Position is that of a point light, which has its Intensity at the model's centre and falls off with the
	// square of the distance.
	Position *Vector
	// Color is white by default.
	Color color.Color
	// Intensity is 1 by default, which shows a white matte surface that faces the light as white.
	Intensity *float64
}
