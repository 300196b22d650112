package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"io/fs"
	"path"
	"slices"
	"strings"
	"time"
)

// file is one member of an archive. Its path has forward slashes.
type file struct {
	path       string
	data       []byte
	executable bool
}

// tree is the contents of an archive, whose folders follow from the files' paths.
type tree []file

// readTree reads the files that match the patterns, and all below the folders that do.
func readTree(folder fs.FS, patterns ...string) (tree, error) {
	var t tree
	for _, pattern := range patterns {
		matches, err := fs.Glob(folder, pattern)
		if err != nil {
			return nil, err
		}
		for _, match := range matches {
			err := fs.WalkDir(folder, match, func(name string, entry fs.DirEntry, err error) error {
				if err != nil || entry.IsDir() {
					return err
				}
				data, err := fs.ReadFile(folder, name)
				t = append(t, file{path: name, data: data})
				return err
			})
			if err != nil {
				return nil, err
			}
		}
	}
	return t, nil
}

// under returns the same files inside a folder.
func (t tree) under(folder string) tree {
	moved := slices.Clone(t)
	for i := range moved {
		moved[i].path = path.Join(folder, moved[i].path)
	}
	return moved
}

// members lists the files and their folders in the order of their paths.
// A folder's path ends in a slash.
func (t tree) members() tree {
	all := slices.Clone(t)
	for _, f := range t {
		for folder := path.Dir(f.path); folder != "."; folder = path.Dir(folder) {
			all = append(all, file{path: folder + "/"})
		}
	}
	slices.SortFunc(all, func(a, b file) int { return strings.Compare(a.path, b.path) })
	return slices.CompactFunc(all, func(a, b file) bool { return a.path == b.path })
}

func (f file) mode() fs.FileMode {
	switch {
	case strings.HasSuffix(f.path, "/"):
		return fs.ModeDir | 0o755
	case f.executable:
		return 0o755
	}
	return 0o644
}

func (t tree) tarGz(date time.Time) ([]byte, error) {
	var packed bytes.Buffer
	archive := tar.NewWriter(&packed)
	for _, f := range t.members() {
		header := tar.Header{
			Name: f.path, Size: int64(len(f.data)), Mode: int64(f.mode().Perm()), ModTime: date,
			Uname: "root", Gname: "root", Format: tar.FormatGNU,
		}
		if err := archive.WriteHeader(&header); err != nil {
			return nil, err
		}
		if _, err := archive.Write(f.data); err != nil {
			return nil, err
		}
	}
	err := archive.Close()
	return gzipped(packed.Bytes()), err
}

func (t tree) zip(date time.Time) ([]byte, error) {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for _, f := range t.members() {
		header := zip.FileHeader{Name: f.path, Method: zip.Deflate, Modified: date}
		header.SetMode(f.mode())
		member, err := archive.CreateHeader(&header)
		if err != nil {
			return nil, err
		}
		if _, err := member.Write(f.data); err != nil {
			return nil, err
		}
	}
	err := archive.Close()
	return packed.Bytes(), err
}

// gzipped compresses data with no name or time in the header. Writing to memory cannot fail.
func gzipped(data []byte) []byte {
	var packed bytes.Buffer
	w, _ := gzip.NewWriterLevel(&packed, gzip.BestCompression)
	_, _ = w.Write(data)
	w.Close()
	return packed.Bytes()
}
