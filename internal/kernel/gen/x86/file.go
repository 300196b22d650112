// Package x86 is the back end for AVX2 and AVX-512.
package x86

import (
	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
)

// Target is an instruction set.
type Target struct {
	Suffix string
	Width  int // lanes in a register
}

// The targets.
var (
	AVX2   = Target{"AVX2", 8}
	AVX512 = Target{"AVX512", 16}
)

// File is one assembly file for amd64 being written.
type File struct {
	*build.Context
	tables map[string]operand.Mem
}

// NewFile starts an empty file.
func NewFile() *File {
	f := &File{build.NewContext(), map[string]operand.Mem{}}
	f.ConstraintExpr("!purego,!kernelgen")
	return f
}

// Begin starts a function.
func (f *File) Begin(name string, attributes attr.Attribute, signature string) {
	f.Function(name)
	f.Attributes(attributes)
	f.SignatureExpr(signature)
}

// Source returns the file's text.
func (f *File) Source() ([]byte, error) {
	file, err := f.Result()
	if err != nil {
		return nil, err
	}
	if err := pass.Compile.Execute(file); err != nil {
		return nil, err
	}
	return printer.NewGoAsm(printer.Config{Name: "internal/kernel/gen"}).Print(file)
}
