package info

import (
	"fmt"
	"strconv"

	"softrender/internal/app/literal"
	"softrender/internal/camtrans"
	"softrender/internal/mesh"
)

// Clip is one of a file's animations, which --animation takes by number or name.
type Clip struct {
	Number int    `json:"number"`
	Name   string `json:"name"`
	// Duration is in seconds.
	Duration float64 `json:"duration"`
	// Problem says what of the clip cannot be played.
	Problem string `json:"problem,omitempty"`
}

// AddClips lists the clips of one file.
func (r *Report) AddClips(clips []mesh.Clip) {
	for i, clip := range clips {
		// Key times have single precision, whose last digits would only distract.
		duration, _ := strconv.ParseFloat(strconv.FormatFloat(clip.Duration, 'g', -1, 32), 64)
		listed := Clip{Number: i + 1, Name: clip.Name, Duration: duration}
		if warning := clip.Warning(); warning != nil {
			listed.Problem = literal.Spell(warning)
		}
		r.Clips = append(r.Clips, listed)
	}
}

// SetBounds gives the report the bounds of a model under a model matrix, if it has anything to draw.
func (r *Report) SetBounds(model *mesh.Model, transform camtrans.Mat4) {
	if box := model.Bounds(transform); !box.IsEmpty() {
		r.Bounds = &Bounds{box.Min, box.Max, box.Size(), box.Center()}
	}
}

func (c Clip) row() []string {
	row := []string{strconv.Itoa(c.Number), named(c.Name), fmt.Sprintf("%.6g s", c.Duration)}
	if c.Problem != "" {
		row = append(row, c.Problem)
	}
	return row
}
