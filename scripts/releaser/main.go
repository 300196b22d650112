// Command releaser builds a release: an archive and a Python wheel for each platform, Debian packages and checksums.
// It needs only Go, and the same commit and Go version give the same bytes anywhere.
// Run it through scripts/release.
package main

import (
	"crypto/sha256"
	"flag"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

const product = "softrender"

// release holds what every file of one release shares.
type release struct {
	// source is the root of the checkout, and scratch a folder for the tools' output.
	source, scratch     string
	version, maintainer string
	// date is the time stamp of every packed file.
	date time.Time
}

func main() {
	var r release
	flag.StringVar(&r.source, "source", ".", "the checkout to build")
	flag.StringVar(&r.maintainer, "maintainer", product+" maintainers", "the Debian packages' Maintainer field")
	out := flag.String("o", "", "the folder to write to (default: dist in the checkout)")
	targets := flag.String("targets", allTargets, "the platforms to build, with commas between them")
	flag.Usage = func() {
		fmt.Fprintln(os.Stderr, "usage: scripts/release [flags] [VERSION]\n\nVERSION defaults to what git describes.")
		flag.PrintDefaults()
	}
	flag.Parse()
	if flag.NArg() > 1 {
		flag.Usage()
		os.Exit(2)
	}
	if *out == "" {
		*out = filepath.Join(r.source, "dist")
	}
	if err := r.make(flag.Arg(0), *targets, *out); err != nil {
		fmt.Fprintln(os.Stderr, "release:", err)
		os.Exit(1)
	}
}

func (r *release) make(version, targetList, out string) error {
	targets, err := parseTargets(targetList)
	if err != nil {
		return err
	}
	if err := r.identify(version); err != nil {
		return err
	}
	if r.scratch, err = os.MkdirTemp("", "release"); err != nil {
		return err
	}
	defer os.RemoveAll(r.scratch)
	docs, err := r.manuals()
	if err != nil {
		return err
	}
	files := map[string][]byte{}
	for _, t := range targets {
		fmt.Fprintf(os.Stderr, "building %s %s for %s/%s\n", product, r.version, t.os, t.arch)
		if err := r.pack(t, docs, files); err != nil {
			return err
		}
	}
	return publish(files, out)
}

// identify settles the version and the date from the argument, the environment and git.
func (r *release) identify(version string) (err error) {
	if version == "" {
		described, err := r.run(nil, "git", "describe", "--tags", "--match", "v[0-9]*", "--always", "--dirty", "--abbrev=12")
		if err != nil {
			return fmt.Errorf("give a version, since git cannot: %w", err)
		}
		if version = strings.TrimSpace(described); !strings.HasPrefix(version, "v") {
			version = "0.0.0-g" + version
		}
	}
	r.version = strings.TrimPrefix(version, "v")
	if !regexp.MustCompile(`^\d+\.\d+\.\d+([-+][0-9A-Za-z.+-]+)?$`).MatchString(r.version) {
		return fmt.Errorf("%q is not a version such as 1.2.0 or 1.2.0-rc.1", version)
	}
	epoch := os.Getenv("SOURCE_DATE_EPOCH")
	if epoch == "" {
		if epoch, err = r.run(nil, "git", "log", "-1", "--format=%ct"); err != nil {
			return fmt.Errorf("set SOURCE_DATE_EPOCH, since git cannot date the source: %w", err)
		}
	}
	seconds, err := strconv.ParseInt(strings.TrimSpace(epoch), 10, 64)
	if err != nil {
		return fmt.Errorf("SOURCE_DATE_EPOCH: %w", err)
	}
	r.date = time.Unix(seconds, 0).UTC()
	return nil
}

// pack builds for one platform and adds its archive, its wheel, and on Linux its package, to files.
func (r *release) pack(t target, docs manuals, files map[string][]byte) error {
	program, err := r.build(t)
	if err != nil {
		return err
	}
	notices, err := r.notices(t)
	if err != nil {
		return err
	}
	name := strings.Join([]string{product, r.version, t.os, t.arch}, "_")
	contents := slices.Concat(tree{program, notices}, docs.guide, docs.man.under("man/man1"), docs.completions.under("completions")).under(name)
	if t.os == "windows" {
		files[name+".zip"], err = contents.zip(r.date)
	} else {
		files[name+".tar.gz"], err = contents.tarGz(r.date)
	}
	if err != nil {
		return err
	}
	wheelName, wheel, err := r.wheel(t, program, notices)
	files[wheelName] = wheel
	if err == nil && t.os == "linux" {
		name = strings.Join([]string{product, r.version, t.arch}, "_")
		files[name+".deb"], err = r.deb(t, program, notices, docs)
	}
	return err
}

// publish writes the files and their checksums, in the form that sha256sum --check reads.
func publish(files map[string][]byte, out string) error {
	if err := os.MkdirAll(out, 0o777); err != nil {
		return err
	}
	var sums []byte
	for _, name := range slices.Sorted(maps.Keys(files)) {
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(files[name]), name)
		if err := os.WriteFile(filepath.Join(out, name), files[name], 0o666); err != nil {
			return err
		}
	}
	os.Stdout.Write(sums)
	return os.WriteFile(filepath.Join(out, "SHA256SUMS"), sums, 0o666)
}
