package draco

// Draco's entropy coder is rANS, the range variant of asymmetric numeral systems (Duda, 2013). Its state is one
// integer. The state's low bits are a slot, and each symbol owns as many slots as its frequency says. Reading a
// symbol shrinks the state by that symbol's probability, and when the state falls below a floor it takes in another
// byte. The encoder worked backwards, so bytes are read from the end.

// ans is the state of either kind of coder, with the bytes that it has yet to take in.
type ans struct {
	state uint32
	data  []byte
}

// readANS reads a sized block. The top two bits of its last byte say how many bytes hold the first state.
func (c *cursor) readANS(floor uint32) ans {
	data := c.take(int64(c.varint()))
	if len(data) == 0 || int(data[len(data)-1]>>6) >= len(data) {
		c.fail("an entropy-coded block is too short")
		return ans{state: floor}
	}
	size := int(data[len(data)-1]>>6) + 1
	rest := len(data) - size
	return ans{floor + littleEndian(data[rest:])&(1<<(8*size-2)-1), data[:rest]}
}

func (a *ans) refill(floor uint32) {
	for a.state < floor && len(a.data) > 0 {
		last := len(a.data) - 1
		a.state = a.state<<8 | uint32(a.data[last])
		a.data = a.data[:last]
	}
}

// flags decodes bits of one fixed probability.
type flags struct {
	ans
	// ones is how many of the 256 slots stand for a set bit.
	ones uint32
}

const flagsFloor = 4096

func (c *cursor) readFlags() *flags {
	ones := 256 - uint32(c.byte())
	return &flags{c.readANS(flagsFloor), ones}
}

func (f *flags) next() bool {
	f.refill(flagsFloor)
	slot, scaled := f.state&255, (f.state>>8)*f.ones
	if slot < f.ones {
		f.state = scaled + slot
		return true
	}
	f.state -= scaled + f.ones
	return false
}

// symbolCoder decodes symbols by a table of their frequencies.
type symbolCoder struct {
	ans
	// precision is the number of bits in a slot.
	precision uint
	// owners gives each slot's entry in spans.
	owners []uint32
	spans  []span
}

// span is the slots of one symbol.
type span struct{ symbol, first, count uint32 }

func (d *decoder) readSymbolCoder(precision uint) *symbolCoder {
	s := &symbolCoder{precision: precision}
	var slots uint32
	symbols := int64(d.varint())
	for symbol := int64(0); symbol < symbols && slots <= 1<<precision && d.err == nil; symbol++ {
		// The low two bits count the frequency's further bytes, or with 3 start a run of unused symbols.
		head := d.byte()
		if head&3 == 3 {
			symbol += int64(head >> 2)
		} else if count := uint32(head>>2) | d.unsigned(int(head&3))<<6; count > 0 {
			s.spans = append(s.spans, span{uint32(symbol), slots, count})
			slots += count
		}
	}
	if slots != 1<<precision {
		d.fail("the frequencies of its symbols do not add up")
	}
	s.ans = d.readANS(4 << precision)
	// The usual table is too small to count, even in a file of many thousand meshes.
	if !d.afford(max(int(slots)-1<<12, 0), 1) {
		return nil
	}
	s.owners = make([]uint32, slots)
	for i, owned := range s.spans {
		for slot := range owned.count {
			s.owners[owned.first+slot] = uint32(i)
		}
	}
	return s
}

func (s *symbolCoder) next() uint32 {
	s.refill(4 << s.precision)
	slot := s.state & (1<<s.precision - 1)
	owner := &s.spans[s.owners[slot]]
	s.state = (s.state>>s.precision)*owner.count + slot - owner.first
	return owner.symbol
}

// readSymbols decodes count tuples of width numbers each, which the caller has afforded. After an error it gives nil.
func (d *decoder) readSymbols(count, width int) []int32 {
	const (
		tagged = 0
		direct = 1

		lowestPrecision, highestPrecision = 12, 20
	)
	if count == 0 {
		return nil
	}
	switch scheme := d.byte(); scheme {
	case tagged:
		if lengths := d.readSymbolCoder(lowestPrecision); lengths != nil {
			return d.readTagged(lengths, count, width)
		}
	case direct:
		longest := uint(d.byte())
		if coder := d.readSymbolCoder(min(max(3*longest/2, lowestPrecision), highestPrecision)); coder != nil {
			values := make([]int32, count*width)
			for i := range values {
				values[i] = int32(coder.next())
			}
			return values
		}
	default:
		d.fail("symbol coding %d is unknown", scheme)
	}
	return nil
}

// readTagged reads tuples of plain bits, of which only the length is entropy-coded.
func (d *decoder) readTagged(lengths *symbolCoder, count, width int) []int32 {
	values := make([]int32, count*width)
	plain := lowBits{data: d.data}
	for i := 0; i < len(values); i += width {
		length := lengths.next()
		if length > 32 {
			d.fail("a number has %d bits", length)
			return nil
		}
		for k := range width {
			values[i+k] = int32(plain.read(uint(length)))
		}
	}
	if d.take(plain.bytesUsed()); d.err != nil {
		return nil
	}
	return values
}
