package kernel

// TileRow is one row of a tile's pixels, as they lie in the picture.
type TileRow [4 * TileWidth]byte

func copyRowsPortable(to []byte, stride int, from []TileRow, step, rows int) {
	for row := range rows {
		copy(to[row*stride:][:len(TileRow{})], from[row*step][:])
	}
}
