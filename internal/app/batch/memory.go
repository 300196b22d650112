package batch

import (
	"cmp"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"softrender/internal/app/job"
)

// What a job needs at its peak, in bytes. These are on the high side of measured peaks.
const (
	bytesPerJob = 8 << 20
	// A pixel of the picture, more for it if there are passes, and a pixel of a texture.
	bytesPerPixel, bytesPerPassPixel, bytesPerTexel = 16, 20, 14
	// A byte of a text format, of a binary one, and of a compressed one grows to this many.
	textGrowth, binaryGrowth, packedGrowth = 4, 8, 30
)

// Budget is the memory, in bytes, that the running jobs share.
func (b *Batch) Budget() int64 {
	const unknown = 4 << 30
	return cmp.Or(b.config.Memory, usableMemory()/2, unknown)
}

// estimateMemory guesses a job's peak from the sizes of its meshes and its pictures.
// It leaves textures out, because their files say little about their pixels.
func estimateMemory(plan *job.Plan) int64 {
	writes := func(kind job.Kind) bool {
		return slices.ContainsFunc(plan.Outputs(), func(o job.Output) bool { return o.Kind == kind })
	}
	perPixel := int64(bytesPerPixel)
	if writes(job.KindPass) {
		const widestPass = 12
		perPixel += max(bytesPerPassPixel, widestPass*int64(plan.Passes()))
	}
	if plan.Warps() {
		const finerPicture = 128
		perPixel += finerPicture
	}
	if writes(job.KindSheet) {
		perPixel += 4 * int64(plan.Pictures())
	}
	width, height := plan.Size()
	need := bytesPerJob + perPixel*int64(width)*int64(height)
	meshGrowth := int64(1)
	if plan.Traces() {
		// A large picture is traced in bands, and a mesh is copied into a tree.
		const bytesPerTracedPixel, mostTraced = 360, 3 << 19
		need, meshGrowth = need+bytesPerJob+bytesPerTracedPixel*min(int64(width)*int64(height), mostTraced), 2
	}
	for _, path := range plan.Meshes() {
		need += meshGrowth * meshMemory(path)
	}
	return need
}

func meshMemory(path string) int64 {
	size := fileSize(path)
	switch strings.ToLower(filepath.Ext(path)) {
	case ".gz", ".3mf", ".zip", ".zae", ".kmz":
		return size * packedGrowth
	case ".gltf":
		return (size + gltfBufferBytes(path)) * binaryGrowth
	case ".obj", ".off", ".dae":
		return size * textGrowth
	}
	return size * binaryGrowth
}

// gltfBufferBytes adds up the buffers beside a .gltf file, which hold its geometry.
func gltfBufferBytes(path string) (total int64) {
	const longest = 4 << 20 // a longer file embeds its data
	var document struct{ Buffers []struct{ URI string } }
	if fileSize(path) > longest || json.Unmarshal(readHead(path, longest), &document) != nil {
		return 0
	}
	for _, buffer := range document.Buffers {
		if filepath.IsLocal(buffer.URI) {
			total += fileSize(filepath.Join(filepath.Dir(path), buffer.URI))
		}
	}
	return total
}

func fileSize(path string) int64 {
	info, err := os.Stat(path)
	if err != nil {
		return 0
	}
	return info.Size()
}
