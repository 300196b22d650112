package golden

import (
	"bytes"
	"encoding/base64"
	"encoding/xml"
	"image"
	"image/color"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"softrender/internal/imagefile/compare"
)

const markup = `<script>alert("x")</script> & '`

func encode(t *testing.T, picture image.Image) []byte {
	t.Helper()
	var data bytes.Buffer
	if err := png.Encode(&data, picture); err != nil {
		t.Fatal(err)
	}
	return data.Bytes()
}

func TestJUnitKeepsNamesAsText(t *testing.T) {
	var text bytes.Buffer
	results := Results{
		{Name: markup + "\x1b", Status: Different, Message: "]]> " + markup},
		{Name: "b", Status: Missing}, {Name: "c", Status: Failed}, {Name: "d", Status: Orphaned},
		{Name: "e", Status: Passed}, {Name: "f", Status: New},
	}
	if err := results.WriteJUnit(&text, "golden"); err != nil {
		t.Fatal(err)
	}
	var read struct {
		Suite struct {
			Tests    int `xml:"tests,attr"`
			Failures int `xml:"failures,attr"`
			Errors   int `xml:"errors,attr"`
			Skipped  int `xml:"skipped,attr"`
			Cases    []struct {
				Name    string  `xml:"name,attr"`
				Failure *string `xml:"failure"`
			} `xml:"testcase"`
		} `xml:"testsuite"`
	}
	if err := xml.Unmarshal(text.Bytes(), &read); err != nil {
		t.Fatal(err)
	}
	s := read.Suite
	if [...]int{s.Tests, s.Failures, s.Errors, s.Skipped} != [...]int{6, 2, 1, 1} {
		t.Errorf("totals: %+v", s)
	}
	if !strings.HasPrefix(s.Cases[0].Name, markup) || *s.Cases[0].Failure != "]]> "+markup || s.Cases[4].Failure != nil {
		t.Errorf("cases:\n%s", &text)
	}
}

func TestPageIsSelfContainedAndKeepsNamesAsText(t *testing.T) {
	suite := Suite{Folder: t.TempDir(), Gallery: Gallery{t.TempDir()}}
	expected := encode(t, filled(9, 5, slate))
	actual := encode(t, dotted(7, 3, color.NRGBA{A: 255}))
	if err := os.WriteFile(filepath.Join(suite.Folder, "a.png"), expected, 0o666); err != nil {
		t.Fatal(err)
	}
	result, err := suite.judge("a.png", actual, true)
	if err != nil {
		t.Fatal(err)
	}
	result.Name, result.Input = "a.png", markup
	var page strings.Builder
	results := Results{result, {Name: markup, Status: Failed, Message: markup}, {Name: markup, Status: Passed, Message: markup}}
	if err := results.WriteHTML(&page, markup, suite.Gallery); err != nil {
		t.Fatal(err)
	}
	for part, want := range map[string]int{
		"<script":                           1,
		"&lt;script&gt;":                    7,
		` src="`:                            3,
		` src="data:image/png;base64,`:      3,
		" href=":                            0,
		`data-worst-x="7" data-worst-y="3"`: 1,
		base64.StdEncoding.EncodeToString(expected): 1,
		base64.StdEncoding.EncodeToString(actual):   1,
	} {
		if got := strings.Count(page.String(), part); got != want {
			t.Errorf("the page has %q %d times, want %d", part, got, want)
		}
	}

	if _, err := suite.judge("a.png", expected, true); err != nil {
		t.Fatal(err)
	}
	if stale, _ := os.ReadDir(suite.Gallery.pictures()); len(stale) > 0 {
		t.Errorf("a golden that passes again leaves %v in the report", stale)
	}
}

func TestUpdateRewritesOnlyWhatChanged(t *testing.T) {
	picture := filled(9, 5, slate)
	actual := encode(t, picture)
	wide := image.NewNRGBA64(picture.Rect)
	for i := range 9 * 5 {
		wide.Set(i%9, i/9, slate)
	}
	for name, c := range map[string]struct {
		golden           []byte
		checked, updated Status
	}{
		"the same":          {actual, Passed, Passed},
		"encoded otherwise": {encode(t, wide), Passed, Passed},
		"within tolerance":  {encode(t, dotted(0, 0, color.NRGBA{0x41, 0x50, 0x60, 0xff})), Passed, Passed},
		"beyond tolerance":  {encode(t, dotted(0, 0, color.NRGBA{0x42, 0x50, 0x60, 0xff})), Different, Updated},
		"another size":      {encode(t, filled(5, 9, slate)), Different, Updated},
		"cut off":           {actual[:len(actual)/2], Different, Updated},
		"absent":            {nil, Missing, New},
	} {
		suite := Suite{Folder: t.TempDir(), Tolerance: compare.Tolerance{Levels: 1}}
		path := filepath.Join(suite.Folder, "a.png")
		if c.golden != nil {
			if err := os.WriteFile(path, c.golden, 0o666); err != nil {
				t.Fatal(err)
			}
		}
		for _, status := range []Status{c.checked, c.updated} {
			want := c.golden
			if status == Updated || status == New {
				want = actual
			}
			result, err := suite.judge("a.png", actual, true)
			if after, _ := os.ReadFile(path); err != nil || result.Status != status || !bytes.Equal(after, want) {
				t.Errorf("%s, update %v: %+v, %v; want %s, and the file is right: %v", name, suite.Update, result, err, status, bytes.Equal(after, want))
			}
			suite.Update = true
		}
	}
}

func filled(width, height int, c color.NRGBA) *image.NRGBA {
	picture := image.NewNRGBA(image.Rect(0, 0, width, height))
	for i := range width * height {
		picture.SetNRGBA(i%width, i/width, c)
	}
	return picture
}

var slate = color.NRGBA{R: 0x40, G: 0x50, B: 0x60, A: 0xff}

// dotted is a slate picture with one other pixel.
func dotted(x, y int, c color.NRGBA) *image.NRGBA {
	picture := filled(9, 5, slate)
	picture.SetNRGBA(x, y, c)
	return picture
}
