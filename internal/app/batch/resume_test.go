package batch

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// resume runs a batch and gives each job's status, with blanks between.
func resume(t testing.TB, version string, arguments ...string) string {
	t.Helper()
	r, err := NewRendering(t.Context(), configOf(t, arguments...), true, version)
	if err != nil {
		t.Fatal(err)
	}
	statuses := make([]string, r.Len())
	if _, err := r.Run(t.Context(), func(line Line) { statuses[line.index] = string(line.Status) }); err != nil {
		t.Fatal(err)
	}
	return strings.Join(statuses, " ")
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// edit replaces some of a file's text, and keeps its time.
func edit(t *testing.T, path, old, replacement string) {
	info, err := os.Stat(path)
	must(t, err)
	text, err := os.ReadFile(path)
	must(t, err)
	put(t, path, strings.Replace(string(text), old, replacement, 1))
	must(t, os.Chtimes(path, info.ModTime(), info.ModTime()))
}

func TestResumeRedoesExactlyWhatChanged(t *testing.T) {
	const red = "newmtl paint\nKd 1 0 0\n"
	for name, c := range map[string]struct {
		change        func(t *testing.T)
		version, flag string
		// want is for a.obj, b.obj whose library is missing, and c.yaml which holds a.obj.
		want string
	}{
		"nothing":              {want: "skipped skipped skipped"},
		"a time":               {change: func(t *testing.T) { must(t, os.Chtimes("m/a.obj", time.Now(), time.Now().Add(time.Hour))) }, want: "skipped skipped skipped"},
		"threads":              {flag: "--threads=1", want: "skipped skipped skipped"},
		"an option":            {flag: "--view=top", want: "ok ok ok"},
		"a pass":               {flag: "--pass=mask=out/{name}.npy", want: "ok ok ok"},
		"the program":          {version: "2", want: "ok ok ok"},
		"a mesh":               {change: func(t *testing.T) { edit(t, "m/b.obj", "v 1 0 0", "v 2 0 0") }, want: "skipped ok skipped"},
		"a scene":              {change: func(t *testing.T) { edit(t, "m/c.yaml", "one", "two") }, want: "skipped skipped ok"},
		"a side file":          {change: func(t *testing.T) { edit(t, "m/textures/a.mtl", "1 0 0", "0 1 0") }, want: "ok skipped ok"},
		"a side file gone":     {change: func(t *testing.T) { must(t, os.Remove("m/textures/a.mtl")) }, want: "ok skipped ok"},
		"a new side file":      {change: func(t *testing.T) { put(t, "m/b.mtl", red) }, want: "skipped ok skipped"},
		"one in another case":  {change: func(t *testing.T) { put(t, "Textures/B.MTL", red) }, want: "skipped ok skipped"},
		"one that comes first": {change: func(t *testing.T) { put(t, "m/a.mtl", red) }, want: "ok skipped ok"},
		"an unrelated file":    {change: func(t *testing.T) { put(t, "m/z.mtl", red) }, want: "skipped skipped skipped"},
		"an output gone":       {change: func(t *testing.T) { must(t, os.Remove("out/b.json")) }, want: "skipped ok skipped"},
		"an output cut":        {change: func(t *testing.T) { must(t, os.Truncate("out/a.png", 40)) }, want: "ok skipped skipped"},
		"an output damaged":    {change: func(t *testing.T) { edit(t, "out/a.png", "IDAT", "IDAX") }, want: "ok skipped skipped"},
		"records cut": {change: func(t *testing.T) {
			records, _ := filepath.Glob("out/.softrender/*")
			for _, record := range records {
				text, _ := os.ReadFile(record)
				put(t, record, string(text[:strings.Index(string(text), "\n")+1]))
			}
		}, want: "ok ok ok"},
	} {
		t.Run(name, func(t *testing.T) {
			workIn(t, map[string]string{
				"m/a.obj": "mtllib a.mtl\nusemtl paint\n" + triangle, "m/textures/a.mtl": red,
				"m/b.obj":  "mtllib b.mtl\nusemtl paint\n" + triangle,
				"m/c.yaml": "objects:\n  - {name: one, file: a.obj}\n",
			})
			arguments := []string{"m", "--output=out/{name}.png", "--camera-out=out/{name}.json"}
			if got := resume(t, "", arguments...); got != "ok ok ok" {
				t.Fatalf("the first run: %s", got)
			}
			if c.change != nil {
				c.change(t)
			}
			if c.flag != "" {
				arguments = append(arguments, c.flag)
			}
			if got := resume(t, c.version, arguments...); got != c.want {
				t.Errorf("got %s, want %s", got, c.want)
			}
			if got := resume(t, c.version, arguments...); got != "skipped skipped skipped" {
				t.Errorf("the third run: %s", got)
			}
		})
	}
}

func TestLeftoversGoOnlyWhenNoShardIsAtWork(t *testing.T) {
	const staged = "out/.softrender-0123456789abcdef.tmp"
	workIn(t, map[string]string{"m/a.obj": "", staged: "half a picture", "out/mine.tmp": "x"})
	leave := occupy("out")
	if resume(t, "", "m", "--output=out"); !exists(staged) {
		t.Error("a file that a running job may be staging was removed")
	}
	leave()
	if resume(t, "", "m", "--output=out"); exists(staged) || !exists("out/mine.tmp") {
		t.Errorf("the leftover is there: %v; the user's file is there: %v", exists(staged), exists("out/mine.tmp"))
	}
}
