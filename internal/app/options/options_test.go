package options

import (
	"encoding/json"
	"image/color"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"softrender/internal/look"
	"softrender/render"
)

// flags makes options from name=value texts.
func flags(t *testing.T, texts ...string) Values {
	t.Helper()
	var options Values
	for _, text := range texts {
		name, value, _ := strings.Cut(text, "=")
		if err := options.Set(name, value); err != nil {
			t.Fatalf("%s: %v", text, err)
		}
	}
	return options
}

func mustSettle(t *testing.T, options Values) *Settings {
	t.Helper()
	s, err := options.Settings()
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestDefaults(t *testing.T) {
	s := mustSettle(t, Values{})
	want := render.Options{
		Width: render.DefaultSide, Height: render.DefaultSide, Samples: render.DefaultSamples,
		Background: color.NRGBA{}, Color: look.DefaultColor, EdgeColor: look.DefaultEdgeColor,
	}
	if diff := cmp.Diff(want, s.Render); diff != "" {
		t.Error(diff)
	}
}

func TestEveryOfferedChoiceIsAccepted(t *testing.T) {
	for _, option := range Declared() {
		for _, choice := range option.Choices {
			unfinished := option.Name == "transform" || strings.ContainsAny(choice, "=:")
			if err := new(Values).Set(option.Name, choice); err != nil && !unfinished {
				t.Errorf("--%s %s: %v", option.Name, choice, err)
			}
		}
	}
}

func TestKeysAndFlagsFillTheSameSettings(t *testing.T) {
	var line map[string]any
	if err := json.Unmarshal([]byte(`{
		"Size": [64, 32], "cull": "front", "shadows": true, "line_width": 2.5, "view": ["top", "iso"], "up": [0, 0, -1],
		"light": ["1, 0, 0", {"point": [0, 3, 0], "color": "#f00", "intensity": 2}]}`), &line); err != nil {
		t.Fatal(err)
	}
	var keys Values
	for name, value := range line {
		if err := keys.SetFrom(Origin{File: "jobs.jsonl", Line: 1}, name, value); err != nil {
			t.Fatal(err)
		}
	}
	want := mustSettle(t, Values{}).Render
	want.Width, want.Height, want.Cull, want.Shadows, want.LineWidth = 64, 32, render.CullFront, true, 2.5
	want.View.Up = &render.Vector{0, 0, -1}
	want.Lights = []render.Light{
		{Direction: render.Vector{1, 0, 0}},
		{Position: &render.Vector{0, 3, 0}, Color: color.NRGBA{255, 0, 0, 255}, Intensity: new(2.0)},
	}
	typed := flags(t, "size=64x32", "cull=front", "shadows=true", "line-width=2.5", "view=top,iso", "up=-z",
		"light=directional x", "light=point=0,3,0 color=red intensity=2")
	for _, s := range []*Settings{mustSettle(t, keys), mustSettle(t, typed)} {
		if diff := cmp.Diff(want, s.Render); diff != "" {
			t.Error(diff)
		}
		if len(s.Views) != 2 {
			t.Errorf("got %+v", s)
		}
	}
}

func TestBadValuesAreRefusedWhenSet(t *testing.T) {
	for text, want := range map[string]string{
		"size=16385": "16384", "viewport=0,0,0,5": "at least 1", "aa=2": "1, 4, 8 or 16", "view=top,top": "twice",
		"light=color=red": "directional or point", "light=point=1,2,3 intensty=2": `"intensity"`, "light=point": "no value",
		"pass=depth": "names no file", "pass=dpeth=d.npy": `"depth"`, "pass=depth=d.jpg": "neither .npy nor .png",
		"output={nam}.png": `"name"`, "output={name.png": "not closed", "output={frame:0}.png": "digits", "output=": "empty",
		"view-set=sphere": "sphere:N", "turntable=0": "from 1", "transform=rotate w 3": "rotate", "szie=1": `"size"`,
	} {
		name, value, _ := strings.Cut(text, "=")
		if err := new(Values).Set(name, value); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}

func TestOverDropsOnlyWhatCannotStay(t *testing.T) {
	base := flags(t, "eye=1,2,3", "target=0,0,0", "fov=50", "shadows=true", "ground=true", "transform=scale 2", "size=8")
	for over, dropped := range map[string][]string{
		"view=top": {"eye"}, "projection=ortho": {"fov"}, "shading=unlit": {"shadows"}, "camera=c.json": {"eye", "target"},
		"look=0,0,1": {"target"}, "view-set=sphere:3": {"eye"}, "turntable=3": nil,
	} {
		layered := flags(t, over).Over(base)
		var got []string
		for _, v := range base.values {
			if !layered.Has(v.Option.Name) {
				got = append(got, v.Option.Name)
			}
		}
		if err := layered.Check(); err != nil || !cmp.Equal(got, dropped) {
			t.Errorf("%s dropped %v, want %v; %v", over, got, dropped, err)
		}
	}
	if s := mustSettle(t, flags(t, "transform=scale 3").Over(base)); len(s.Transform) != 1 {
		t.Errorf("a repeatable option has %d values, want the upper one alone", len(s.Transform))
	}
}

func TestCopiesAreIndependent(t *testing.T) {
	original := flags(t, "size=8", "aa=1")
	changed := original
	if err := changed.Set("size", "9"); err != nil || original.Text("size") != "8" {
		t.Errorf("the original's size is %q; %v", original.Text("size"), err)
	}
}
