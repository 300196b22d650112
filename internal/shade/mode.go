package shade

// Mode is a way of shading.
type Mode uint8

// The modes. AlphaOnly is not a user's choice: it serves pictures that only need to know what is cut out.
const (
	Studio Mode = iota
	Lambert
	Unlit
	Normal
	AlphaOnly
)

var modeNames = [AlphaOnly]string{Studio: "studio", Lambert: "lambert", Unlit: "unlit", Normal: "normal"}

// ModeNames lists the modes that a user can choose, indexed by Mode.
func ModeNames() []string { return modeNames[:] }
