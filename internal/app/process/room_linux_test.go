package process

import (
	"syscall"
	"testing"
)

func TestFitsUnderACap(t *testing.T) {
	const room = 16 << 30
	var before, now syscall.Rlimit
	if err := syscall.Getrlimit(syscall.RLIMIT_AS, &before); err != nil {
		t.Fatal(err)
	}
	capped := syscall.Rlimit{Cur: uint64(addressesInUse() + room), Max: before.Max}
	_ = syscall.Setrlimit(syscall.RLIMIT_AS, &capped)
	defer func() { _ = syscall.Setrlimit(syscall.RLIMIT_AS, &before) }()
	if syscall.Getrlimit(syscall.RLIMIT_AS, &now) != nil || now != capped {
		t.Skip("the cap cannot be set here, as under an emulator")
	}
	if !fits(room/2) || fits(2*room) {
		t.Errorf("half of the room fits: %t; twice the room fits: %t", fits(room/2), fits(2*room))
	}
}
