package fbx

import (
	"bytes"
	"strconv"
	"strings"

	"softrender/internal/mesh/format/scan"
)

func nextTextValue(data []byte) (v value, rest []byte, found bool) {
	if data = skipSeparators(data); len(data) == 0 {
		return value{}, nil, false
	}
	if data[0] == '"' {
		text, rest, _ := bytes.Cut(data[1:], []byte(`"`))
		return value{text: view(text)}, rest, true
	}
	length := max(wordLength(data), 1)
	return parseWord(view(data[:length])), data[length:], true
}

func parseWord(word string) value {
	if whole, isWhole := parseWhole(word); isWhole {
		return value{number: float64(whole), whole: whole, isNumber: true}
	}
	if len(word) == 1 || word[0] == '*' {
		return value{text: word}
	}
	number, err := strconv.ParseFloat(word, 64)
	if err != nil {
		// This knows the ways in which C libraries print infinity and NaN.
		var isNumber bool
		if number, isNumber = scan.ParseFloat(word); !isNumber {
			return value{text: word}
		}
	}
	return value{number: number, isNumber: true}
}

// parseWhole is much faster than strconv for the short numbers that most of a file is.
func parseWhole(word string) (whole int64, ok bool) {
	digits, negative := strings.CutPrefix(word, "-")
	const safeDigits = 18
	if len(digits) > safeDigits && !strings.Contains(digits, ".") {
		whole, err := strconv.ParseInt(word, 10, 64)
		return whole, err == nil
	}
	for i := range len(digits) {
		if digits[i]-'0' > 9 {
			return 0, false
		}
		whole = 10*whole + int64(digits[i]-'0')
	}
	if negative {
		whole = -whole
	}
	return whole, len(digits) > 0
}
