package fbx

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"unsafe"

	"softrender/internal/mesh/format/source"
)

// oldestVersion is that of the first files with objects and connections.
const oldestVersion = 6000

// tree gathers a file's records within the limits, for either parser.
type tree struct {
	loader *source.Loader
	file   *source.File
	// open holds the records of the lists that are still being read, outermost first.
	open  []record
	count int64
}

// parse returns a record whose children are those at the top of the file.
func parse(l *source.Loader, f *source.File) (*record, error) {
	data, err := f.Bytes()
	if err != nil {
		return nil, err
	}
	var (
		t       = &tree{loader: l, file: f}
		root    *record
		version int
	)
	if bytes.HasPrefix(data, []byte(Magic)) {
		root, version, err = t.parseBinary(data)
	} else {
		root, err = t.parseText(source.DecodeText(data))
		version = int(cmp.Or(root.child("FBXHeaderExtension").child("FBXVersion").first().whole, oldestVersion))
	}
	switch {
	case err != nil:
		return nil, err
	case version < oldestVersion:
		return nil, source.Unsupported("it is FBX version %d, and only 6100 and later are read; export it again",
			version)
	case root.child("Objects") == nil || root.child("Connections") == nil:
		return nil, fmt.Errorf("%w, or is no model: it lacks its objects or their connections", errCutOff)
	}
	return root, nil
}

func (t *tree) add(r record) error {
	t.open = append(t.open, r)
	// A record takes several times the room in memory that it can take in a file.
	const checkEvery, size = 1 << 16, int64(unsafe.Sizeof(r))
	if t.count++; t.count%checkEvery != 0 {
		return nil
	}
	return cmp.Or(
		t.loader.CheckBytes(t.file, 2*size*t.count),
		t.loader.CheckMemory(t.file, "its records", 4*size*(int64(len(t.open))+checkEvery)),
		t.loader.Team.Err(),
	)
}

// close returns the records that were added since there were mark of them open.
func (t *tree) close(mark int) []record {
	if mark == len(t.open) {
		return nil
	}
	list := slices.Clone(t.open[mark:])
	t.open = t.open[:mark]
	return list
}

func (t *tree) checkDepth(depth int) error {
	if limit := t.loader.Limits.Nesting; depth > limit {
		return source.OverLimit("", "its records are nested deeper than the limit of %d", limit)
	}
	return nil
}
