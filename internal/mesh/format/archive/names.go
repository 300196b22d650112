package archive

import (
	"encoding/binary"
	"hash/crc32"
	"io/fs"
	"path"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/klauspost/compress/zip"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
)

// A longer or deeper name than these can be unpacked nowhere, and would only make work.
const longestName, mostFolders = 4096, 64

// entry is a file or a folder within a folder. Of fs.DirEntry it has only the name, which is all that a listing
// asks for.
type entry struct {
	fs.DirEntry
	name string
	// page is the code page that the name was guessed to be in, or nil for Unicode.
	page encoding.Encoding
}

func (e entry) Name() string { return e.name }

// enter lists a path in its folder, and each new folder in the one above.
func (a *Archive) enter(name string, page encoding.Encoding) {
	for known := false; !known && name != "."; name = path.Dir(name) {
		folder := path.Dir(name)
		_, known = a.folders[folder]
		a.folders[folder] = append(a.folders[folder], entry{name: path.Base(name), page: page})
	}
}

// nameOf returns a member's path in UTF-8, with slashes and no step that leads upwards, and the code page if that
// was needed. It is empty for a folder and for what macOS adds.
func nameOf(file *zip.File, page encoding.Encoding) (string, encoding.Encoding) {
	name := unicodeName(file)
	if utf8.ValidString(name) {
		page = nil
	} else {
		name = decode(page, name)
	}
	// This comes after decoding, because a backslash can be the second byte of a Japanese or Chinese character.
	name = strings.ReplaceAll(name, `\`, "/")
	if strings.HasSuffix(name, "/") || len(name) > longestName || strings.Count(name, "/") > mostFolders {
		return "", nil
	}
	name = path.Clean("/" + name)
	if strings.Contains(name, "/__MACOSX/") || strings.Contains(name, "/._") {
		return "", nil
	}
	return name[1:], page
}

func isHidden(name string) bool { return strings.Contains("/"+name, "/.") }

// unicodeName returns the name in Info-ZIP's extra field, if there is one that is up to date, and else the plain name.
func unicodeName(file *zip.File) string {
	const unicodePath, header, versionAndChecksum = 0x7075, 4, 5
	for extra := file.Extra; len(extra) >= header; {
		tag, size := binary.LittleEndian.Uint16(extra), int(binary.LittleEndian.Uint16(extra[2:]))
		field := extra[header:min(header+size, len(extra))]
		if tag == unicodePath && len(field) > versionAndChecksum &&
			binary.LittleEndian.Uint32(field[1:]) == crc32.ChecksumIEEE([]byte(file.Name)) {
			return string(field[versionAndChecksum:])
		}
		extra = extra[header+len(field):]
	}
	return file.Name
}

func decode(page encoding.Encoding, name string) string {
	decoded, _ := page.NewDecoder().String(name) // these decoders replace bad input and never fail
	return decoded
}

// guessCodePage tells the code page of the names that are not UTF-8. The format says 437, but Windows writes its
// own. A page fits if it turns them all into nothing but its own script, with a whole word somewhere.
func guessCodePage(files []*zip.File) encoding.Encoding {
	var names strings.Builder
	for _, file := range files {
		if name := unicodeName(file); !utf8.ValidString(name) && names.Len() < 1<<16 {
			names.WriteString(name + "/")
		}
	}
	if names.Len() == 0 {
		return charmap.CodePage850
	}
	const longVowel, halfWidthKana = 'ー', 0xff61
	for _, guess := range []struct {
		page         encoding.Encoding
		shortestWord int
		isOwn        func(rune) bool
	}{
		{charmap.CodePage866, 3, func(r rune) bool { return r >= 'А' && r <= 'я' || r == 'ё' || r == 'Ё' }},
		{japanese.ShiftJIS, 2, func(r rune) bool {
			return r == longVowel || r < halfWidthKana && unicode.In(r, unicode.Hiragana, unicode.Katakana, unicode.Han)
		}},
		{simplifiedchinese.GBK, 2, func(r rune) bool { return unicode.Is(unicode.Han, r) }},
	} {
		words := strings.FieldsFunc(decode(guess.page, names.String()), func(r rune) bool { return r < utf8.RuneSelf })
		isForeign := func(word string) bool { return strings.TrimFunc(word, guess.isOwn) != "" }
		isWhole := func(word string) bool { return utf8.RuneCountInString(word) >= guess.shortestWord }
		if !slices.ContainsFunc(words, isForeign) && slices.ContainsFunc(words, isWhole) {
			return guess.page
		}
	}
	return charmap.CodePage850 // it has the letters of 437, and more
}

// otherReadings returns what a name would be in other code pages, so that a wrong guess loses no side file.
func (e entry) otherReadings() []string {
	if e.page == nil {
		return nil
	}
	raw, err := e.page.NewEncoder().String(e.name)
	if err != nil {
		return nil
	}
	readings := []string{raw}
	for _, page := range []encoding.Encoding{
		charmap.CodePage850, charmap.CodePage852, charmap.CodePage866, charmap.Windows1250, charmap.Windows1251,
		japanese.ShiftJIS, simplifiedchinese.GBK, korean.EUCKR,
	} {
		readings = append(readings, decode(page, raw))
	}
	return readings
}
