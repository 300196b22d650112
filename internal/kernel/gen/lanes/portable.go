package lanes

import (
	"fmt"
	"math"
	"reflect"
	"strconv"
	"strings"

	"softrender/internal/kernel"
)

// goWriter turns a kernel into Go, one statement for each node.
type goWriter struct {
	strings.Builder
	names map[*node]string
}

// GoSource returns the kernel's portable twin.
func (k *Kernel) GoSource(function string) string {
	w := goWriter{names: map[*node]string{}}
	w.line("func %s%s {", function, k.Signature())
	for _, counter := range k.counters {
		w.line("%s = 0", counter.path)
	}
	if k.capacity > 0 {
		w.line("for i := range min(n, %d) {", k.capacity)
	} else {
		w.line("for i := range n {")
	}
	for _, n := range k.schedule() {
		if n.op.isEffect() {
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

func (w *goWriter) operand(n *node) string {
	switch n.op {
	case opConstant:
		if n.isFloat {
			return "float32(" + strconv.FormatFloat(float64(math.Float32frombits(uint32(n.number))), 'g', -1, 32) + ")"
		}
		return fmt.Sprintf("int32(%d)", int32(n.number))
	case opUniform:
		return n.places[0].path
	case opLength:
		return "int32(len(" + n.places[0].path + "))"
	}
	return w.names[n]
}

func (w *goWriter) condition(n *node) string {
	symbol := map[predicate]string{lessFloat: "<", lessInt: "<", equalInt: "==", unequalInt: "!="}[n.test]
	return w.operand(n.args[0]) + symbol + w.operand(n.args[1])
}

func (w *goWriter) expression(n *node) string {
	var args []any
	for _, arg := range n.args {
		args = append(args, w.operand(arg))
	}
	if n.op.isShift() {
		args = append(args, n.number)
	}
	if form, ok := arithmetics[n.op]; ok {
		return fmt.Sprintf(form.portable, args...)
	}
	switch n.op {
	case opIndex:
		return "int32(i)"
	case opSelect:
		return fmt.Sprintf("pick(%s, %s, %s)", w.condition(n), args[2], args[3])
	case opMask:
		return fmt.Sprintf("-one(%s)", w.condition(n))
	case opRank:
		return fmt.Sprintf("%s - 1 + one(%s)", n.places[0].path, w.condition(n))
	}
	return readExpression(n, args)
}

func readExpression(n *node, args []any) string {
	from := n.places[0]
	switch n.op {
	case opLoad:
		return fmt.Sprintf("%s[%s]", from.path, plus("i", n.number))
	case opRunIndex:
		return fmt.Sprintf("%s[i] & %d", from.path, kernel.Batch-1)
	case opLoadRun:
		return fmt.Sprintf("%s[%s]", from.path, args[0])
	case opLookUp:
		return fmt.Sprintf("%s[%s&15]", from.path, args[0])
	case opLowWord:
		return fmt.Sprintf("int32(%s[%s])", from.path, plus(fmt.Sprintf("i*%d", n.number>>8), n.number&255))
	}
	word, typ := recordWord(from, fmt.Sprint(args[0]), n.number)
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
func recordWord(records place, index string, word int) (string, reflect.Type) {
	typ := records.typ.Elem()
	size := int(typ.Size())
	source := fmt.Sprintf("%s[%s]%s", records.path, plus(index, word*4/size), fieldPath(typ, word*4%size, nil))
	switch typ.Kind() {
	case reflect.Array:
		typ = typ.Elem()
	case reflect.Struct:
		typ = typ.Field(word * 4 % size / 4).Type
	}
	return source, typ
}

func (w *goWriter) effect(n *node) {
	switch n.op {
	case opStore:
		w.line("%s[i] = %s", n.places[0].path, w.operand(n.args[0]))
	case opStoreRecords:
		for word, value := range n.args {
			field, _ := recordWord(n.places[0], "i", word)
			w.line("%s = %s", field, w.operand(value))
		}
	case opKeep:
		// Always writing, and counting only when kept, saves a branch that predicts badly.
		count := n.places[0].path
		for i, list := range n.places[1:] {
			w.line("%s[%s] = %s", list.path, count, w.operand(n.args[2+i]))
		}
		w.line("%s += one(%s)", count, w.condition(n))
	case opIf:
		w.line("if %s {", w.condition(n))
	case opEndIf:
		w.line("}")
	}
}
