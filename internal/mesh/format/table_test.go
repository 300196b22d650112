package format

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"os"
	"slices"
	"strings"
	"testing"

	rt "softrender/internal/mesh/format/readertest"
	"softrender/internal/mesh/format/source"
	"softrender/internal/sys/fault"
)

func packaged(t *testing.T, name string) []byte {
	t.Helper()
	data, err := os.ReadFile("../../../packaging/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestThumbnailerTakesEveryFormat(t *testing.T) {
	var want []string
	for _, format := range All() {
		want = append(want, format.MIMETypes...)
	}
	_, rest, _ := strings.Cut(string(packaged(t, "softrender.thumbnailer")), "\nMimeType=")
	line, _, _ := strings.Cut(rest, "\n")
	got := strings.Split(strings.TrimSuffix(line, ";"), ";")
	rt.Equal(t, slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(want)))
}

func TestPackagedMIMETypesAgreeWithTheTable(t *testing.T) {
	var database struct {
		Types []struct {
			Name  string `xml:"type,attr"`
			Globs []struct {
				Pattern string `xml:"pattern,attr"`
			} `xml:"glob"`
		} `xml:"mime-type"`
	}
	if err := xml.Unmarshal(packaged(t, "softrender-mime.xml"), &database); err != nil {
		t.Fatal(err)
	}
	defined := map[string][]string{}
	for _, mime := range database.Types {
		defined[mime.Name] = nil
		for _, glob := range mime.Globs {
			defined[mime.Name] = append(defined[mime.Name], strings.TrimPrefix(glob.Pattern, "*"))
		}
	}
	for _, format := range All() {
		for _, name := range format.MIMETypes {
			// A desktop knows no type with "x-" in its name unless the package defines it.
			if extensions, found := defined[name]; found || strings.HasPrefix(name, "model/x-") {
				rt.Equal(t, extensions, format.Extensions)
			}
			delete(defined, name)
		}
	}
	if len(defined) > 0 {
		t.Errorf("no format has the types %v", defined)
	}
}

func TestReleasedSearchesKeepTheirFiles(t *testing.T) {
	rt.Equal(t, SearchedExtensions(), []string{".obj", ".stl", ".ply", ".off", ".gltf", ".glb", ".3mf"})
}

func TestAZipIsToldByItsMembers(t *testing.T) {
	for member, want := range map[string]string{"3D/3dmodel.model": "3mf", "a/B.MODEL": "3mf", "_rels/.rels": "3mf", "a.obj": ""} {
		var packed bytes.Buffer
		w := zip.NewWriter(&packed)
		if err := errors.Join(w.AddFS(rt.Files{member: ""}.FS()), w.Close()); err != nil {
			t.Fatal(err)
		}
		format, err := sniff(source.FromBytes("m.3mf", packed.Bytes()))
		if format.Name != want || errors.Is(err, fault.ErrUnsupported) != (want == "") {
			t.Errorf("with %s it is %q (%v)", member, format.Name, err)
		}
	}
}
