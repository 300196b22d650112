//go:build !purego

package deflate

// probeAVX2 is matcher.probe.
//
//go:noescape
func probeAVX2(m *matcher, start, end int) (at, from int, isRun, isRepeat bool)

// writeLiteralsBMI2 is literalTable.write, with the fields of a bitWriter.
//
//go:noescape
func writeLiteralsBMI2(t *literalTable, data, out []byte, at int, pending, count uint64) (newAt int, newPending, newCount uint64)
