package lanes

import (
	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
)

// X86File is one assembly file for amd64 being written.
type X86File struct {
	*build.Context
	tables map[string]operand.Mem
}

// NewX86File starts an empty file.
func NewX86File() *X86File {
	f := &X86File{build.NewContext(), map[string]operand.Mem{}}
	f.ConstraintExpr("!purego,!kernelgen")
	return f
}

// Begin starts a function.
func (f *X86File) Begin(name string, attributes attr.Attribute, signature string) {
	f.Function(name)
	f.Attributes(attributes)
	f.SignatureExpr(signature)
}

// Source returns the file's text.
func (f *X86File) Source() ([]byte, error) {
	file, err := f.Result()
	if err != nil {
		return nil, err
	}
	if err := pass.Compile.Execute(file); err != nil {
		return nil, err
	}
	return printer.NewGoAsm(printer.Config{Name: "internal/kernel/gen"}).Print(file)
}
