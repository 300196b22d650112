package ktx2

import (
	"encoding/binary"
	"image"
)

// A UASTC block has 128 bits. Its texels fall into up to three subsets, each with two endpoint colours, and each texel
// has a weight that mixes its subset's two. In a dual-plane mode one channel has a second weight of its own.

const (
	uastcBlockSize = 16
	// errorColor is the magenta that the specification gives to an invalid block.
	errorColor = 0xffff00ff
)

func (f *file) decodeUASTC(level []byte) (*image.NRGBA, error) {
	blocks := blocksIn(f.size())
	data, err := f.inflate(level, blocks.X*blocks.Y*uastcBlockSize)
	if err != nil {
		return nil, err
	}
	modes := uastcModes()
	return fromBlocks(f.size(), func(index int, texels *block) {
		stored := data[index*uastcBlockSize:]
		b := blockBits{binary.LittleEndian.Uint64(stored), binary.LittleEndian.Uint64(stored[8:])}
		m := modes[b.low%uint64(len(modes))]
		b.read(m.codeBits)
		switch {
		case m.solid:
			texels.fill(b.read(32))
		case m.channels == 0 || !m.decode(&b, texels):
			texels.fill(errorColor)
		}
	}), nil
}

func (b *block) fill(texel uint32) {
	for i := range b {
		b[i] = texel
	}
}

// blockBits is what is left of a block.
type blockBits struct{ low, high uint64 }

// read takes up to 32 bits.
func (b *blockBits) read(count uint8) uint32 {
	count &= 63
	value := uint32(b.low & (1<<count - 1))
	b.low = b.low>>count | b.high<<1<<(63-count)
	b.high >>= count
	return value
}

// lanes holds a colour's channels in 16 bits each, so that one multiplication weighs all four.
type lanes uint64

const eachLane lanes = 0x0001_0001_0001_0001

// decode reports whether the block is valid.
func (m *uastcMode) decode(b *blockBits, texels *block) bool {
	b.read(m.hintBits)
	pattern := int(b.read(m.patternBits))
	if pattern >= len(m.partitions) {
		return false
	}
	// secondPlane masks the channel that has weights of its own.
	var secondPlane uint32
	if m.dualPlane && m.channels == greyAndAlpha {
		secondPlane = opaque
	} else if m.dualPlane {
		secondPlane = 0xff << (8 * b.read(2))
	}
	endpoints := m.readEndpoints(b)

	var seen uint8
	for i, digit := range []byte(m.partitions[pattern][:len(texels)]) {
		// The encoder orders the endpoints so that each subset's first weight has a top bit of 0, and leaves that out.
		subset, size := digit-'0', m.weightBits
		if seen&(1<<subset) == 0 {
			seen |= 1 << subset
			size--
		}
		texels[i] = mix(&endpoints[subset], m.weights[b.read(size)])
		if m.dualPlane {
			texels[i] = texels[i]&^secondPlane | mix(&endpoints[subset], m.weights[b.read(size)])&secondPlane
		}
	}
	return true
}

// readEndpoints reads all values' top digits, which are packed together, and then all their low bits.
func (m *uastcMode) readEndpoints(b *blockBits) (endpoints [3][2]lanes) {
	var digits [20]uint32
	if m.radix > 1 {
		count := 2 * m.channels * m.subsets
		// These say how many bits a pack of so many digits takes.
		packBits := []uint8{0, 2, 4, 5, 7, 8}
		if m.radix == 5 {
			packBits = []uint8{0, 3, 5, 7}
		}
		for first, perPack := 0, len(packBits)-1; first < count; first += perPack {
			pack := b.read(packBits[min(perPack, count-first)])
			for k := range perPack {
				digits[first+k], pack = pack%m.radix, pack/m.radix
			}
		}
	}
	spread := [4]lanes{1, 1 << 16, 1 << 32, 1 << 48}
	if m.channels == greyAndAlpha {
		spread = [4]lanes{eachLane >> 16, 1 << 48}
	}
	next := digits[:]
	for subset := range m.subsets {
		if m.channels == rgb {
			endpoints[subset] = [2]lanes{255 << 48, 255 << 48}
		}
		for _, channel := range spread[:m.channels] {
			for end := range 2 {
				endpoints[subset][end] |= channel * lanes(m.levels[next[end]<<m.endpointBits|b.read(m.endpointBits)])
			}
			next = next[2:]
		}
	}
	return endpoints
}

// mix weighs two endpoints in 64ths. ASTC widens them to 16 bits first, which is to multiply by 257, and keeps the top
// byte of the rounded mean. For a weighted sum s of the bytes that is (257s + 32) >> 14, or (s + (s+32)>>8) >> 6,
// which stays within a lane.
func mix(ends *[2]lanes, weight uint8) uint32 {
	const lowBytes = 0xff * eachLane
	sum := ends[0]*lanes(64-weight) + ends[1]*lanes(weight)
	levels := (sum + (sum+32*eachLane)>>8&lowBytes) >> 6 & lowBytes
	levels |= levels >> 8
	return uint32(levels)&0xffff | uint32(levels>>32)<<16
}
