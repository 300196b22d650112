package look

import (
	"image"
	"math"

	"softrender/internal/camtrans"
	"softrender/internal/exact"
	"softrender/internal/kernel"
	"softrender/internal/pipeline"
	"softrender/internal/sys/alloc"
)

const (
	// occlusionRadius is how far a surface looks for others, as a share of the scene's diagonal.
	occlusionRadius = 0.055
	// occlusionSide is the longest side of the depth map, which otherwise has a texel for 2x2 pixels.
	occlusionSide = 2048
	// emptyDepth lies far behind the scene, which ends at 1.
	emptyDepth = 1e3
)

// drawOcclusion is the first half of screen-space ambient occlusion. It draws the view's depth at half size or
// less, and works out for each texel how open to the sky its surface is. Shading then filters that at each
// fragment, in the Occlude kernel.
func (r *Renderer) drawOcclusion(v *pipeline.View) (*kernel.DepthMap, error) {
	world := v.World
	pixels := max(2, (max(v.Size.X, v.Size.Y)+occlusionSide-1)/occlusionSide)
	shrink := 1 / float64(pixels)
	const smallest = 8 // the filter's window must fit
	size := image.Pt(max((v.Size.X+pixels-1)/pixels, smallest), max((v.Size.Y+pixels-1)/pixels, smallest))
	small := world.NewView(v.Camera, size, camtrans.Scaling(camtrans.Vec3{shrink, shrink, 1}).Mul(v.NDCToScreen))
	small.Cull, small.WithoutGlass = v.Cull, true
	zBuffer, err := r.drawDepth(small, 0)
	if err != nil {
		return nil, err
	}

	r.depths = alloc.Reuse(r.depths, len(zBuffer))
	m := depthMap(small, r.depths)
	x, y := v.Centre()
	m.FromPixel, m.Centre = float32(shrink), [2]float32{float32(x * shrink), float32(y * shrink)}
	err = world.Team.Ranges(len(zBuffer), 1<<14, func(_, from, to int) {
		for i := from; i < to; i++ {
			m.Texels[i] = [2]float32{emptyDepth, 1}
			if zBuffer[i][0] > 0 {
				m.Texels[i][0] = float32(small.DepthAt(float64(zBuffer[i][0])))
			}
		}
	})
	if err != nil {
		return nil, err
	}
	for len(r.openness) < world.Team.Workers() {
		r.openness = append(r.openness, new(kernel.Floats))
	}
	return m, world.Team.Each(size.Y, func(number, y int) {
		r.findOpenness(number, m, y, zBuffer[y*size.X:][:size.X])
	})
}

func depthMap(v *pipeline.View, texels [][2]float32) *kernel.DepthMap {
	m := &kernel.DepthMap{
		Texels: texels, Width: int32(v.Size.X), Height: int32(v.Size.Y),
		Radius:   float32(occlusionRadius * v.World.SeenBox.Size().Length() / v.Unit),
		MaxReach: float32(max(v.Size.X, v.Size.Y)) / 10,
	}
	if !v.Camera.Orthographic {
		m.Perspective = 1
	}
	for axis := range 2 {
		scale, offset := v.Lateral(axis)
		m.Scale[axis], m.Offset[axis] = float32(scale), float32(offset+float64(scale/2))
	}
	// Each texel of a 4x4 square turns its spiral of taps by another angle. The order is Bayer's dither matrix,
	// which gives neighbours very different angles.
	for i, rank := range [16]int{0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5} {
		sin, cos := exact.SinCos(float64(rank) * 360 / 16)
		bits := func(x float64) int32 { return int32(math.Float32bits(float32(x))) }
		m.Turns[0][i], m.Turns[1][i], m.Lengths[i] = bits(cos), bits(sin), bits(float64(rank*7%16)/16)
	}
	return m
}

// findOpenness fills in a row, from its first texel that shows something to its last.
func (r *Renderer) findOpenness(worker int, m *kernel.DepthMap, y int, zBuffer [][1]float32) {
	from, to := 0, len(zBuffer)
	for from < to && zBuffer[from][0] == 0 {
		from++
	}
	for from < to && zBuffer[to-1][0] == 0 {
		to--
	}
	row, start, out := m.Texels[y*len(zBuffer):], new([2]int32), r.openness[worker]
	for ; from < to; from += kernel.Batch {
		count := min(to-from, kernel.Batch)
		*start = [2]int32{int32(from), int32(y)}
		r.kernels.Openness(m, start, out, count)
		for i, open := range out[:count] {
			row[from+i][1] = open
		}
	}
}
