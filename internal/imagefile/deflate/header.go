package deflate

// headerStep is one symbol of the run-length code in which a block states its code lengths.
type headerStep struct {
	symbol, extra, extraBits uint8
}

// writeHeader starts a block with its own codes (RFC 1951, section 3.2.7).
func (e *Encoder) writeHeader(w bitWriter) bitWriter {
	const notFinalDynamic = 0b100
	lengths := make([]uint8, 0, literalSymbols+offsetSymbols)
	for _, codes := range [][]code{e.literals.codes[:literalSymbols], e.offsets.codes[:offsetSymbols]} {
		for _, c := range codes {
			lengths = append(lengths, uint8(c.length))
		}
	}
	steps := appendSteps(make([]headerStep, 0, literalSymbols+offsetSymbols), lengths)
	e.header.reset(headerSymbols)
	for _, step := range steps {
		e.header.counts[step.symbol]++
	}
	e.header.assignCodes(longestHeaderCode)

	w = w.put(notFinalDynamic, 3).put(literalSymbols-257, 5).put(offsetSymbols-1, 5).put(headerSymbols-4, 4)
	for _, symbol := range [headerSymbols]int{16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15} {
		w = w.put(uint64(e.header.codes[symbol].length), 3)
	}
	for _, step := range steps {
		w = w.putCode(e.header.codes[step.symbol], uint32(step.extra), uint32(step.extraBits))
	}
	return w
}

func appendSteps(steps []headerStep, lengths []uint8) []headerStep {
	const repeatLast, fewZeros, manyZeros = 16, 17, 18
	for at := 0; at < len(lengths); {
		length, run := lengths[at], 1
		for at+run < len(lengths) && lengths[at+run] == length && run < 138 {
			run++
		}
		switch {
		case length == 0 && run >= 11:
			steps = append(steps, headerStep{manyZeros, uint8(run - 11), 7})
		case length == 0 && run >= 3:
			steps = append(steps, headerStep{fewZeros, uint8(run - 3), 3})
		case run >= 3 && at > 0 && lengths[at-1] == length:
			run = min(run, 6)
			steps = append(steps, headerStep{repeatLast, uint8(run - 3), 2})
		default:
			steps, run = append(steps, headerStep{symbol: length}), 1
		}
		at += run
	}
	return steps
}
