package kernel

import (
	"reflect"
	"testing"
)

// BenchmarkKernels times a full batch of each kernel, with its data in cache.
func BenchmarkKernels(b *testing.B) {
	for _, set := range Available() {
		kernels := reflect.ValueOf(set.laneKernels)
		for i := range kernels.NumField() {
			b.Run(set.Name+"/"+kernels.Type().Field(i).Name, func(b *testing.B) {
				values := call(kernels.Field(i), 0, Batch).values
				values = append(values, reflect.ValueOf(Batch))
				for b.Loop() {
					kernels.Field(i).Call(values)
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/Batch, "ns/lane")
			})
		}
	}
}
