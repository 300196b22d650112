package render

// ColorEncoding says what the numbers of a colour stand for, in a format that leaves it open.
type ColorEncoding uint8

// The encodings.
const (
	AutoColors   ColorEncoding = iota // as the program that wrote the file means them: linear for Blender, else sRGB
	SRGBColors                        // as a colour picker shows them
	LinearColors                      // in linear light
)
