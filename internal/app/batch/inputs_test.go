package batch

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/google/go-cmp/cmp"

	"softrender/internal/app/job"
	"softrender/internal/app/options"
)

const triangle = "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n"

// workIn makes a new working folder with the given files. An empty one becomes a triangle.
func workIn(t testing.TB, files map[string]string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, text := range files {
		if text == "" {
			text = triangle
		}
		put(t, name, text)
	}
}

func put(t testing.TB, name, text string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

// configOf describes a batch of tiny pictures. Each argument is an input, or an option as --name=value.
func configOf(t testing.TB, arguments ...string) (config Config) {
	t.Helper()
	for _, argument := range append([]string{"--size=8", "--threads=3"}, arguments...) {
		if option, ok := strings.CutPrefix(argument, "--"); !ok {
			config.Inputs = append(config.Inputs, argument)
		} else if name, value, _ := strings.Cut(option, "="); config.Options.Set(name, value) != nil {
			t.Fatalf("bad option %s", argument)
		}
	}
	return config
}

// plannedOutputs gives every output of a batch.
func plannedOutputs(t *testing.T, arguments ...string) (paths []string, err error) {
	config := configOf(t, arguments...)
	config.Stdin = strings.NewReader("m/a.obj\n")
	config.Planned = func(outputs []job.Output) {
		for _, output := range outputs {
			paths = append(paths, filepath.ToSlash(output.Path))
		}
	}
	_, err = New(t.Context(), config)
	return paths, err
}

func asUTF16(text string) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune("\ufeff" + text)) {
		data = append(data, byte(unit), byte(unit>>8))
	}
	return string(data)
}

func TestInputsAndTheirOutputs(t *testing.T) {
	const lines = `{"input": "../m/a.obj", "output": "x/one.png", "view": "top", "fov": null}` + "\n\n" +
		`{"Input": "..\\m\\sub", "version": 1, "size": 16}`
	workIn(t, map[string]string{
		"m/a.obj": "", "m/a.mtl": "newmtl a", "m/sub/B.OBJ": "", "m/sub/c.obj.gz": "", "m/._a.obj": "x", "m/.git/d.obj": "",
		"m/scene.yaml": "objects:\n  - file: a.obj\n",
		"odd/[1].obj":  "", "odd/1.obj": "", "odd/...obj": "",
		"l/list.txt":   "\ufeff# models\r\n../m/a.obj \r\n\r\n\"../m/sub/*.OBJ\"",
		"l/jobs.jsonl": lines, "l/wide.JSONL": asUTF16(strings.ReplaceAll(lines, "\n", "\r\n")),
	})
	for arguments, want := range map[string]string{
		"m":                 "a.png scene.png sub/B.png sub/c.png",
		"m --output=out":    "out/a.png out/scene.png out/sub/B.png out/sub/c.png",
		"m/sub/B.OBJ":       "B.png",
		"m/* --output=out/": "out/a.png out/scene.png",
		"m/**/*.{obj,OBJ} --output=o/{dir}/{name}.{ext}.png":       "o/a.obj.png o/sub/B.OBJ.png",
		"m/sub/B.OBJ --output=o/{dir}/{name}.png":                  "o/m/sub/B.png",
		"m/a.obj --view=front,top":                                 "a-front.png a-top.png",
		"m/a.obj --turntable=2 --output=o/{name}/{frame}.png":      "o/a/0000.png o/a/0001.png",
		"m/a.obj --pass=depth=d/{name}.npy --output=o/{name}.jpeg": "o/a.jpeg d/a.npy",
		"odd/[1].obj": "[1].png",
		"@l/list.txt --output=o/{dir}/{name}.png": "o/m/a.png o/B.png",
		"@-":                  "a.png",
		"l/jobs.jsonl":        "l/x/one.png B.png c.png",
		"l/wide.JSONL":        "l/x/one.png B.png c.png",
		"m/a.obj no-such.obj": "a.png",
		"m/a.obj odd/...obj --output=o/{name}/x.png": "o/a/x.png",
	} {
		got, err := plannedOutputs(t, strings.Fields(arguments)...)
		if diff := cmp.Diff(strings.Fields(want), got); err != nil || diff != "" {
			t.Errorf("%s: %v\n%s", arguments, err, diff)
		}
	}
}

func TestASearchTakesNoOtherJSON(t *testing.T) {
	workIn(t, map[string]string{"scene.json": `{"version": 1, "Objects": []}`, "meta.json": `{"author": "x", "objects": 2}`, "camera.json": `{"version": 1, "width": 8}`})
	var c collector
	got := [...]bool{c.takes("scene.json"), c.takes("meta.json"), c.takes("camera.json")}
	if got != [...]bool{true, false, false} {
		t.Error(got)
	}
}

