package main

import "softrender/internal/camtrans"

// marker has no symmetry, so any rotation, mirroring or shear of it can be told from a picture.
// It fits the unit cube's corner: red points along x, green along y and blue along z.
func marker() []object {
	letter := []vec{
		{0, 0}, {0.18, 0}, {0.18, 0.3}, {0.42, 0.3}, {0.42, 0.46},
		{0.18, 0.46}, {0.18, 0.6}, {0.56, 0.6}, {0.56, 0.76}, {0, 0.76},
	}
	arrow := lathe(20, corners(vec{0.025, 0}, vec{0.025, 0.84}, vec{0.065, 0.84}, vec{0, 1})...)
	return []object{
		{name: "letter", color: hex(0xf2b134), shape: prism(letter, 0.18).moved(shift(0.26, 0.1, 0))},
		{name: "origin", color: hex(0xd8dbe0), shape: ball(0.055, 16).moved(shift(0, -0.055, 0))},
		{name: "x", color: hex(0xe0453a), shape: arrow.moved(camtrans.Rotation(zAxis, -90))},
		{name: "y", color: hex(0x45ad55), shape: arrow},
		{name: "z", color: hex(0x3b78e0), shape: arrow.moved(camtrans.Rotation(xAxis, 90))},
	}
}
