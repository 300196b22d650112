package source

// Motion says how much of a file's animation a load wants. A format without animation ignores it.
type Motion uint8

// The amounts of animation.
const (
	// Still is the model in its default pose, which costs nothing more than if it had no animation.
	Still Motion = iota
	// Listed adds the model's Clips, which cannot be played without its Rig.
	Listed
	// Rigged adds both.
	Rigged
	// ClipsAlone is Listed for a caller who needs no geometry. A reader may leave that out.
	ClipsAlone
)
