package kernel

import (
	"reflect"
	"testing"
)

// BenchmarkKernels times a full batch of each kernel, with its data in cache.
func BenchmarkKernels(b *testing.B) {
	for _, set := range Available() {
		for _, name := range kernelNames() {
			kernel := set.kernel(name)
			b.Run(set.Name+"/"+name, func(b *testing.B) {
				values := call(kernel, 0, Batch).values
				values = append(values, reflect.ValueOf(Batch))
				for b.Loop() {
					kernel.Call(values)
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/Batch, "ns/lane")
			})
		}
	}
}
