// Package portable is the back end for plain Go, which writes the twin of each kernel.
package portable

import (
	"fmt"
	"math"
	"reflect"
	"strconv"
	"strings"

	"softrender/internal/kernel"
	"softrender/internal/kernel/gen/graph"
	"softrender/internal/kernel/gen/schedule"
)

// lower drops prefetches, and gives each word of a group a read of its own.
func lower(n graph.Node) *graph.Node {
	switch n.Op {
	case graph.Prefetch:
		return nil
	case graph.Word:
		word := n.Number
		n = *n.Args[0]
		if n.Op == graph.LowWords {
			word |= n.Number << 8
		}
		n.Number = word
	}
	return graph.New(n)
}

// goWriter turns a kernel into Go, one statement for each node.
type goWriter struct {
	strings.Builder
	names map[*graph.Node]string
}

// Source returns a kernel as a Go function.
func Source(function string, k *graph.Kernel) string {
	w := goWriter{names: map[*graph.Node]string{}}
	w.line("func %s%s {", function, k.Signature)
	for _, counter := range k.Counters {
		w.line("%s = 0", counter.Path)
	}
	if k.Capacity > 0 {
		w.line("for i := range min(n, %d) {", k.Capacity)
	} else {
		w.line("for i := range n {")
	}
	for _, n := range schedule.Lower(k.Effects, lower) {
		if n.Op.IsEffect() {
			w.effect(n)
		} else {
			w.names[n] = fmt.Sprintf("v%d", len(w.names))
			w.line("%s := %s", w.names[n], w.expression(n))
		}
	}
	w.line("}\n}")
	return w.String()
}

func (w *goWriter) line(format string, args ...any) { fmt.Fprintf(w, format+"\n", args...) }

func (w *goWriter) operand(n *graph.Node) string {
	switch n.Op {
	case graph.Constant:
		if n.IsFloat {
			return "float32(" + strconv.FormatFloat(float64(math.Float32frombits(uint32(n.Number))), 'g', -1, 32) + ")"
		}
		return fmt.Sprintf("int32(%d)", int32(n.Number))
	case graph.Uniform:
		return n.Places[0].Path
	case graph.Length:
		return "int32(len(" + n.Places[0].Path + "))"
	}
	return w.names[n]
}

func (w *goWriter) condition(n *graph.Node) string {
	symbol := map[graph.Predicate]string{
		graph.LessFloat: "<", graph.LessInt: "<", graph.EqualInt: "==", graph.UnequalInt: "!=",
	}[n.Test]
	return w.operand(n.Args[0]) + symbol + w.operand(n.Args[1])
}

func (w *goWriter) expression(n *graph.Node) string {
	var args []any
	for _, arg := range n.Args {
		args = append(args, w.operand(arg))
	}
	if n.Op.IsShift() {
		args = append(args, n.Number)
	}
	if form, ok := arithmetic[n.Op]; ok {
		return fmt.Sprintf(form, args...)
	}
	switch n.Op {
	case graph.Index:
		return "int32(i)"
	case graph.Select:
		return fmt.Sprintf("pick(%s, %s, %s)", w.condition(n), args[2], args[3])
	case graph.Mask:
		return fmt.Sprintf("-one(%s)", w.condition(n))
	case graph.Rank:
		return fmt.Sprintf("%s - 1 + one(%s)", n.Places[0].Path, w.condition(n))
	}
	return readExpression(n, args)
}

func readExpression(n *graph.Node, args []any) string {
	from := n.Places[0]
	switch n.Op {
	case graph.Load:
		return fmt.Sprintf("%s[%s]", from.Path, plus("i", n.Number))
	case graph.RunIndex:
		return fmt.Sprintf("%s[i] & %d", from.Path, kernel.Batch-1)
	case graph.LoadRun:
		return fmt.Sprintf("%s[%s]", from.Path, args[0])
	case graph.LookUp:
		return fmt.Sprintf("%s[%s&15]", from.Path, args[0])
	case graph.LowWords:
		return fmt.Sprintf("int32(%s[%s])", from.Path, plus(fmt.Sprintf("i*%d", n.Number>>8), n.Number&255))
	}
	word, typ := recordWord(from, fmt.Sprint(args[0]), n.Number)
	if typ.Kind() == reflect.Uint32 {
		return "int32(" + word + ")"
	}
	return word
}

func plus(index string, offset int) string {
	if offset == 0 {
		return index
	}
	return fmt.Sprintf("%s+%d", index, offset)
}

// recordWord names the word that lies the given number of words after the start of records[index].
func recordWord(records graph.Place, index string, word int) (string, reflect.Type) {
	typ := records.Type.Elem()
	size := int(typ.Size())
	source := fmt.Sprintf("%s[%s]%s", records.Path, plus(index, word*4/size), graph.FieldPath(typ, word*4%size, nil))
	switch typ.Kind() {
	case reflect.Array:
		typ = typ.Elem()
	case reflect.Struct:
		typ = typ.Field(word * 4 % size / 4).Type
	}
	return source, typ
}

func (w *goWriter) effect(n *graph.Node) {
	switch n.Op {
	case graph.Store:
		w.line("%s[i] = %s", n.Places[0].Path, w.operand(n.Args[0]))
	case graph.StoreRecords:
		for word, value := range n.Args {
			field, _ := recordWord(n.Places[0], "i", word)
			w.line("%s = %s", field, w.operand(value))
		}
	case graph.Keep:
		// Always writing, and counting only when kept, saves a branch that predicts badly.
		count := n.Places[0].Path
		for i, list := range n.Places[1:] {
			w.line("%s[%s] = %s", list.Path, count, w.operand(n.Args[2+i]))
		}
		w.line("%s += one(%s)", count, w.condition(n))
	case graph.If:
		w.line("if %s {", w.condition(n))
	case graph.EndIf:
		w.line("}")
	}
}
