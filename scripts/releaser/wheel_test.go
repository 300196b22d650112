package main

import "testing"

func TestPythonVersions(t *testing.T) {
	for version, want := range map[string]string{
		"1.2.0": "1.2.0", "1.2.0-rc.1": "1.2.0rc1", "1.2.0-beta2": "1.2.0b2", "0.0.0-g12AB-dirty": "0.0.0+g12ab.dirty",
		"1.2.0-rc.1-4-gabc": "1.2.0rc1+4.gabc",
	} {
		if got := pythonVersion(version); got != want {
			t.Errorf("%s gave %s, want %s", version, got, want)
		}
	}
}
