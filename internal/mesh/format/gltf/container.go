package gltf

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"softrender/internal/mesh/format/source"
)

const (
	glbMagic        = "glTF"
	glbHeaderSize   = 12
	chunkHeaderSize = 8
)

var errVersion1 = errors.New("this is glTF 1.0, and only 2.0 is read; upgrade it with: gltf-pipeline -i OLD -o NEW.glb")

// parse fills in the document, and the binary buffer of a GLB.
func (r *reader) parse() error {
	text, err := r.file.Bytes()
	if err != nil {
		return err
	}
	if bytes.HasPrefix(text, []byte(glbMagic)) {
		if text, r.binary, err = splitGLB(text); err != nil {
			return err
		}
	}
	text = bytes.TrimRight(source.DecodeText(text), "\x00\x1a") // padding should be spaces, but often is not
	return r.decodeJSON(r.payloads.lift(text))
}

// splitGLB goes by the chunks' own lengths, as exporters get the total in the header wrong.
func splitGLB(data []byte) (text, buffer []byte, err error) {
	if len(data) < glbHeaderSize+chunkHeaderSize {
		return nil, nil, errors.New("the file is cut off in its header")
	}
	if version := binary.LittleEndian.Uint32(data[4:]); version == 1 {
		return nil, nil, errVersion1
	} else if version != 2 {
		return nil, nil, fmt.Errorf("this is GLB version %d, and only 2 is read", version)
	}
	end := min(len(data), max(int(binary.LittleEndian.Uint32(data[8:])), glbHeaderSize))
	for at := glbHeaderSize; buffer == nil && at+chunkHeaderSize <= len(data); {
		size, kind := int(binary.LittleEndian.Uint32(data[at:])), string(data[at+4:at+chunkHeaderSize])
		content := data[at+chunkHeaderSize:]
		switch {
		case at >= end && text != nil && kind != "BIN\x00":
			return text, nil, nil // something else was appended to the file
		case size > len(content):
			return nil, nil, fmt.Errorf("the file is cut off: the chunk at byte %d has %d of its %d bytes", at, len(content), size)
		case text == nil && kind != "JSON":
			return nil, nil, fmt.Errorf("the first chunk is %q, not JSON", kind)
		case text == nil:
			text = content[:size]
		case kind == "BIN\x00":
			buffer = content[:size]
		}
		at += chunkHeaderSize + size
	}
	return text, buffer, nil
}

func (r *reader) decodeJSON(text []byte) error {
	// A JSON object takes hundreds of bytes once decoded, so a file of nothing but {} could fill the memory.
	// An object with any content takes at least ten bytes of text, so far denser files are refused.
	const freeObjects, bytesPerObject = 100_000, 8
	if objects := bytes.Count(text, []byte("{")); objects > freeObjects+len(text)/bytesPerObject {
		return fmt.Errorf("its JSON is padded with empty objects: %d in %d bytes", objects, len(text))
	}
	err := json.Unmarshal(text, &r.doc)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		if mended, changed := withoutNaN(text); changed && json.Valid(mended) {
			r.warn("its JSON has NaN or Infinity, which JSON does not allow; read as no value")
			return r.decodeJSON(mended)
		}
		line := 1 + bytes.Count(text[:syntax.Offset], []byte("\n"))
		return r.file.Errorf(line, "its JSON is broken or cut off: %w", err)
	}
	// Another version has other types, so the version explains a mismatch best.
	version := string(r.doc.Asset.Version)
	switch major, _, _ := strings.Cut(version, "."); major {
	case "", "2":
	case "0", "1":
		return errVersion1
	default:
		return fmt.Errorf("this is glTF version %q, and only 2.0 is read", version)
	}
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return fmt.Errorf("the property %q cannot be a JSON %s", strings.ToLower(mismatch.Field), mismatch.Value)
	}
	return err
}
