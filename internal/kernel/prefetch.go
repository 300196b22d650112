//go:build !kernelgen

package kernel

import "unsafe"

// cachedBytes is about what a core's own caches hold. Prefetching from less only costs time.
const cachedBytes = 512 << 10

// Prefetch starts loading the records that the first three indices of each group name.
// A long kernel that meets its cache misses one by one runs at a fraction of its speed.
func Prefetch[Record any, Group [3]uint32 | Entry](records []Record, groups []Group) {
	if len(groups) > 0 && outgrowsCache(records) {
		prefetch(unsafe.Pointer(&records[0]), int(unsafe.Sizeof(records[0])),
			unsafe.Pointer(&groups[0]), int(unsafe.Sizeof(groups[0])), len(groups))
	}
}

func outgrowsCache[Record any](records []Record) bool {
	return len(records)*int(unsafe.Sizeof(records[0])) > cachedBytes
}

// NextBatch returns the vertex numbers of the triangles that follow the first Batch, as ClassifyAhead takes them. It
// returns nil if there are too few, or if the vertices need no prefetching.
func (in *ClassifyInput) NextBatch() *[3]Ints {
	if len(in.Triangles) < Batch+len(Ints{}) || !outgrowsCache(in.Vertices) {
		return nil
	}
	return (*[3]Ints)(unsafe.Pointer(&in.Triangles[Batch]))
}

// PrefetchPointers starts loading what some pointers point at.
func PrefetchPointers[T any](pointers []*T) {
	if len(pointers) > 0 {
		prefetchPointers(unsafe.Pointer(&pointers[0]), len(pointers))
	}
}

// cacheLines are the first nine, in groups of three.
var cacheLines = [3][3]uint32{{0, 1, 2}, {3, 4, 5}, {6, 7, 8}}

// PrefetchAll starts loading a block of up to 32 entries.
func PrefetchAll(block []Entry) {
	const lineBytes = 64
	prefetch(unsafe.Pointer(&block[0]), lineBytes, unsafe.Pointer(&cacheLines), int(unsafe.Sizeof(cacheLines[0])),
		len(cacheLines))
}

// PrefetchCorners is Prefetch for the first n lanes of three columns of indices.
func PrefetchCorners[Record any](records []Record, corners *[3]Ints, n int) {
	for i := range corners {
		Prefetch(records, unsafe.Slice((*[3]uint32)(unsafe.Pointer(&corners[i])), (min(n, Batch)+2)/3))
	}
}
