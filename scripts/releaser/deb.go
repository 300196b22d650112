package main

import (
	"crypto/md5"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

const controlFormat = `Package: softrender
Version: %s
Architecture: %s
Maintainer: %s
Installed-Size: %d
Recommends: shared-mime-info
Section: graphics
Priority: optional
Description: command-line CPU rasterizer for 3D models
 Renders OBJ, STL, PLY, OFF, glTF, 3MF, FBX and USD files to pictures with no
 GPU or display, and gives the same pixels on every processor. It also runs
 batches and golden-image tests, and makes thumbnails for file managers.
`

// debianPlaces says where the files that are not installed under their own names go.
var debianPlaces = map[string]string{
	"softrender.bash":        "usr/share/bash-completion/completions/softrender",
	"softrender.fish":        "usr/share/fish/vendor_completions.d/softrender.fish",
	"_softrender":            "usr/share/zsh/vendor-completions/_softrender",
	"softrender.thumbnailer": "usr/share/thumbnailers/softrender.thumbnailer", //nolint:misspell // the folder has this name
	"softrender-mime.xml":    "usr/share/mime/packages/softrender.xml",
}

// deb makes a Debian package. It needs no scripts: dpkg's triggers refresh the MIME and man databases.
func (r *release) deb(t target, program, notices file, docs manuals) ([]byte, error) {
	desktop, err := readTree(os.DirFS(filepath.Join(r.source, "packaging")), "*")
	if err != nil {
		return nil, err
	}
	installed := slices.Concat(tree{program}.under("usr/bin"), append(tree{notices}, docs.guide...).under("usr/share/doc/"+product))
	for _, page := range docs.man {
		installed = append(installed, file{path: "usr/share/man/man1/" + page.path + ".gz", data: gzipped(page.data)})
	}
	for _, f := range slices.Concat(docs.completions, desktop) {
		if place, ok := debianPlaces[f.path]; ok {
			installed = append(installed, file{path: place, data: f.data})
		}
	}
	control, err := r.control(t, installed).tarGz(r.date)
	if err != nil {
		return nil, err
	}
	data, err := installed.tarGz(r.date)
	return ar(r.date, tree{
		{path: "debian-binary", data: []byte("2.0\n")},
		{path: "control.tar.gz", data: control},
		{path: "data.tar.gz", data: data},
	}), err
}

func (r *release) control(t target, installed tree) tree {
	var sums []byte
	kibibytes := 0
	for _, f := range installed {
		sums = fmt.Appendf(sums, "%x  %s\n", md5.Sum(f.data), f.path)
		kibibytes += (len(f.data) + 1023) / 1024
	}
	return tree{
		{path: "control", data: fmt.Appendf(nil, controlFormat, debianVersion(r.version), t.arch, r.maintainer, kibibytes)},
		{path: "md5sums", data: sums},
	}
}

// debianVersion keeps the order of versions under dpkg: 1.2.0-rc.1 comes before 1.2.0,
// and git's 1.2.0-3-gabc, three commits on, comes after it.
func debianVersion(version string) string {
	number, suffix, found := strings.Cut(version, "-")
	if !found {
		return version
	}
	joint := "~"
	if strings.IndexAny(suffix, "0123456789") == 0 {
		joint = "+"
	}
	return number + joint + strings.ReplaceAll(suffix, "-", ".")
}

// ar joins files in the container that deb(5) describes.
func ar(date time.Time, members tree) []byte {
	packed := []byte("!<arch>\n")
	for _, f := range members {
		packed = fmt.Appendf(packed, "%-16s%-12d%-6d%-6d%-8o%-10d`\n%s", f.path, date.Unix(), 0, 0, 0o100644, len(f.data), f.data)
		if len(f.data)%2 == 1 {
			packed = append(packed, '\n')
		}
	}
	return packed
}
