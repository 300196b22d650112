package shade

import (
	"reflect"
	"testing"
)

// One stray word makes every register's worth of the columns after it straddle two cache lines.
func TestColumnsStartOnCacheLines(t *testing.T) {
	for _, all := range []reflect.Value{reflect.ValueOf(new(columns)), reflect.ValueOf(new(physicalColumns))} {
		for field := range all.Type().Elem().Fields() {
			if past := (all.Pointer() + field.Offset) % 64; past != 0 {
				t.Errorf("%s starts %d bytes into a cache line", field.Name, past)
			}
		}
	}
}
