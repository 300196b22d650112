package serve

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
)

// Version is the number of the framing. It rises only when a message changes its meaning.
const Version = 1

// prefix starts every message, and is followed by its JSON header and then its body.
type prefix struct {
	Magic        [3]byte
	Version      uint8
	HeaderLength uint32
	BodyLength   uint64
}

var magic = [3]byte{'S', 'R', 'F'}

// maxHeader leaves room for tens of thousands of cameras.
const maxHeader = 16 << 20

// message is a request as it came, or why it cannot be served.
type message struct {
	header, body []byte
	refused      error
}

// errLost is the cause when the next message cannot be found, which ends the conversation.
var errLost = errors.New("the requests have lost their framing")

// readMessage gives io.EOF if the stream ends between two messages. A message that is too large or of another
// version is passed over, and comes back as refused.
func readMessage(r io.Reader, maxBody int64) (message, error) {
	var p prefix
	switch err := binary.Read(r, binary.LittleEndian, &p); {
	case errors.Is(err, io.EOF):
		return message{}, io.EOF
	case err != nil:
		return message{}, fmt.Errorf("%w: %w", errLost, err)
	case p.Magic != magic || p.BodyLength >= 1<<62:
		return message{}, fmt.Errorf("%w: a message starts with %q, its version and two lengths", errLost, magic[:])
	}
	var m message
	switch {
	case p.Version != Version:
		m.refused = fmt.Errorf("version %d is not one that this softrender reads; it reads %d", p.Version, Version)
	case p.HeaderLength > maxHeader:
		m.refused = fmt.Errorf("the header is larger than the limit of %d bytes", maxHeader)
	case int64(p.BodyLength) > maxBody:
		m.refused = fmt.Errorf("the body is larger than the limit of %d bytes; raise it with --max-request-bytes", maxBody)
	}
	// The buffer grows as the bytes arrive, so a length that is only claimed costs little.
	var content bytes.Buffer
	length, into := int64(p.HeaderLength)+int64(p.BodyLength), io.Discard
	if m.refused == nil {
		const trusted = 16 << 20
		content.Grow(int(min(length, trusted)) + bytes.MinRead)
		into = &content
	}
	if _, err := io.CopyN(into, r, length); err != nil {
		return message{}, fmt.Errorf("%w: the input ends within a message", errLost)
	}
	if m.refused == nil {
		m.header, m.body = content.Next(int(p.HeaderLength)), content.Bytes()
	}
	return m, nil
}

// writeMessage flushes, since the client waits for the whole of it.
func writeMessage(w *bufio.Writer, header any, b *body) error {
	text, err := json.Marshal(header)
	if err != nil {
		return err
	}
	// A bufio.Writer keeps its first error for Flush.
	_ = binary.Write(w, binary.LittleEndian, prefix{magic, Version, uint32(len(text)), uint64(b.length)})
	_, _ = w.Write(text)
	for _, piece := range b.pieces {
		_, _ = w.Write(piece)
	}
	return w.Flush()
}
