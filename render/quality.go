package render

import "softrender/internal/look/photo"

// Quality is how long [Photo] shading works on a picture.
type Quality uint8

// The qualities. Draft traces at most a sixteenth of the paths that Good does, and Best eight times as many.
const (
	Good  = Quality(photo.Good)
	Draft = Quality(photo.Draft)
	Best  = Quality(photo.Best)
)
