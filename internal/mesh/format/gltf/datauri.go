package gltf

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"net/url"
	"strconv"
	"strings"
)

func isDataURI(uri string) bool { return len(uri) >= 5 && strings.EqualFold(uri[:5], "data:") }

// payloads holds the base64 of a document's data URIs. It is most of such a file, and the JSON
// decoder would take several times longer to step over it than it takes to decode.
type payloads [][]byte

// lift returns text with each plain payload replaced by #N, which no base64 can be.
func (p *payloads) lift(text []byte) []byte {
	const marker = ";base64,"
	var lean []byte
	for {
		before, after, found := bytes.Cut(text, []byte(marker))
		end := bytes.IndexByte(after, '"')
		if !found || end < 0 {
			break
		}
		lean = append(append(lean, before...), marker...)
		if payload := after[:end]; bytes.IndexByte(payload, '\\') >= 0 || bytes.IndexByte(payload, '%') >= 0 {
			lean = append(lean, payload...)
		} else {
			lean = fmt.Appendf(lean, "#%d", len(*p))
			*p = append(*p, payload)
		}
		text = after[end:]
	}
	if lean == nil {
		return text
	}
	return append(lean, text...)
}

// decode returns the bytes of a data URI.
func (p payloads) decode(uri string) ([]byte, error) {
	header, text, _ := strings.Cut(uri, ",")
	text, err := url.PathUnescape(text)
	data := []byte(text)
	if err == nil && strings.HasSuffix(strings.ToLower(header), ";base64") {
		if number, lifted := strings.CutPrefix(text, "#"); lifted {
			if n, err := strconv.Atoi(number); err == nil && n >= 0 && n < len(p) {
				data = p[n]
			}
		}
		data, err = decodeBase64(data)
	}
	if err != nil {
		return nil, fmt.Errorf("its data URI is broken: %w", err)
	}
	return data, nil
}

// decodeBase64 takes either alphabet, with or without padding.
func decodeBase64(text []byte) ([]byte, error) {
	encoding := base64.RawStdEncoding
	if bytes.IndexByte(text, '-') >= 0 || bytes.IndexByte(text, '_') >= 0 {
		encoding = base64.RawURLEncoding
	}
	return encoding.AppendDecode(nil, bytes.TrimRight(text, "=\r\n "))
}
