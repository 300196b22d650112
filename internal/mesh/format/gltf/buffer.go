package gltf

import (
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"strings"

	"softrender/internal/mesh/format/gltf/meshopt"
)

// view returns a buffer view's bytes, decompressed, and its stride, which is 0 for packed data.
func (r *reader) view(index integer) (data []byte, stride integer, err error) {
	v, err := lookUp(r.doc.BufferViews, "buffer view", index)
	if err != nil {
		return nil, 0, err
	}
	compressed := cmp.Or(v.Extensions.Khronos, v.Extensions.Vendor)
	if compressed == nil {
		data, err = r.slice(v.bufferRange)
	} else if data = r.views[index]; data == nil {
		data, err = r.decompress(compressed)
		r.views[index] = data
	}
	return data, v.ByteStride, within(err, "buffer view", index)
}

func (r *reader) decompress(c *compressedRange) ([]byte, error) {
	stream, err := r.slice(c.bufferRange)
	if err != nil {
		return nil, err
	}
	if err := r.spend(int64(max(c.Count, 0) * min(max(c.ByteStride, 0), maxStride))); err != nil {
		return nil, err
	}
	data, err := meshopt.Decode(stream, meshopt.Layout{Mode: c.Mode, Filter: c.Filter, Count: int(c.Count), Stride: int(c.ByteStride)})
	if err != nil {
		return nil, fmt.Errorf("meshopt: %w", err)
	}
	return data, nil
}

func (r *reader) slice(b bufferRange) ([]byte, error) {
	data, err := r.buffer(b.Buffer)
	if err != nil {
		return nil, err
	}
	end := b.ByteOffset + b.ByteLength
	if b.ByteOffset < 0 || b.ByteLength < 0 || end > integer(len(data)) {
		return nil, fmt.Errorf("bytes %d to %d lie outside buffer %d, which has %d and may be cut off", b.ByteOffset, end, b.Buffer, len(data))
	}
	return data[b.ByteOffset:end:end], nil
}

func (r *reader) buffer(index integer) ([]byte, error) {
	if data, ok := r.buffers[index]; ok {
		return data, nil
	}
	b, err := lookUp(r.doc.Buffers, "buffer", index)
	if err != nil {
		return nil, err
	}
	var data []byte
	switch {
	case isDataURI(b.URI):
		data, err = r.payloads.decode(b.URI)
	case b.URI != "":
		data, err = r.sideBuffer(b.URI)
	case index == 0 && r.binary != nil:
		data = r.binary
	default:
		err = errors.New("it has no URI, and no binary chunk holds it; the file may be cut off")
	}
	const padding = 3 // which some exporters count but do not write
	if err == nil && b.ByteLength > integer(len(data))+padding {
		err = fmt.Errorf("it is cut off: it has %d of its %d bytes", len(data), b.ByteLength)
	}
	if err != nil {
		// The error names the buffer, and not the accessor that happened to need it first.
		return nil, r.file.Errorf(0, "buffer %d: %w", index, err)
	}
	r.buffers[index] = data
	// Stored bytes do not count against the limit on decoded bytes. But many buffers may name the same file,
	// so only the largest buffer is exempt.
	r.decoded += min(r.stored, int64(len(data)))
	r.stored = max(r.stored, int64(len(data)))
	return data, r.spend(0)
}

func (r *reader) sideBuffer(uri string) ([]byte, error) {
	name := sideName(uri)
	f, err := r.loader.Side(r.file, name)
	if err != nil {
		return nil, fmt.Errorf("cannot read %q: %w", name, err)
	}
	defer f.Close()
	data, err := f.Bytes()
	if strings.HasPrefix(string(data[:min(len(data), 64)]), "version https://git-lfs") {
		return nil, fmt.Errorf("%q is a Git LFS pointer; fetch the real file with: git lfs pull", name)
	}
	return data, err
}

// sideName undoes a URI's percent-encoding. A file that really has such a name is found all the same.
func sideName(uri string) string {
	if name, err := url.PathUnescape(uri); err == nil {
		return name
	}
	return uri
}
