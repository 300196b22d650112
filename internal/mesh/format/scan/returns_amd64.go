//go:build !purego

package scan

// pairedLength returns the length of a start of text in which a \n follows every \r.
// It stops up to 32 bytes short of the first lone one, or of the end.
//
//go:noescape
func pairedLength(text []byte) int
