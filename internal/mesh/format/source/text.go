package source

import (
	"bytes"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const byteOrderMark = "\ufeff"

// sniffLength is how much of a text tells its encoding.
const sniffLength = 256

// DecodeText returns data as UTF-8 with \n line ends and no byte-order mark. It reads UTF-16
// and UTF-32, marked or not, and takes bytes that are not UTF-8 for Windows-1252.
// It never changes data, and returns data itself when that is already clean.
func DecodeText(data []byte) []byte {
	if wide := wideEncoding(data); wide != nil {
		data, _ = wide.NewDecoder().Bytes(data) // these decoders replace bad input and never fail
	}
	data = repairUTF8(bytes.TrimPrefix(data, []byte(byteOrderMark)))
	if bytes.IndexByte(data, '\r') < 0 {
		return data
	}
	data = bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n"))
	return bytes.ReplaceAll(data, []byte("\r"), []byte("\n"))
}

// DecodeName decodes a name taken from a file that is too large to go through DecodeText.
// The same bytes give the same name either way.
func DecodeName(name []byte) string { return string(repairUTF8(name)) }

// Text returns f with no byte-order mark and with ASCII characters as single bytes.
// Only UTF-16 and UTF-32 need converting for that, so other files are not read here,
// and keep their line ends and code page.
func (f *File) Text() (*File, error) {
	head, err := f.Head(sniffLength)
	if err != nil {
		return nil, err
	}
	text := *f
	switch {
	case wideEncoding(head) != nil:
		data, err := f.Bytes()
		if err != nil {
			return nil, err
		}
		text.content = inMemory(DecodeText(data))
	case bytes.HasPrefix(head, []byte(byteOrderMark)):
		const skip = int64(len(byteOrderMark))
		text.content = io.NewSectionReader(f.content, skip, f.Size()-skip)
	}
	return &text, nil
}

// wideEncoding recognises UTF-16 and UTF-32, and returns nil for anything else.
func wideEncoding(data []byte) encoding.Encoding {
	head := data[:min(len(data), sniffLength)]
	marked := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	switch {
	case marked("\xff\xfe\x00\x00") || spacedASCII(head, 4, 0):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case marked("\x00\x00\xfe\xff") || spacedASCII(head, 4, 3):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case marked("\xff\xfe") || spacedASCII(head, 2, 0):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case marked("\xfe\xff") || spacedASCII(head, 2, 1):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// spacedASCII reports whether most units of width bytes are a character at low and zeros elsewhere.
func spacedASCII(head []byte, width, low int) bool {
	spaced := 0
	for at := 0; at+width <= len(head); at += width {
		if unit := head[at : at+width]; unit[low] != 0 && bytes.Count(unit, []byte{0}) == width-1 {
			spaced++
		}
	}
	return 3*spaced > 2*(len(head)/width)
}

// repairUTF8 decides byte by byte, so that a name reads the same whatever else its file holds.
func repairUTF8(data []byte) []byte {
	if utf8.Valid(data) {
		return data
	}
	out := make([]byte, 0, len(data))
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if r == utf8.RuneError && size == 1 {
			// The five bytes that it leaves undefined stay apart too, or two names could become one.
			if r = charmap.Windows1252.DecodeByte(data[0]); r == utf8.RuneError {
				r = rune(data[0])
			}
		}
		out, data = utf8.AppendRune(out, r), data[size:]
	}
	return out
}
