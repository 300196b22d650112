package main

import (
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// wheelPlatforms are the platform tags of each target. A static program runs with either C library of Linux,
// and macOS 12 is the oldest that Go supports.
var wheelPlatforms = map[target][]string{
	{"linux", "amd64"}:   {"manylinux2014_x86_64", "musllinux_1_1_x86_64"},
	{"linux", "arm64"}:   {"manylinux2014_aarch64", "musllinux_1_1_aarch64"},
	{"darwin", "amd64"}:  {"macosx_12_0_x86_64"},
	{"darwin", "arm64"}:  {"macosx_12_0_arm64"},
	{"windows", "amd64"}: {"win_amd64"},
	{"windows", "arm64"}: {"win_arm64"},
}

// wheel packs the Python package with the program inside, by the binary distribution format of PEP 427.
func (r *release) wheel(t target, program, notices file) (name string, data []byte, err error) {
	code, err := readTree(os.DirFS(filepath.Join(r.source, "python")), product+"/*.py", product+"/py.typed")
	if err != nil {
		return "", nil, err
	}
	version := pythonVersion(r.version)
	metadata := "Metadata-Version: 2.1\nName: " + product + "\nVersion: " + version +
		"\nSummary: Draws meshes into NumPy arrays on the CPU, with the same pixels on every machine" +
		"\nRequires-Python: >=3.9\nRequires-Dist: numpy>=1.21\n"
	about := "Wheel-Version: 1.0\nGenerator: softrender-release\nRoot-Is-Purelib: false\n"
	for _, platform := range wheelPlatforms[t] {
		about += "Tag: py3-none-" + platform + "\n"
	}
	info := product + "-" + version + ".dist-info"
	contents := slices.Concat(code, tree{program}.under(product+"/bin"),
		tree{notices, {path: "METADATA", data: []byte(metadata)}, {path: "WHEEL", data: []byte(about)}}.under(info))

	record := file{path: info + "/RECORD"}
	for _, f := range contents {
		sum := sha256.Sum256(f.data)
		record.data = fmt.Appendf(record.data, "%s,sha256=%s,%d\n",
			f.path, base64.RawURLEncoding.EncodeToString(sum[:]), len(f.data))
	}
	record.data = fmt.Appendf(record.data, "%s,,\n", record.path)
	data, err = append(contents, record).zip(r.date)
	return fmt.Sprintf("%s-%s-py3-none-%s.whl", product, version, strings.Join(wheelPlatforms[t], ".")), data, err
}

// pythonVersion spells a version as PEP 440 wants: 1.2.0-rc.1 is 1.2.0rc1, and any other suffix is a local label.
func pythonVersion(version string) string {
	parts := regexp.MustCompile(`^([\d.]+)(?:-(a|alpha|b|beta|rc)\.?(\d+))?(.*)$`).FindStringSubmatch(version)
	stage := strings.NewReplacer("alpha", "a", "beta", "b").Replace(parts[2])
	public := parts[1] + stage + parts[3]
	words := strings.FieldsFunc(strings.ToLower(parts[4]), func(r rune) bool { return strings.ContainsRune("-+.", r) })
	if len(words) == 0 {
		return public
	}
	return public + "+" + strings.Join(words, ".")
}
