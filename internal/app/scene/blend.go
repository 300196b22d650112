package scene

import (
	"cmp"
	"fmt"

	"softrender/internal/app/literal"
	"softrender/internal/app/transform"
	"softrender/internal/camtrans"
)

// Blend is how values move between keyframes.
type Blend uint8

// The values of the blend key. Unstated acts as ByQuaternion, but shows that the author has not thought of it.
const (
	Unstated Blend = iota
	ByQuaternion
	ByBasis
	AsTyped
)

func parseBlend(text string) (Blend, error) {
	i, err := literal.Choice(text, []string{"quaternion", "basis", "typed"})
	return ByQuaternion + Blend(i), err
}

// OfPoses is how two matrices or two cameras blend.
func (b Blend) OfPoses() camtrans.Blending {
	if b == ByBasis {
		return camtrans.ByBasis
	}
	return camtrans.ByQuaternion
}

// checkKeyframes pairs up the keyframes that blend as typed, and advises on turns that other blends cut short.
func (p *sceneParser) checkKeyframes() error {
	for _, o := range p.keyed {
		o.blend = cmp.Or(o.blend, p.scene.Blend)
		for i := 1; i < len(o.keys); i++ {
			from, to := o.keys[i-1], o.keys[i]
			switch o.blend {
			case AsTyped:
				passage, err := transform.NewPassage(from.Value.program, to.Value.program)
				if err != nil {
					return fault(to.Line, "blend: typed, from frame %d to %d: %v", from.Frame, to.Frame, err)
				}
				o.passages = append(o.passages, passage)
			case Unstated:
				p.adviseOnTurn(from, to)
			}
		}
	}
	return nil
}

func (p *sceneParser) adviseOnTurn(from, to Keyframe[operations]) {
	degrees := transform.WidestTurn(from.Value.program, to.Value.program)
	if degrees >= 180 && to.Frame-from.Frame > 1 && p.scene.Advice == "" {
		p.scene.Advice = fmt.Sprintf("%s:%d: the turn of %v degrees from frame %d to %d is blended the shortest way "+
			"between its ends; to turn as written, add blend: typed",
			p.scene.file.Name, to.Line, degrees, from.Frame, to.Frame)
	}
}

// typedMatrix blends the numbers of the keyframes round a frame. It reports false where they give no matrix, as
// when an inverted scale passes through zero.
func (a *actor) typedMatrix(from int, share float64) (camtrans.Mat4, bool) {
	m, err := a.passages[from].At(share).Matrix(a.boundsAfter(a.matrix))
	return m, err == nil
}
