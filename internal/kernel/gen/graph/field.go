package graph

import (
	"fmt"
	"reflect"
)

// FieldPath returns the selectors that lead from typ to the value at offset, which is of type
// want or, failing that, a number.
func FieldPath(typ reflect.Type, offset int, want reflect.Type) string {
	switch {
	case typ == want && offset == 0:
	case typ.Kind() == reflect.Array:
		size := int(typ.Elem().Size())
		return fmt.Sprintf("[%d]", offset/size) + FieldPath(typ.Elem(), offset%size, want)
	case typ.Kind() == reflect.Struct:
		for i := typ.NumField() - 1; ; i-- {
			if field := typ.Field(i); int(field.Offset) <= offset {
				return "." + field.Name + FieldPath(field.Type, offset-int(field.Offset), want)
			}
		}
	}
	return ""
}
