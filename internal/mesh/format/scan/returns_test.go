package scan

import (
	"bytes"
	"strings"
	"testing"
)

func checkReturns(t *testing.T, text string) {
	t.Helper()
	got, want := []byte(text), []byte(text)
	replaceLoneReturns(got)
	for i := range want {
		if text[i] == '\r' && !strings.HasPrefix(text[i:], "\r\n") {
			want[i] = '\n'
		}
	}
	if !bytes.Equal(got, want) {
		t.Fatalf("%q became %q", text, got)
	}
}

func TestALoneReturnIsFoundInEveryPlace(t *testing.T) {
	lines := strings.Repeat("1 2 3\r\n", 16)
	for end := range lines {
		for at := range end + 1 {
			checkReturns(t, lines[:at]+"\r"+lines[at:end])
		}
	}
}

func FuzzReturns(f *testing.F) {
	f.Add(strings.Repeat("1 2 3\r\n", 16) + "\r")
	f.Fuzz(checkReturns)
}
