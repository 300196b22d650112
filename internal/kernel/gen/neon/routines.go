package neon

import "softrender/internal/kernel"

// loadParams loads parameters of 64 bits each, and returns their registers.
func (c *code) loadParams(names ...string) []general {
	registers := freeGenerals()[:len(names)]
	for i, name := range names {
		c.line("MOVD %s+%d(FP), %v", name, 8*i, registers[i])
	}
	return registers
}

// Farthest writes the twin of farthestPortable.
func (f *File) Farthest() {
	const chains = 8 // independent minima hide the instruction's latency
	var c code
	params := c.loadParams("cells", "n")
	cells, count := params[0], params[1]
	load := func(first vector) {
		for v := vector(0); v < chains; v += 2 {
			c.twoVectors(true, first+v, first+v+1, address{cells, int(v) * vectorBytes})
		}
	}
	load(0)
	c.label("more")
	load(chains)
	for v := range vector(chains) {
		c.binary(minDouble, v, v, chains+v)
	}
	c.add(cells, cells, chains*vectorBytes)
	c.line("SUBS $%d, %v", chains*vectorBytes/8, count)
	c.line("BGT more")
	for left := vector(chains / 2); left > 0; left /= 2 {
		for v := range left {
			c.binary(minDouble, v, v, left+v)
		}
	}
	c.binary(minDoublePairs, 0, 0, 0)
	c.takeHalf(temp0, 0, 0)
	c.line("MOVD %v, ret+16(FP)", temp0)
	c.line("RET")
	f.function("farthest"+Suffix, 24, 0, &c)
}

// CopyRows writes the twin of copyRowsPortable, which asks for the picture's memory some rows before it is written.
func (f *File) CopyRows() {
	const rowsAheadBits, lineBytes = 2, 64
	var c code
	params := c.loadParams("to", "stride", "from", "fromStride", "rows")
	to, stride, from, fromStride, rows := params[0], params[1], params[2], params[3], params[4]
	c.label("row")
	c.line("ADD %v<<%d, %v, %v", stride, rowsAheadBits, to, temp0)
	for offset := 0; offset < len(kernel.TileRow{}); offset += 2 * vectorBytes {
		if offset%lineBytes == 0 {
			c.line("PRFM %d(%v), PSTL1KEEP", offset, temp0)
		}
		c.twoVectors(true, 0, 1, address{from, offset})
		c.twoVectors(false, 0, 1, address{to, offset})
	}
	c.line("ADD %v, %v", stride, to)
	c.line("ADD %v, %v", fromStride, from)
	c.line("SUBS $1, %v", rows)
	c.line("BGT row")
	c.line("RET")
	f.function("copyRowsUnchecked", 8*len(params), 0, &c)
}

// Prefetch writes the routine behind kernel.Prefetch.
func (f *File) Prefetch() {
	var c code
	params := c.loadParams("records", "recordSize", "groups", "groupSize", "n")
	records, recordSize, group, groupSize, count := params[0], params[1], params[2], params[3], params[4]
	c.label("group")
	for i := range 3 {
		c.loadGeneral("MOVWU", 4, temp0, address{group, 4 * i})
		c.line("MADD %v, %v, %v, %[3]v", recordSize, records, temp0)
		c.line("PRFM (%v), PLDL1KEEP", temp0)
	}
	c.line("ADD %v, %v", groupSize, group)
	c.line("SUBS $1, %v", count)
	c.line("BGT group")
	c.line("RET")
	f.function("prefetch", 8*len(params), 0, &c)
}

// PrefetchPointers writes the routine behind kernel.PrefetchPointers.
func (f *File) PrefetchPointers() {
	var c code
	params := c.loadParams("pointers", "n")
	c.label("pointer")
	c.line("MOVD.P 8(%v), %v", params[0], temp0)
	c.line("PRFM (%v), PLDL1KEEP", temp0)
	c.line("SUBS $1, %v", params[1])
	c.line("BGT pointer")
	c.line("RET")
	f.function("prefetchPointers", 8*len(params), 0, &c)
}
