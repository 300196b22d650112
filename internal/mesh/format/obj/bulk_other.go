//go:build !amd64 || purego

package obj

func scanVertices(_ *vertexBatch, _ *byte, at, _ int) (end, lines int) { return at, 0 }

func scanFaces(_ *faceBatch, _ *byte, at, _ int) (end, lines, corners int) { return at, 0, 0 }

func convertTails(*uint32, *uint64, int) {}

func matchVertices(_ *vertexBatch, _ *pattern, _ *byte, at, _ int) (end, lines int) { return at, 0 }

func matchFaces(_ *faceBatch, _ *pattern, _ *byte, at, _ int) (end, lines int) { return at, 0 }
