//go:build !wasm

package disk

import "syscall"

const nonBlocking = syscall.O_NONBLOCK
