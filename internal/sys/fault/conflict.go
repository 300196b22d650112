package fault

// Use is a setting, and whether a request holds it. Rules about settings that do not go together read as
//
//	eye.Excludes(view, azimuth).Because("each says where the camera stands")
type Use struct {
	setting Setting
	value   string
	given   bool
}

// Given returns the use of a setting.
func Given(setting Setting, given bool) Use { return Use{setting: setting, given: given} }

// As returns the use with the value that messages show after the setting.
func (u Use) As(value string) Use {
	u.value = " " + value
	return u
}

// FirstGiven returns the first of the settings that is given.
func FirstGiven(uses ...Use) (Setting, bool) {
	for _, use := range uses {
		if use.given {
			return use.setting, true
		}
	}
	return "", false
}

// Conflict is two settings that were both given and do not go together. The zero Conflict is none.
type Conflict struct{ one, other Use }

// Excludes returns the conflict of u with the first of the others that is given too.
func (u Use) Excludes(others ...Use) Conflict {
	for _, other := range others {
		if u.given && other.given {
			return Conflict{u, other}
		}
	}
	return Conflict{}
}

// Because returns the error of a conflict, with its reason, or nil if there is none.
func (c Conflict) Because(format string, args ...any) error {
	if !c.one.given {
		return nil
	}
	return Errorf(ErrOptions, "%s%s and %s%s cannot be used together: %v",
		c.one.setting, c.one.value, c.other.setting, c.other.value, Errorf(nil, format, args...))
}
