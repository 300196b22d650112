package batch

import (
	"cmp"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"softrender/internal/job"
)

// What a job needs at its peak, in bytes. These are on the high side of measured peaks.
const (
	bytesPerJob   = 8 << 20
	bytesPerPixel = 24
	// A byte of a text format, of a binary one, and of a compressed one grows to this many.
	textGrowth, binaryGrowth, packedGrowth = 4, 12, 30
)

// Budget is the memory, in bytes, that the running jobs share.
func (b *Batch) Budget() int64 {
	const unknown = 4 << 30
	return cmp.Or(b.config.Memory, usableMemory()/2, unknown)
}

// estimateMemory guesses a job's peak from the sizes of its files and its pictures.
func estimateMemory(input string, plan *job.Plan) int64 {
	width, height := plan.Size()
	return bytesPerJob + bytesPerPixel*int64(width)*int64(height) + modelMemory(input)
}

func modelMemory(path string) int64 {
	size := fileSize(path)
	switch extension := strings.ToLower(filepath.Ext(path)); {
	case extension == ".gz" || extension == ".3mf":
		return size * packedGrowth
	case extension == ".gltf":
		return (size + gltfSideBytes(path)) * binaryGrowth
	case slices.Contains([]string{".obj", ".off"}, extension):
		return size * textGrowth
	}
	return size * binaryGrowth
}

// gltfSideBytes adds up the buffers and images beside a .gltf file, which hold nearly all of it.
func gltfSideBytes(path string) (total int64) {
	const longest = 4 << 20 // a longer file embeds its data
	type side struct{ URI string }
	var document struct{ Buffers, Images []side }
	if fileSize(path) > longest || json.Unmarshal(readHead(path, longest), &document) != nil {
		return 0
	}
	for _, s := range slices.Concat(document.Buffers, document.Images) {
		if filepath.IsLocal(s.URI) {
			total += fileSize(filepath.Join(filepath.Dir(path), s.URI))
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
