package stl

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"
	"sync/atomic"

	"softrender/internal/mesh"
	"softrender/internal/mesh/format/assemble"
	"softrender/internal/mesh/format/source"
	"softrender/internal/sys/alloc"
)

// A binary file is 80 bytes of free text and a count. Then each facet is a normal, three
// vertices and an attribute word.
const (
	commentSize = 80
	headerSize  = commentSize + 4
	facetSize   = 50
	vectorSize  = 12

	// sampleFacets is how many facets show whether a file is an STL.
	sampleFacets = 16
	// blockFacets is how many make a piece of the soup. They are read readFacets at a time, to stay in the cache.
	blockFacets = 32 << 10
	readFacets  = 2 << 10
)

// IsBinary reports whether a file of the given size that starts with head is a binary STL.
// The format has no mark, so either its count explains its size, or its first facets look real.
func IsBinary(head []byte, size int64) bool {
	if len(head) < headerSize {
		return false
	}
	count := claimedFacets(head)
	if count > 0 && size == headerSize+count*facetSize {
		return true
	}
	body := head[headerSize:]
	sample := min(len(body)/facetSize, sampleFacets)
	if count > 0 {
		sample = int(min(int64(sample), count))
	}
	solid := false
	for facet := range slices.Chunk(body[:sample*facetSize], facetSize) {
		if !isPlausible(facet) {
			return false
		}
		solid = solid || vectorAt(facet, 1) != vectorAt(facet, 2)
	}
	// Four characters of text, read as the count of facets, give a larger number than this.
	const countInText = 0x09000000
	return solid && count < countInText
}

func claimedFacets(header []byte) int64 {
	return int64(binary.LittleEndian.Uint32(header[commentSize:]))
}

// isPlausible looks for a normal that is zero or of length 1, and coordinates of a sane size.
func isPlausible(facet []byte) bool {
	n := vectorAt(facet, 0)
	squared := float32(n[0]*n[0]) + float32(n[1]*n[1]) + float32(n[2]*n[2])
	if n != [3]float32{} && !(squared > 0.99 && squared < 1.01) {
		return false
	}
	for corner := 1; corner <= 3; corner++ {
		for _, x := range vectorAt(facet, corner) {
			if size := math.Abs(float64(x)); x != 0 && !(size > 1e-30 && size < 1e12) {
				return false
			}
		}
	}
	return true
}

func vectorAt(facet []byte, i int) [3]float32 { return readPoint(facet[i*vectorSize:]).position() }

func readBinary(l *source.Loader, f *source.File) (*mesh.Model, error) {
	header := make([]byte, headerSize)
	if err := f.Fill(header, 0); err != nil {
		return nil, err
	}
	count, err := countFacets(l, f, claimedFacets(header))
	if err != nil {
		return nil, err
	}
	r := binaryReader{file: f, soup: newSoup(l.Team, f, (count+blockFacets-1)/blockFacets), attributes: make([]uint16, count)}
	r.soup.corners = alloc.Make[uint32](3 * count)
	buffers, faults := make([][]byte, l.Team.Workers()), make([]error, len(r.soup.pieces))
	err = l.Team.Ranges(count, blockFacets, func(worker, from, to int) {
		buffers[worker] = alloc.Reuse(buffers[worker], readFacets*facetSize)
		faults[from/blockFacets] = r.readBlock(r.soup.begin(worker), buffers[worker], from, to)
	})
	if err = cmp.Or(err, cmp.Or(faults...)); err != nil {
		return nil, err
	}
	positions, corners := r.soup.weld()
	m := &mesh.Mesh{Positions: positions, Triangles: inThrees(corners)}
	if colors := facetColors(header[:commentSize], r.attributes); colors != nil {
		assemble.DecodeColors(l.Team, colors, 255, assemble.Unpainted)
		m.Colors = assemble.PerTriangle(l.Team, colors)
	}
	if r.damaged.Load() {
		if err := dropFacets(l, f, m); err != nil {
			return nil, err
		}
	}
	return assemble.Model(f, m), nil
}

// dropFacets leaves out the facets that are not finite.
func dropFacets(l *source.Loader, f *source.File, m *mesh.Mesh) error {
	const cause = "facet %d, at byte %d, has a coordinate that is not a finite number"
	size := facetOffset(len(m.Triangles))
	damage := assemble.DropDamaged(m)
	first := slices.Index(damage.Triangles, true)
	// In random bytes, one facet in 29 is not finite. Where the count does not explain the file's size either, that
	// is a sign that it is no STL at all.
	if size != f.Size() && damage.NotFinite > max(1, len(damage.Triangles)/100) {
		return f.Errorf(0, cause, first+1, facetOffset(first))
	}
	l.WarnTimes(f, 0, damage.NotFinite, cause+"; it is %w", first+1, facetOffset(first), assemble.ErrLeftOut)
	return nil
}

// countFacets holds the header's count against the file's size.
func countFacets(l *source.Loader, f *source.File, count int64) (int, error) {
	present, exact := (f.Size()-headerSize)/facetSize, (f.Size()-headerSize)%facetSize == 0
	switch {
	case count > present:
		return 0, f.Errorf(0, "the file is cut off: its header counts %d facets, but it ends at byte %d, after %d", count, f.Size(), present)
	case count == 0 && present > 0 && exact:
		l.Warn(f, 0, "its header counts no facets; the %d that follow are drawn", present)
		count = present
	case count < present && exact:
		l.Warn(f, 0, "its header counts %d facets; the %d bytes after them are ignored", count, (present-count)*facetSize)
	}
	return int(count), l.CheckTriangles(f, count)
}

type binaryReader struct {
	file       *source.File
	soup       *soup
	attributes []uint16
	damaged    atomic.Bool
}

// readBlock makes one piece of the soup from a range of facets.
func (r *binaryReader) readBlock(b *bowl, buffer []byte, from, to int) error {
	b.indices = r.soup.corners[3*from : 3*to]
	for first := from; first < to; first += readFacets {
		data := buffer[:min(readFacets, to-first)*facetSize]
		if err := r.file.Fill(data, facetOffset(first)); err != nil {
			return err
		}
		addFacets(b, data, inThrees(r.soup.corners)[first:], r.attributes[first:])
	}
	r.soup.finishTriangles(b, from/blockFacets)
	if slices.ContainsFunc(b.inner, assemble.NotFinite) || slices.ContainsFunc(b.outer, assemble.NotFinite) {
		r.damaged.Store(true)
	}
	return nil
}

func addFacets(b *bowl, data []byte, triangles [][3]uint32, attributes []uint16) {
	for i := range len(data) / facetSize {
		facet, corners := (*[facetSize]byte)(data[i*facetSize:]), &triangles[i]
		corners[0] = b.vertexAt(readPoint(facet[vectorSize:]))
		corners[1] = b.vertexAt(readPoint(facet[2*vectorSize:]))
		corners[2] = b.vertexAt(readPoint(facet[3*vectorSize:]))
		attributes[i] = binary.LittleEndian.Uint16(facet[4*vectorSize:])
	}
}

func facetOffset(facet int) int64 { return headerSize + int64(facet)*facetSize }
