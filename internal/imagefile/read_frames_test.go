package imagefile

import (
	"bytes"
	"image"
	"image/color"
	"io"
	"testing"

	"softrender/internal/sys/parallel"
)

var flashColors = []color.NRGBA{{R: 255, A: 255}, {B: 255, A: 255}}

func gifInMemory(w io.Writer, frames int, perSecond float64, team parallel.Team) Animation {
	return NewGIF(w, new(memory), frames, perSecond, team)
}

func flashes(t testing.TB, start func(io.Writer, int, float64, parallel.Team) Animation) []byte {
	var file bytes.Buffer
	animation := start(&file, len(flashColors), 10, parallel.Team{})
	for _, c := range flashColors {
		picture := image.NewNRGBA(image.Rect(0, 0, 3, 2))
		picture.SetNRGBA(2, 1, c)
		if err := animation.Add(picture); err != nil {
			t.Fatal(err)
		}
	}
	if err := animation.Close(); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func TestReadFramesGivesBackEachFrame(t *testing.T) {
	for name, data := range map[string][]byte{"APNG": flashes(t, NewAPNG), "GIF": flashes(t, gifInMemory)} {
		frames, err := ReadFrames(data)
		if err != nil || len(frames) != len(flashColors) {
			t.Fatalf("%s: %d frames, %v", name, len(frames), err)
		}
		for i, want := range flashColors {
			if picture, err := frames[i].Decode(); err != nil || picture.At(2, 1) != want {
				t.Errorf("%s: frame %d lacks its %v pixel (%v)", name, i, want, err)
			}
		}
	}
}

func FuzzReadBack(f *testing.F) {
	var array bytes.Buffer
	if err := WriteNPY(&array, []float32{1, 2}, 1, 2); err != nil {
		f.Fatal(err)
	}
	f.Add(array.Bytes())
	f.Add(flashes(f, NewAPNG))
	f.Add(flashes(f, gifInMemory))
	f.Fuzz(func(t *testing.T, data []byte) {
		if a, err := ReadNPY(data); err == nil {
			a.At(a.Len() - 1)
		}
		frames, err := ReadFrames(data)
		if err == nil && len(frames) == 0 {
			t.Error("neither a frame nor an error")
		}
		for _, frame := range frames {
			_, _ = frame.Decode()
		}
	})
}
