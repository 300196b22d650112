package threemf

import (
	"maps"
	"testing"

	"github.com/klauspost/compress/zip"

	"softrender/internal/mesh/format/readertest"
)

func FuzzModel(f *testing.F) {
	for _, seed := range fuzzSeeds() {
		f.Add(seed[0], seed[1])
	}
	f.Fuzz(func(t *testing.T, model, settings string) {
		readertest.Reader(Read).Try(t, packFuzzed(model, settings))
	})
}

func FuzzArchive(f *testing.F) {
	f.Add(packFuzzed(fuzzSeeds()[1][0], ""))
	f.Fuzz(readertest.Reader(Read).Try)
}

// fuzzSeeds returns the model and the slicer's settings of files that between them use every feature.
func fuzzSeeds() [][2]string {
	return [][2]string{
		{oddXML},
		{production["3D/the root.xml"]},
		{bambuProject[usualRoot], bambuProject["Metadata/model_settings.config"]},
		{prusaProject[usualRoot], prusaProject["Metadata/Slic3r_PE_model.config"]},
		{dressed(palette, `pid="2" pindex="1"`, "", `pid="3" p1="0" p2="1" p3="2"`, `pid="4" p1="0"`, `pid="7" p1="0" p2="1" p3="3"`, `pid="8"`)[usualRoot]},
	}
}

// packFuzzed returns an archive with the further members that the seeds refer to.
func packFuzzed(model, settings string) []byte {
	archive := dressed("", "")
	maps.Copy(archive, bambuProject)
	archive[usualRoot], archive["Metadata/model_settings.config"], archive["3D/Other.model"] = model, settings, production["3D/Other.model"]
	return archive.pack(zip.Store)
}
