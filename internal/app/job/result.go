package job

import "softrender/render"

// Result is what a run did. Run returns as much of it as is known even with an error.
type Result struct {
	// Outputs are the files written.
	Outputs []Output `json:"outputs"`
	Width   int      `json:"width"`
	Height  int      `json:"height"`
	// Pictures counts the pictures drawn, and Triangles adds up their triangles by fate.
	Pictures  int          `json:"pictures"`
	Triangles render.Stats `json:"triangles"`
	// Warnings are fit to print.
	Warnings []string `json:"warnings"`
	// Files lists every path read, and Missing the side files looked for in vain.
	Files   []string `json:"files"`
	Missing []string `json:"missing"`
}

func (r *Result) count(stats render.Stats) {
	r.Pictures++
	sum := &r.Triangles
	sum.Triangles += stats.Triangles
	sum.Outside += stats.Outside
	sum.Culled += stats.Culled
	sum.TooSmall += stats.TooSmall
	sum.Clipped += stats.Clipped
	sum.Drawn += stats.Drawn
}
