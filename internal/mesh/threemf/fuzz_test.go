package threemf_test

import (
	"testing"

	"softrender/internal/load/loadtest"
	"softrender/internal/mesh/threemf"
)

func FuzzModel(f *testing.F) {
	for _, seed := range threemf.Seeds() {
		f.Add(seed[0], seed[1])
	}
	f.Fuzz(func(t *testing.T, model, settings string) { loadtest.Try(t, threemf.Pack(model, settings)) })
}

func FuzzArchive(f *testing.F) {
	f.Add(threemf.Pack(threemf.Seeds()[1][0], ""))
	f.Fuzz(loadtest.Try)
}
