package zstd

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	library "github.com/klauspost/compress/zstd"
)

// content mixes noise of a skewed alphabet, runs and repeats, so that encoders use every kind of block and table.
func content(random *rand.Rand, size int) []byte {
	data, alphabet, repeats := []byte{7}, 1+random.IntN(256), random.IntN(5)
	for len(data) < size {
		length := 1 + random.IntN(1<<random.IntN(10))
		if random.IntN(4) < repeats {
			from := max(len(data)-1-random.IntN(1<<random.IntN(18)), 0)
			for i := range length {
				data = append(data, data[from+i])
			}
			length = random.IntN(3)
		}
		for range length {
			data = append(data, byte(random.IntN(1+random.IntN(alphabet))))
		}
	}
	return data
}

func compress(t testing.TB, data []byte, level int) []byte {
	t.Helper()
	encoder, err := library.NewWriter(nil, library.WithEncoderLevel(library.EncoderLevel(level)),
		library.WithEncoderConcurrency(1), library.WithWindowSize(1<<18))
	if err != nil {
		t.Fatal(err)
	}
	return encoder.EncodeAll(data, nil)
}

func TestAnotherEncodersOutputIsRead(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for i := range 120 {
		want := content(random, 1<<(i%20))
		packed := compress(t, want, 1+i/20%3)
		if got, err := Decode(packed, len(want)); !bytes.Equal(got, want) {
			t.Fatalf("case %d, of %d bytes, differs: %v", i, len(want), err)
		}
		if _, err := Decode(packed[:len(packed)/2], len(want)); err == nil {
			t.Fatalf("half of case %d was taken for all of it", i)
		}
	}
}

func TestFramesFollowOneAnother(t *testing.T) {
	skippable := []byte{0x53, 0x2a, 0x4d, 0x18, 2, 0, 0, 0, 9, 9}
	packed := slices.Concat(compress(t, []byte("one, "), 1), skippable, compress(t, bytes.Repeat([]byte("two"), 99), 1))
	if got, err := Decode(packed, 11); string(got) != "one, twotwo" {
		t.Errorf("got %q, %v", got, err)
	}
}

// FuzzDecode holds whatever the library accepts to the same bytes.
func FuzzDecode(f *testing.F) {
	random := rand.New(rand.NewPCG(3, 4))
	for i := range 12 {
		f.Add(compress(f, content(random, 2<<i), 1+i%3))
	}
	peer, err := library.NewReader(nil, library.WithDecoderMaxMemory(1<<20), library.IgnoreChecksum(true))
	if err != nil {
		f.Fatal(err)
	}
	defer peer.Close()
	f.Fuzz(func(t *testing.T, data []byte) {
		want, err := peer.DecodeAll(data, nil)
		if err != nil {
			_, _ = Decode(data, 1<<20) // it must only not panic
		} else if got, err := Decode(data, len(want)); err == nil && !bytes.Equal(got, want) {
			t.Error("the contents differ")
		}
	})
}

func BenchmarkDecode(b *testing.B) {
	data := content(rand.New(rand.NewPCG(5, 1)), 4<<20)
	packed := compress(b, data, 2)
	b.SetBytes(int64(len(data)))
	for b.Loop() {
		if _, err := Decode(packed, len(data)); err != nil {
			b.Fatal(err)
		}
	}
}
