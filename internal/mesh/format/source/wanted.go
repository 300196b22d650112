package source

// Wanted says which of a file's looks a load is for, so that no texture is decoded that will not be drawn.
// The zero Wanted is the default materials, as the shadings that are not physically based draw them.
type Wanted struct {
	// Physical asks for mesh.Physical and for the file's lights. Without it a reader leaves both alone.
	Physical bool
	// Variant asks for the materials of one variant too, and AllVariants for those of every one.
	Variant     string
	AllVariants bool
	Motion      Motion
	// MTLColors says how to read the colours of a material library.
	MTLColors ColorEncoding
	// Member picks one of the models in a zip archive.
	Member string
}

// ColorEncoding says what the numbers of a colour stand for, in a format that leaves it open.
type ColorEncoding uint8

// The encodings. AutoColors goes by the program that wrote the file.
const (
	AutoColors ColorEncoding = iota
	SRGBColors
	LinearColors
)

// HasVariant reports whether the materials of a variant are wanted.
func (w Wanted) HasVariant(name string) bool { return w.AllVariants || w.Variant == name }
