package disk

// WebAssembly has no such flag for opening a file.
const nonBlocking = 0
