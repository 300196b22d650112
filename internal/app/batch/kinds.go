package batch

import (
	"bytes"
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"softrender/internal/app/disk"
	"softrender/internal/app/options"
	"softrender/internal/app/scene"
	"softrender/internal/mesh/format"
	"softrender/internal/mesh/format/source"
)

// otherModels are the endings of files that a user would call models, but that cannot be read.
const otherModels = ".3dm .3ds .3dxml .abc .amf .blend .brep .bvh .c4d .catpart .catproduct .dwg .dxf .e57 .f3d " +
	".fcstd .iam .ifc .iges .igs .ipt .jt .las .laz .lwo .lws .ma .max .mb .md2 .md3 .md5mesh .ms3d " +
	".msh .pcd .pmd .pmx .prt .pts .rvt .sat .scad .skp .sldasm .sldprt .smd .splat .spz .step .stp " +
	".u3d .vox .vrm .vrml .vtk .vtp .vtu .wrl .x .x3d .x_b .x_t .xyz .ztl"

// takes says whether a search makes a job of a file, and notes one that the user may miss.
func (c *collector) takes(path string) bool {
	extension := disk.Extension(path)
	switch wanted := slices.Contains(c.formats.taken(), extension); {
	case slices.Contains(scene.Extensions(), extension):
		return wanted && c.takesScene(path)
	case wanted:
		return true
	case slices.Contains(format.Extensions(), extension):
		c.passed.unsearched.add(extension)
	case extension != "" && slices.Contains(strings.Fields(otherModels), extension):
		c.passed.unread.add(extension)
	}
	return false
}

// takesScene tells scenes from the other YAML and JSON in a folder, such as cameras and metadata.
// A scene with a mistake in it must still become a job that fails, so it is enough that it names a mesh.
func (c *collector) takesScene(path string) bool {
	const longest = 1 << 20 // a scene that long may name its objects further on
	head := readHead(path, longest)
	if !scene.Is("", head[:min(len(head), scene.HeadSize)], options.Names()) {
		return false
	}
	text := bytes.ToLower(source.DecodeText(head))
	if len(head) < longest && !bytes.Contains(text, []byte("objects")) {
		return false
	}
	if meshReference().Match(text) || isWholeScene(path) {
		return true
	}
	c.passed.lookalikes = append(c.passed.lookalikes, path)
	return false
}

// meshReference matches the name of a mesh as the value of file or objects, or as an item of a list.
var meshReference = sync.OnceValue(func() *regexp.Regexp {
	endings := strings.ReplaceAll(strings.Join(format.Extensions(), "|"), ".", `\.`)
	const (
		lead = `(\b(file|objects)["']?\s*:|[\[,]|-\s)\s*["']?`
		stem = `([a-z]:)?[^"':,\[\]{}\n]*`
	)
	return regexp.MustCompile(lead + stem + `(` + endings + `)\b`)
})

// isWholeScene is true of a faultless scene, unless none of the files that it names exists.
func isWholeScene(path string) bool {
	loader := disk.NewLoader(disk.Options{})
	defer loader.Close()
	file, err := loader.Open(path)
	if err != nil {
		return false
	}
	s, err := scene.Parse(file, options.Names())
	if err != nil {
		return false
	}
	references := s.References()
	return len(references) == 0 ||
		slices.ContainsFunc(references, func(name string) bool { return exists(resolve(filepath.Dir(path), name)) })
}

// passedOver is what searches have left out.
type passedOver struct {
	unread, unsearched tally
	// lookalikes start like scenes.
	lookalikes []string
	// emptyArchives hold no model.
	emptyArchives []string
}

// tally counts files by their extension.
type tally map[string]int

func (t *tally) add(extension string) {
	if *t == nil {
		*t = tally{}
	}
	(*t)[extension]++
}

func (t *tally) total() (files int) {
	for _, count := range *t {
		files += count
	}
	return files
}

func (t *tally) String() string {
	var counts []string
	for _, extension := range slices.Sorted(maps.Keys(*t)) {
		counts = append(counts, fmt.Sprint((*t)[extension], " ", extension))
	}
	return strings.Join(counts, ", ")
}

func (p *passedOver) warnings() (lines []string) {
	if len(p.unread) > 0 {
		lines = append(lines, fmt.Sprintf("passed over models in formats that are not read: %v", &p.unread))
	}
	if len(p.unsearched) > 0 {
		lines = append(lines, fmt.Sprintf("passed over %v; --formats all takes them", &p.unsearched))
	}
	if len(p.emptyArchives) > 0 {
		lines = append(lines, "passed over "+p.emptyArchives[0]+", which holds no model that is read"+
			andMore(p.emptyArchives))
	}
	if len(p.lookalikes) > 0 {
		lines = append(lines, "passed over "+p.lookalikes[0]+", which starts like a scene but names no mesh"+
			andMore(p.lookalikes))
	}
	return lines
}

func andMore(paths []string) string {
	if len(paths) == 1 {
		return ""
	}
	return fmt.Sprintf(" (and %d more like it)", len(paths)-1)
}

// explain adds what was passed over to the error of a search that found nothing.
func (p *passedOver) explain(err error) error {
	for _, line := range p.warnings() {
		err = fmt.Errorf("%w; %s", err, line)
	}
	return err
}
