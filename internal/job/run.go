package job

import (
	"image"
	"io"

	"softrender/internal/parallel"
)

// Runner carries out plans, one at a time: Run(plan) returns a *Result and an error.
// Keep one for each goroutine, so that its Renderer's buffers serve job after job.
type Runner struct {
	// Pool does the work and can stop it. A plan's own threads option is the caller's to honour.
	Pool parallel.Pool
	// Stdout takes the output Stdio; when it is nil, such an output is an error.
	Stdout io.Writer
	// Keep, if set, is given each picture, contact sheet and frame of an animation,
	// which is valid during the call, and no file is written at all.
	Keep func(output Output, picture *image.NRGBA) error
}
