// Softrender draws meshes into pictures on the CPU, with the same pixels on every machine.
package main

import "softrender/internal/app/cli"

// version is set by a release build, with -ldflags "-X main.version=...".
var version string

func main() { cli.Main(version) }
