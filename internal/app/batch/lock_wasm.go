package batch

import "os"

// WebAssembly has no file locks. A batch there can never tell that it is alone, so it removes no leftovers.
func lockShared(*os.File) {}

func tryLockAlone(*os.File) bool { return false }
