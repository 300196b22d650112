package look

import (
	"image"
	"math"

	"softrender/internal/camtrans"
	"softrender/internal/pipeline"
	"softrender/internal/texture"
)

const (
	groundSide = 256
	// groundSpread is how far the shadow reaches beyond the model's foot, as a share of the model's longest side.
	groundSpread = 0.15
)

// contactLayers make up the shadow: what is close to the ground darkens it sharply, and what is high, softly.
// Heights and blurs are shares of the model's longest side.
var contactLayers = [...]struct{ height, blur, darkness float64 }{
	{0.025, 0.014, 0.5},
	{0.14, 0.055, 0.4},
	{0.9, groundSpread, 0.3},
}

// drawGround makes a contact shadow on the plane under the model. The model lies wholly on the camera's side
// of that plane, so the shadow is part of the background and needs no depth test.
// It returns nil where the camera cannot see the ground from above.
func (r *Renderer) drawGround(v *pipeline.View, worldUp camtrans.Vec3) (*pipeline.BackgroundShadow, error) {
	world := v.World
	below := poseAlong(camtrans.Vec3{}, worldUp)
	box := world.Model.VisibleBounds(below.View().Mul(world.Transform))
	extent := box.Size()
	size := max(extent[0], extent[1], extent[2])
	if box.IsEmpty() || size == 0 {
		return nil, nil
	}
	box.Max[2] = -groundLevel(world, worldUp)
	// The camera looks up from one size below the middle of the model's foot.
	half := float64(max(extent[0], extent[1])/2) + float64(size*groundSpread*1.1)
	below = below.Move(box.Center()[0], box.Center()[1], -box.Max[2]-size)
	g := placeGround(v, below.Move(-half, half, size), 2*half)
	if g == nil {
		return nil, nil
	}
	camera := camtrans.Camera{Pose: below, Lens: camtrans.Orthographic(2*half, 1, size/2, 3*size)}
	up := squareView(world, camera, groundSide)
	up.Strokes, up.LineWidth, up.BlendCutoff = true, 1, faintestHit
	zBuffer, err := r.drawDepth(up, 0)
	if err != nil {
		return nil, err
	}
	var layers [len(contactLayers)][]int32
	err = world.Team.Each(len(layers), func(_, i int) {
		top := up.ReversedZAt(size * (1 + contactLayers[i].height))
		layers[i] = closeness(zBuffer, top, up.ReversedZAt(size))
		blur(layers[i], max(1, int(contactLayers[i].blur*size/(2*half)*groundSide/blurPasses)))
	})
	if err != nil {
		return nil, err
	}
	clamped := texture.Layout{WrapU: texture.Clamp, WrapV: texture.Clamp}
	g.Texture, err = texture.New(darken(layers[:])).Sampler(world.Team, clamped)
	return g, err
}

// groundLevel is how far along the up direction the ground lies. It stays where it is while the model jumps.
func groundLevel(world *pipeline.World, worldUp camtrans.Vec3) float64 {
	fromBelow := poseAlong(camtrans.Vec3{}, worldUp).View().Mul(world.Transform)
	lowest := world.Model.VisibleBounds(fromBelow).Max[2]
	if travel := world.Model.Travel; travel != nil {
		lowest = max(lowest, travel.Bounds(fromBelow).Max[2])
	}
	return -lowest
}

// placeGround finds the square that starts at a pose's eye and runs right and down from it.
func placeGround(v *pipeline.View, corner camtrans.Pose, side float64) *pipeline.BackgroundShadow {
	toward := v.Camera.Eye.Sub(corner.Eye)
	if v.Camera.Orthographic {
		toward = v.Camera.W
	}
	if toward.Unit().Dot(corner.W) > -1e-6 {
		return nil
	}
	x, y := v.Centre()
	toPixels := camtrans.Translation(camtrans.Vec3{-x, -y, 0}).Mul(v.ToScreen).Mul(v.ToView).
		Mul(camtrans.FromColumns(corner.U.Scale(side), corner.V.Scale(-side), camtrans.Vec3{}, corner.Eye))
	// A plane's picture is a homography: the 3x3 matrix from (u, v, 1) to homogeneous pixels. Shading needs its
	// inverse, at any scale, and the transposed normal matrix is that.
	flat := camtrans.Identity()
	for i, row := range []camtrans.Vec4{toPixels[0], toPixels[1], toPixels[3]} {
		flat[i] = camtrans.Vec4{row[0], row[1], row[3]}
	}
	inverse := pipeline.UnitScale(flat).NormalMatrix().Transposed()
	g := &pipeline.BackgroundShadow{Homography: pipeline.NarrowRows(pipeline.UnitScale(inverse)), Bounds: v.Scissor}

	box := camtrans.EmptyBox()
	for _, uv := range []camtrans.Vec3{{0, 0, 1}, {1, 0, 1}, {0, 1, 1}, {1, 1, 1}} {
		p := flat.Direction(uv)
		if p[2] <= 0 {
			return g
		}
		box = box.With(camtrans.Vec3{p[0]/p[2] + x, p[1]/p[2] + y})
	}
	pixel := func(at float64) int { return int(min(max(at, -1), pipeline.MaxSide)) }
	g.Bounds = image.Rect(pixel(box.Min[0]), pixel(box.Min[1]), pixel(box.Max[0])+1, pixel(box.Max[1])+1)
	return g
}

const (
	closenessOne = 1 << 16
	// blurPasses of a box come close to a Gaussian.
	blurPasses = 3
)

// closeness says how close to the ground each texel's surface is. It rises as a square, from 0 at the reversed Z
// top to closenessOne at the reversed Z floor.
func closeness(zBuffer [][1]float32, top, floor float64) []int32 {
	out, scale := make([]int32, len(zBuffer)), 1/(floor-top)
	for i, reversedZ := range zBuffer {
		if t := (float64(reversedZ[0]) - top) * scale; t > 0 && reversedZ[0] > 0 {
			out[i] = int32(min(t*t, 1) * closenessOne)
		}
	}
	return out
}

// blur filters a square in place, close to a Gaussian. Each step runs a box filter along the rows and writes its
// result transposed, so two steps filter both ways and leave the square as it lay.
func blur(values []int32, radius int) {
	from, to := values, make([]int32, len(values))
	reciprocal := int64(1 << 24 / (2*radius + 1))
	for range 2 * blurPasses {
		for y := range groundSide {
			row, sum := from[y*groundSide:][:groundSide], int64(0)
			for x := -radius; x < groundSide; x++ {
				if x+radius < groundSide {
					sum += int64(row[x+radius])
				}
				if x >= 0 {
					to[x*groundSide+y] = int32(sum * reciprocal >> 24)
				}
				if x >= radius {
					sum -= int64(row[x-radius])
				}
			}
		}
		from, to = to, from
	}
}

// darken multiplies the layers' shadows, into the alpha of a picture whose border stays clear.
func darken(layers [][]int32) *image.NRGBA {
	shadow := image.NewNRGBA(image.Rect(0, 0, groundSide, groundSide))
	for y := 1; y < groundSide-1; y++ {
		for i := y*groundSide + 1; i < (y+1)*groundSide-1; i++ {
			light := 1.0
			for l, layer := range layers {
				light = float64(light * (1 - float64(float64(layer[i])*(contactLayers[l].darkness/closenessOne))))
			}
			shadow.Pix[4*i+3] = uint8(math.Round(255 * (1 - light)))
		}
	}
	return shadow
}
