package job

import (
	"path/filepath"
	"strings"
	"testing"

	"softrender/internal/app/options"
)

// flags makes options from name=value texts.
func flags(t *testing.T, texts ...string) options.Values {
	t.Helper()
	var values options.Values
	for _, text := range texts {
		name, value, _ := strings.Cut(text, "=")
		if err := values.Set(name, value); err != nil {
			t.Fatalf("%s: %v", text, err)
		}
	}
	return values
}

func outputPaths(j Job) (string, error) {
	plan, err := j.Plan()
	if err != nil {
		return "", err
	}
	var paths []string
	for _, output := range plan.Outputs() {
		paths = append(paths, filepath.ToSlash(output.Path))
	}
	return strings.Join(paths, " "), nil
}

func TestTemplates(t *testing.T) {
	for _, test := range []struct{ input, dir, output, want string }{
		{"a/b/Cat.OBJ.gz", "", "out/{dir}/{name}-{ext}.png", "out/a/b/Cat-OBJ.png"},
		{"../cat.obj", "", "{dir}/{name}.png", "cat.png"},
		{"cat.obj", "x/y", "out/{dir}/{VIEW}{frame}{frame:2}.png", "out/x/y/default000000.png"},
		{"{view}.obj", "", "{{{name}}}.png", "{{view}}.png"},
		{".hidden", "", "../{name}.png", "../.hidden.png"},
		{"-.obj", "", "{name}", "./-"},
		{"cat.obj", "", "out/", "out/cat.png"},
		{"...obj", "", "out/{name}/x.png", "would lead out"},
		{"cat.obj", "../..", "out/{dir}/{name}.png", "would lead out"},
	} {
		got, err := outputPaths(Job{Inputs: []string{test.input}, Dir: test.dir, Options: flags(t, "output="+test.output)})
		if got != test.want && (err == nil || !strings.Contains(err.Error(), test.want)) {
			t.Errorf("%+v: got %q, %v", test, got, err)
		}
	}
}

func TestPathsInAFileStartFromIt(t *testing.T) {
	var values options.Values
	for name, value := range map[string]any{"output": `out\{name}.png`, "pass": map[string]any{"mask": "m.png", "depth": "d.npy"}} {
		if err := values.SetFrom(options.Origin{File: filepath.Join("{lists}", "jobs.jsonl"), Line: 1}, name, value); err != nil {
			t.Fatal(err)
		}
	}
	const want = "{lists}/out/cat.png {lists}/d.npy {lists}/m.png"
	if got, err := outputPaths(Job{Inputs: []string{"cat.obj"}, Options: values}); got != want {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}

func TestFingerprintFollowsWhatReachesTheOutputs(t *testing.T) {
	fingerprint := func(texts ...string) string {
		plan, err := Job{Inputs: []string{"cat.obj"}, Options: flags(t, texts...)}.Plan()
		if err != nil {
			t.Fatal(err)
		}
		return plan.Fingerprint()
	}
	const scale, move = "transform=scale 2", "transform=translate 1,0,0"
	base := fingerprint("size=8", scale, move)
	if base != fingerprint(scale, "threads=3", "aa=8", move, "size=8") {
		t.Error("the order of options, the threads or a spelt-out default changed it")
	}
	for _, other := range [][]string{{"size=9", scale, move}, {"size=8", move, scale}, {"size=8", scale, move, "output=b.png"}} {
		if fingerprint(other...) == base {
			t.Errorf("%v did not change it", other)
		}
	}
}
