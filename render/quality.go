package render

import "softrender/internal/look/photo"

// Quality is how long [Photo] shading works on a picture.
type Quality uint8

// The qualities. Good shows no noise. Draft takes under a quarter of its time, and Best several times as long.
const (
	Good  = Quality(photo.Good)
	Draft = Quality(photo.Draft)
	Best  = Quality(photo.Best)
)
