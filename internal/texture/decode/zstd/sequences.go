package zstd

// A sequence is a run of literals and then a match. Each of its three numbers is a code, which is entropy-coded,
// and extra bits (RFC 8878, 3.1.1.3.2). These are the format's tables for the two lengths.
var (
	literalLengthBases = [...]int{
		0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15,
		16, 18, 20, 22, 24, 28, 32, 40, 48, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768, 65536,
	}
	literalLengthBits = [...]int{16: 1, 1, 1, 1, 2, 2, 3, 3, 4, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16}
	matchLengthBases  = [...]int{
		3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32,
		33, 34, 35, 37, 39, 41, 43, 47, 51, 59, 67, 83, 99, 131, 259, 515, 1027, 2051, 4099, 8195, 16387, 32771, 65539,
	}
	matchLengthBits = [...]int{32: 1, 1, 1, 1, 2, 2, 3, 3, 4, 4, 5, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16}
)

// alphabet is one of the three kinds of code, with its predefined distribution.
type alphabet struct {
	symbols, mostAccuracy, usualAccuracy int
	usual                                []int
}

var (
	literalLengthCodes = alphabet{36, 9, 6, []int{
		4, 3, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 1, 1, 1, 2, 2, 2, 2, 2, 2, 2, 2, 2, 3, 2, 1, 1, 1, 1, 1, -1, -1, -1, -1,
	}}
	matchLengthCodes = alphabet{53, 9, 6, []int{
		1, 4, 3, 2, 2, 2, 2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1,
		1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, -1, -1, -1, -1, -1, -1, -1,
	}}
	offsetCodes = alphabet{32, 8, 5, []int{
		1, 1, 1, 1, 1, 1, 2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, -1, -1, -1, -1, -1,
	}}
)

// update readies a table for a block, in the mode that the block names.
func (a *alphabet) update(t *fseTable, in *input, mode uint64) (ok bool) {
	const predefined, oneSymbol, described = 0, 1, 2
	switch mode & 3 {
	case predefined:
		*t = newFSETable(a.usualAccuracy, a.usual)
	case oneSymbol:
		symbol := in.number(1)
		*t = fseTable{states: []fseState{{symbol: uint8(symbol)}}}
		return int(symbol) < a.symbols
	case described:
		*t, _ = readFSETable(in, a.mostAccuracy, a.symbols)
	}
	return t.states != nil
}

func sequenceCount(in *input) int {
	switch first := in.number(1); {
	case first < 128:
		return int(first)
	case first < 255:
		return int((first-128)<<8 + in.number(1))
	}
	return 0x7f00 + int(in.number(2))
}

// runSequences reads a block's second section, and appends the block's content.
func (d *decoder) runSequences(in *input, literals []byte) (ok bool) {
	count := sequenceCount(in)
	if count == 0 {
		d.out = append(d.out, literals...)
		return !in.cutOff
	}
	modes := in.number(1)
	ok = literalLengthCodes.update(&d.literalLengths, in, modes>>6) && offsetCodes.update(&d.offsets, in, modes>>4) &&
		matchLengthCodes.update(&d.matchLengths, in, modes>>2)
	r, started := newBackwardBits(in.data)
	if !ok || !started {
		return false
	}
	literal, offset, match := d.literalLengths.first(&r), d.offsets.first(&r), d.matchLengths.first(&r)
	// room is what the matches may add to the literals.
	for room := maxBlock - len(literals); count > 0; count-- {
		offsetValue := 1<<offset.symbol + r.read(int(offset.symbol))
		matchLength := matchLengthBases[match.symbol] + r.read(matchLengthBits[match.symbol])
		literalLength := literalLengthBases[literal.symbol] + r.read(literalLengthBits[literal.symbol])
		if count > 1 {
			literal = literal.next(&d.literalLengths, &r)
			match = match.next(&d.matchLengths, &r)
			offset = offset.next(&d.offsets, &r)
		}
		distance := d.distanceOf(offsetValue, literalLength)
		room -= matchLength
		if room < 0 || literalLength > len(literals) || distance < 1 || distance > len(d.out)-d.frameStart+literalLength {
			return false
		}
		d.out, literals = append(d.out, literals[:literalLength]...), literals[literalLength:]
		// A match may overlap its own output, which then doubles with each copy.
		for from, end := len(d.out)-distance, len(d.out)+matchLength; len(d.out) < end; {
			d.out = append(d.out, d.out[from:min(len(d.out), from+end-len(d.out))]...)
		}
	}
	d.out = append(d.out, literals...)
	return r.left == 0
}

// distanceOf turns an offset's value into a distance. Values 1 to 3 pick one of the recent distances. After no
// literals the latest would be pointless, so they are shifted by one, and 3 means the latest less one.
func (d *decoder) distanceOf(value, literalLength int) int {
	recent, pick := &d.recentOffsets, value-1
	if literalLength == 0 {
		pick++
	}
	switch {
	case value > 3:
		*recent = [3]int{value - 3, recent[0], recent[1]}
	case pick == 1:
		*recent = [3]int{recent[1], recent[0], recent[2]}
	case pick == 2:
		*recent = [3]int{recent[2], recent[0], recent[1]}
	case pick == 3:
		*recent = [3]int{recent[0] - 1, recent[0], recent[1]}
	}
	return recent[0]
}
