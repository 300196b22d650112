package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestArchivesDependOnTheirFilesAlone(t *testing.T) {
	date := time.Unix(1_700_000_000, 0).UTC()
	files := tree{{"tool", []byte("run"), true}, {"docs/a.md", []byte("read"), false}}.under("top")
	shuffled := slices.Clone(files)
	slices.Reverse(shuffled)
	tarGz, zipped := must(files.tarGz(date)), must(files.zip(date))
	if !bytes.Equal(tarGz, must(shuffled.tarGz(date))) || !bytes.Equal(zipped, must(shuffled.zip(date))) {
		t.Error("the order of the files changes an archive")
	}

	var inTar, inZip []string
	members := tar.NewReader(must(gzip.NewReader(bytes.NewReader(tarGz))))
	for h, err := members.Next(); err == nil; h, err = members.Next() {
		inTar = append(inTar, fmt.Sprintf("%v %s %d %s", h.FileInfo().Mode(), h.Name, h.ModTime.Unix(), must(io.ReadAll(members))))
	}
	for _, f := range must(zip.NewReader(bytes.NewReader(zipped), int64(len(zipped)))).File {
		inZip = append(inZip, fmt.Sprintf("%v %s %d %s", f.Mode(), f.Name, f.Modified.Unix(), must(io.ReadAll(must(f.Open())))))
	}
	want := []string{
		"drwxr-xr-x top/ 1700000000 ", "drwxr-xr-x top/docs/ 1700000000 ",
		"-rw-r--r-- top/docs/a.md 1700000000 read", "-rwxr-xr-x top/tool 1700000000 run",
	}
	if diff := cmp.Diff(want, inTar) + cmp.Diff(want, inZip); diff != "" {
		t.Error(diff)
	}
}

func TestDebianVersion(t *testing.T) {
	for version, want := range map[string]string{
		"1.2.0": "1.2.0", "1.2.0-rc.1": "1.2.0~rc.1", "1.2.0-3-gabc-dirty": "1.2.0+3.gabc.dirty", "0.0.0-gabc": "0.0.0~gabc",
	} {
		if got := debianVersion(version); got != want {
			t.Errorf("%s gives %s, want %s", version, got, want)
		}
	}
}
