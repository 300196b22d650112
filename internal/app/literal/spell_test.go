package literal

import (
	"fmt"
	"testing"

	"softrender/internal/sys/fault"
)

func TestSpellNamesFlags(t *testing.T) {
	for setting, flag := range map[fault.Setting]string{
		"Up": "--up", "OrthoHeight": "--ortho-height", "FovX": "--fov-x", "AO": "--ao", "AORadius": "--ao-radius",
		"MaxTexturePixels": "--max-texture-pixels",
	} {
		err := fmt.Errorf("Job: %w", fault.Errorf(nil, "set %s", setting))
		if got := Spell(err); got != "Job: set "+flag {
			t.Errorf("%s gave %q", setting, got)
		}
	}
}
