package format

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"image/color"
	"io"
	"maps"
	"slices"
	"strings"
	"testing"

	"softrender/internal/mesh"
	rt "softrender/internal/mesh/format/readertest"
	"softrender/internal/mesh/format/source"
	"softrender/internal/sys/fault"
)

const bareTriangle = "v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\n"

// zipOf packs files under exactly the names given. Each edit may change every member's header.
func zipOf(t testing.TB, files rt.Files, edits ...func(*zip.FileHeader)) string {
	t.Helper()
	var packed bytes.Buffer
	w := zip.NewWriter(&packed)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		header := &zip.FileHeader{Name: name, Method: zip.Deflate}
		for _, edit := range edits {
			edit(header)
		}
		member, err := w.CreateHeader(header)
		if err == nil {
			_, err = io.WriteString(member, files[name])
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return packed.String()
}

func stored(h *zip.FileHeader) { h.Method = zip.Store }

// readZip reads an archive that lies beside a texture, which it must never reach.
func readZip(t *testing.T, content, member string) (*Result, error) {
	t.Helper()
	files := rt.Files{"kit.zip": content, "outside.png": rt.PNG(t, 1, color.NRGBA{})}
	l := source.NewLoader(source.Options{Store: source.FS(files.FS(), ""), Wanted: source.Wanted{Member: member}})
	defer l.Close()
	f, err := l.Open("kit.zip")
	if err != nil {
		t.Fatal(err)
	}
	return Read(l, f)
}

// texturedKit has a model and its library in a folder, which names a texture, and an image under another name.
func texturedKit(t testing.TB, folder, reference, image string) rt.Files {
	t.Helper()
	return rt.Files{
		folder + "a.obj": "mtllib a.mtl\nusemtl m\n" + bareTriangle, folder + "a.mtl": "newmtl m\nmap_Kd " + reference,
		image: rt.PNG(t, 1, color.NRGBA{A: 255}),
	}
}

func TestSideFilesAreFoundInAnArchive(t *testing.T) {
	for _, c := range []struct{ folder, reference, image, found string }{
		{"", `C:\art\Wood.PNG`, "textures/wood.png", "textures/wood.png"},
		{`kit\`, "maps/w.png", `kit\maps\w.png`, "kit/maps/w.png"},
		{"../../", "w.png", "/w.png", "w.png"},
		{"", "Größe.png", "Gr\x94\xe1e.png", "Größe.png"},
		{"", "T\xfcr.png", "T\x81r.png", "Tür.png"},
		{"", "\xe4\xf3\xe1.png", "\xa4\xe3\xa1.png", "дуб.png"},
		{"", "表紙.png", "\x95\x5c\x8e\x86.png", "表紙.png"},
		{"", "나무.png", "\xb3\xaa\xb9\xab.png", "唱公.png"}, // the guess is wrong, and costs nothing
		{"", "../outside.png", "other.png", ""},
	} {
		files := texturedKit(t, c.folder, c.reference, c.image)
		files["__MACOSX/a.obj"], files["._a.obj"], files[".git/b.obj"] = "", "", ""
		result, err := readZip(t, zipOf(t, files), "")
		if err != nil {
			t.Fatalf("%+v: %v", c, err)
		}
		rt.Equal(t, strings.TrimPrefix(result.Textures[0].Path, "kit.zip/"), c.found)
		rt.Equal(t, result.Files, []string{"kit.zip"})
	}
}

func TestAnArchiveInAnArchive(t *testing.T) {
	files := texturedKit(t, "export/", "wood.png", "textures/wood.png")
	outer := rt.Files{"textures/wood.png": files["textures/wood.png"], "broken.zip": "PK\x03\x04"}
	delete(files, "textures/wood.png")
	outer["source/chair.zip"] = zipOf(t, files)
	for _, content := range []string{zipOf(t, outer), zipOf(t, outer, stored)} {
		for member, warnings := range map[string]int{
			"": 1, "a.obj": 1, "source/chair.zip": 1, "source/chair.zip/export/a.obj": 0,
		} {
			result, err := readZip(t, content, member)
			if err != nil {
				t.Fatal(err)
			}
			rt.Equal(t, result.Member, "source/chair.zip/export/a.obj")
			rt.Equal(t, result.Textures[0].Path, "kit.zip/textures/wood.png")
			rt.Equal(t, len(result.Warnings), warnings)
		}
	}
}

func TestChoosingAMember(t *testing.T) {
	content := zipOf(t, rt.Files{"a/Chair.obj": bareTriangle, "a/leg.obj": bareTriangle, "b/leg.obj": bareTriangle,
		"mesh": bareTriangle})
	for member, want := range map[string]string{
		"chair.OBJ": "a/Chair.obj", `b\leg.obj`: "b/leg.obj", "mesh": "mesh",
		"":        "kit.zip: it holds 3 models; pick one with Member: a/Chair.obj, a/leg.obj, b/leg.obj",
		"leg.obj": "kit.zip: it holds 2 models; pick one with Member: a/leg.obj, b/leg.obj",
		"air.obj": `kit.zip: Member names "air.obj", which is not in it; it holds a/Chair.obj, a/leg.obj, b/leg.obj`,
	} {
		if result, err := readZip(t, content, member); err == nil {
			rt.Equal(t, result.Member, want)
		} else if err.Error() != want || !errors.Is(err, fault.ErrOptions) {
			t.Errorf("%q: %v", member, err)
		}
	}
}

func TestAnArchiveWithOneModelOfItsOwn(t *testing.T) {
	const layer = "#usda 1.0\ndef Cube \"c\" {}"
	renamed := func(h *zip.FileHeader) {
		h.Extra = append(binary.LittleEndian.AppendUint32([]byte("\x75\x70\x0b\x00\x01"),
			crc32.ChecksumIEEE([]byte(h.Name))), "é.obj"...)
	}
	for want, content := range map[string]string{
		"b c.obj": zipOf(t, rt.Files{"a.obj": "", "b c.obj": bareTriangle,
			"manifest.xml": "<dae_root>./b%20c.obj#scene</dae_root>"}),
		"a/top.usda":  zipOf(t, rt.Files{"a/top.usda": layer, "a/parts/leg.usda": layer}),
		"robot/a.obj": zipOf(t, rt.Files{"robot/a.obj": bareTriangle, "robot/robot.model": ""}),
		"a.usdz":      zipOf(t, rt.Files{"a.usdz": zipOf(t, rt.Files{"a.usda": layer}, stored)}),
		"é.obj":       zipOf(t, rt.Files{"_.obj": bareTriangle}, renamed),
	} {
		if result, err := readZip(t, content, ""); err != nil || result.Member != want {
			t.Errorf("want %s, got %+v, %v", want, result, err)
		}
	}
}

func TestArchivesThatAreRefused(t *testing.T) {
	model := rt.Files{"a.obj": bareTriangle}
	whole, tower := zipOf(t, model, stored), zipOf(t, model)
	for range 4 {
		tower = zipOf(t, rt.Files{"in.zip": tower})
	}
	bomb := texturedKit(t, "", "w.png", "w.png")
	bomb["w.png"] = strings.Repeat("\x00", 33<<20)
	for want, content := range map[string]string{
		"kit.zip: the archive holds no model in a format that softrender reads; its files end in .blend, .rar": zipOf(t,
			rt.Files{"a.rar": "", "b.blend": ""}),
		"kit.zip: its zip archive is broken or cut off":      whole[:len(whole)-30],
		"kit.zip/a.obj: damaged in the archive":              strings.Replace(whole, "v 1", "v 2", 1),
		"kit.zip/a.obj: encrypted with a password":           zipOf(t, model, func(h *zip.FileHeader) { h.Flags |= 1 }),
		"kit.zip: archives lie deeper in one another":        tower,
		"kit.zip: it expands to more than the limit of 100 ": zipOf(t, bomb),
	} {
		if _, err := readZip(t, content, ""); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("want %s, got %v", want, err)
		}
	}
}

func FuzzZip(f *testing.F) {
	kit := texturedKit(f, `a\`, "T\xfcr.png", "textures/T\x81r.png")
	f.Add([]byte(zipOf(f, kit, stored)))
	f.Add([]byte(zipOf(f, rt.Files{"source/a.zip": zipOf(f, kit, stored), "__MACOSX/._a": ""}, stored)))
	f.Add([]byte(zipOf(f, rt.Files{"a.zip": zipOf(f, kit), "b.obj": bareTriangle,
		"manifest.xml": "<dae_root>b.obj</dae_root>"})))
	f.Fuzz(rt.Reader(func(l *source.Loader, f *source.File) (*mesh.Model, error) {
		result, err := readArchive(l, f)
		if errors.Is(err, fault.ErrOptions) {
			return nil, f.Fault(err)
		} else if err != nil {
			return nil, err
		}
		return result.Model, nil
	}).Try)
}
