package shade

// Mode is a way of shading.
type Mode uint8

// The modes. AlphaOnly is not a user's choice: it serves pictures that only need to know what is cut out.
const (
	Studio Mode = iota
	Lambert
	Unlit
	Normal
	PBR
	Photo
	AlphaOnly
)

var modeNames = [AlphaOnly]string{
	Studio: "studio", Lambert: "lambert", Unlit: "unlit", Normal: "normal", PBR: "pbr", Photo: "photo",
}

// ModeNames lists the modes that a user can choose, indexed by Mode.
func ModeNames() []string { return modeNames[:] }

// IsPhysical says that the mode draws all of a material, under an environment and the model's own lights.
func (m Mode) IsPhysical() bool { return m == PBR || m == Photo }

// HasLights says that the mode takes lights, shadows, occlusion and an exposure.
func (m Mode) HasLights() bool { return m == Studio || m.IsPhysical() }
