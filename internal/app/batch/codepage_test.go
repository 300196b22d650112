package batch

import (
	"os"
	"path/filepath"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/simplifiedchinese"
)

func TestAListIsReadInTheCodePageThatFindsItsFiles(t *testing.T) {
	for name, page := range map[string]encoding.Encoding{
		"表ソ.obj":   japanese.ShiftJIS, // both second bytes are backslashes
		"椅子.obj":   simplifiedchinese.GBK,
		"模型.obj":   simplifiedchinese.GBK, // these bytes are valid UTF-8 too
		"стул.obj": charmap.Windows1251,
		"café.obj": charmap.Windows1252,
	} {
		folder := t.TempDir()
		if err := os.WriteFile(filepath.Join(folder, name), nil, 0o600); err != nil {
			t.Fatal(err)
		}
		for _, want := range []string{"missing.obj\n" + name + "\n", `{"input": "` + name + `"}`} {
			data, err := page.NewEncoder().Bytes([]byte(want))
			if err != nil {
				t.Fatal(err)
			}
			if text, guessed := decodeList(data, folder); string(text) != want || guessed {
				t.Errorf("%v: got %q (a guess: %v), want %q", page, text, guessed, want)
			}
		}
	}
}