func TestRefusals(t *testing.T) {
	workIn(t, map[string]string{"m/a.obj": "", "m/a.stl": "", "n/a.obj": "", "n/a.png": "x", "none/a.txt": "x", "empty.txt": "# nothing"})
	for arguments, want := range map[string]string{
		"m":               "m/a.obj and m/a.stl would both write a.png",
		"m/a.obj n/a.obj": "m/a.obj and n/a.obj would both write a.png",
		"m/a.obj n/a.obj --output={dir}/x.png --camera-out=./c.json": "would both write c.json",
		"n/a.obj n/a.png --output={dir}/{name}.png":                  "n/a.obj would write n/a.png, which is an input",
		"n --turntable=2 --output={name}.png":                        "put {frame} in the name",
		"none":                                                       "none holds no scene",
		"m/*.ply":                                                    "no mesh or scene matches m/*.ply",
		"@empty.txt":                                                 "there is no job in empty.txt",
		"@absent.txt":                                                "absent.txt",
		"-":                                                          "write @-",
		"m --output=-":                                               "standard output",
	} {
		if _, err := plannedOutputs(t, strings.Fields(arguments)...); err == nil || !strings.Contains(filepath.ToSlash(err.Error()), want) {
			t.Errorf("%s: got %v, want %q", arguments, err, want)
		}
	}
}

func TestBadJobLinesAreRefusedWithTheirPlace(t *testing.T) {
	workIn(t, map[string]string{"a.obj": ""})
	for line, want := range map[string]string{
		`{"input": "a.obj", "sise": 5}`:            `unknown key "sise"; did you mean "size"?`,
		`{"inptu": "a.obj"}`:                       `did you mean "input"?`,
		`{"input": "a.obj", "size": "big"}`:        `size: "big" is not`,
		`{"input": "a.obj", "size": 1, "Size": 2}`: "appears twice",
		`{"input": "a.obj", "version": 2}`:         "version 2 is not",
		`{"input": ["a.obj"]}`:                     "needs one path",
		`{"input": "a.obj",`:                       "cut off",
		`{"input": a.obj}`:                         "not valid JSON",
		`{"input": "a.obj"} {"input": "a.obj"}`:    "more text follows",
		`[{"input": "a.obj"}]`:                     "not a JSON object",
		`{"input": "a.obj", "output": "./1.png"}`:  "would both write 1.png",
	} {
		put(t, "jobs.jsonl", `{"input": "a.obj", "output": "1.png"}`+"\n"+line)
		_, err := plannedOutputs(t, "jobs.jsonl")
		if err == nil || !strings.Contains(err.Error(), "jobs.jsonl:2") || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q at line 2", line, err, want)
		}
	}
}

func FuzzJobLine(f *testing.F) {
	f.Add(`{"input": "a.obj", "output": "a.png", "size": "256", "view": "top"}`)
	f.Add(`{"pass": {"depth": "d.npy"}, "eye": [1, 2, 3], "light": [{"a": null}], "version": 1}`)
	f.Fuzz(func(t *testing.T, line string) {
		_, _, err := (&jobLine{options.Origin{File: "jobs.jsonl", Line: 7}, []byte(line)}).parse()
		if err != nil && !strings.HasPrefix(err.Error(), "jobs.jsonl:7: ") {
			t.Errorf("an error without its place: %v", err)
		}
	})
}

func TestShardsAreStableAndCoverEachJobOnce(t *testing.T) {
	files := map[string]string{}
	for i := range 90 {
		files[fmt.Sprintf("m/%d/model.obj", i)] = ""
	}
	workIn(t, files)
	dirsOf := func(shard Shard, inputs ...string) (dirs []string) {
		config := configOf(t, inputs...)
		config.Shard = shard
		b, err := New(t.Context(), config)
		if err != nil {
			t.Fatal(err)
		}
		for _, e := range b.entries {
			dirs = append(dirs, e.dir)
		}
		return dirs
	}
	var union []string
	for i := range uint64(3) {
		part := dirsOf(Shard{i, 3}, "m")
		if union = append(union, part...); len(part) < 15 {
			t.Errorf("shard %d/3 has only %d of 90 jobs", i, len(part))
		}
		// Another spelling of the folder, and fewer jobs, move no job to another shard.
		absolute, _ := filepath.Abs("m")
		for _, dir := range dirsOf(Shard{i, 3}, filepath.Join(absolute, "*7", "*.obj")) {
			if !slices.Contains(part, dir) {
				t.Errorf("%s moved into shard %d/3", dir, i)
			}
		}
	}
	slices.Sort(union)
	if diff := cmp.Diff(dirsOf(Shard{}, "m"), union); diff != "" {
		t.Error(diff)
	}
	// sha256sum of "abc" starts with ba7816bf8f01cfea, which leaves 74 over 1000.
	if !(Shard{74, 1000}).Holds("abc") {
		t.Error("the rule that divides jobs has changed")
	}
	for _, text := range []string{"3/3", "0/0", "-1/2", "1", "a/b", "1/2/3"} {
		if new(Shard).Set(text) == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}
