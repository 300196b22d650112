package cli

import (
	"strings"
	"testing"
	"time"
)

func TestTheMeterShowsOnlyASlowRender(t *testing.T) {
	var screen strings.Builder
	clock := time.Unix(0, 0)
	m := startMeter(&screen, func() time.Time { return clock })
	clock = clock.Add(900 * time.Millisecond)
	m.show(0.1)
	if m.erase(); screen.Len() > 0 {
		t.Errorf("a quick render shows %q", screen.String())
	}
	clock = time.Unix(3, 0)
	m.show(0.25)
	m.show(0.26)
	if got, want := strings.TrimSpace(screen.String()), "[====>           ] 25%  9s left"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	if m.erase(); !strings.HasSuffix(screen.String(), "  \r") || newMeter(&screen, false) != nil {
		t.Error("the line stays, or is shown where there is no terminal")
	}
}
