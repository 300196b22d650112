package shade

import (
	"reflect"
	"testing"
)

// One stray word makes every register's worth of the columns after it straddle two cache lines.
func TestColumnsStartOnCacheLines(t *testing.T) {
	start := reflect.ValueOf(new(columns)).Pointer()
	for field := range reflect.TypeFor[columns]().Fields() {
		if past := (start + field.Offset) % 64; past != 0 {
			t.Errorf("%s starts %d bytes into a cache line", field.Name, past)
		}
	}
}
