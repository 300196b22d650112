// Package docs_test runs the manual's examples and follows its links.
package docs_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func pages(t *testing.T) map[string]string {
	t.Helper()
	names, _ := filepath.Glob("*.md")
	texts := map[string]string{}
	for _, name := range append(names, "../README.md") {
		text, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		texts[name] = string(text)
	}
	return texts
}

// TestExamples runs each page's sh blocks in order, in a folder that has the project's samples.
// An output block must be part of what the sh block before it printed.
func TestExamples(t *testing.T) {
	if _, err := exec.LookPath("bash"); err != nil || testing.Short() {
		t.Skip("needs bash, and builds the command")
	}
	bin := t.TempDir()
	if output, err := exec.Command("go", "build", "-o", bin, "../cmd/softrender").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	blocks := regexp.MustCompile("(?ms)^```(sh|output)\n(.*?)^```")
	for name, text := range pages(t) {
		t.Run(filepath.Base(name), func(t *testing.T) {
			t.Parallel()
			folder := t.TempDir()
			if err := os.CopyFS(filepath.Join(folder, "testdata"), os.DirFS("../testdata")); err != nil {
				t.Fatal(err)
			}
			var printed string
			for _, block := range blocks.FindAllStringSubmatch(text, -1) {
				if block[1] == "output" {
					if !strings.Contains(printed, block[2]) {
						t.Errorf("the page shows:\n%s\nbut the example printed:\n%s", block[2], printed)
					}
					continue
				}
				// The command is built already, and the tests are what is running.
				script := strings.NewReplacer("go run ./cmd/softrender", "softrender", "go test ./...", "").Replace(block[2])
				shell := exec.Command("bash", "-euo", "pipefail", "-c", script)
				shell.Dir, shell.Env = folder, append(os.Environ(), "PATH="+bin+string(os.PathListSeparator)+os.Getenv("PATH"))
				output, err := shell.CombinedOutput()
				if err != nil {
					t.Fatalf("%s\n%v\n%s", script, err, output)
				}
				printed = string(output)
			}
		})
	}
}

func TestLinks(t *testing.T) {
	links, notInAnchor := regexp.MustCompile(`\]\(([^):#]*)(#[^)]*)?\)`), regexp.MustCompile(`[^\w -]`)
	for name, text := range pages(t) {
		for _, link := range links.FindAllStringSubmatch(text, -1) {
			target := name
			if link[1] != "" {
				target = filepath.Join(filepath.Dir(name), link[1])
			}
			_, err := os.Stat(target)
			found := err == nil && link[2] == ""
			if !found {
				page, _ := os.ReadFile(target)
				for line := range strings.Lines(string(page)) {
					anchor := strings.ReplaceAll(strings.TrimSpace(notInAnchor.ReplaceAllString(strings.ToLower(line), "")), " ", "-")
					found = found || strings.HasPrefix(line, "#") && "#"+anchor == link[2]
				}
			}
			if !found {
				t.Errorf("%s links to %s%s, which is not there", name, link[1], link[2])
			}
		}
	}
}
