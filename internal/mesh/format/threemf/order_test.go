package threemf

import "testing"

func TestASlicersLaterPartWins(t *testing.T) {
	same(t, "later wins", prusaProject.read(t).Instances[0].LaterWins, true)
}
