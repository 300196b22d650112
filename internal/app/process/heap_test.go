package process

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"testing"

	"softrender/internal/kernel"
	"softrender/internal/sys/simd"
)

func TestCollectorGetsItsSettingBack(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(123))
	prepareHeap()
	percent := []metrics.Sample{{Name: "/gc/gogc:percent"}}
	for collections := 0; percent[0].Value.Kind() == metrics.KindBad || percent[0].Value.Uint64() != 123; collections++ {
		if collections == 1000 {
			t.Fatalf("the collector was left at %d%%", percent[0].Value.Uint64())
		}
		runtime.GC()
		runtime.Gosched()
		metrics.Read(percent)
	}
}

func TestKernelsFollowTheEnvironment(t *testing.T) {
	for value, want := range map[string]string{"portable": "portable", "": kernel.Best().Name, "other": kernel.Best().Name} {
		t.Setenv("SOFTRENDER_KERNELS", value)
		if got := Kernels().Name; got != want {
			t.Errorf("%q gave %s, want %s", value, got, want)
		}
	}
}

func TestPortableKernelsTurnOffAllAssembly(t *testing.T) {
	defer func(avx2, avx512 bool) { simd.AVX2, simd.AVX512 = avx2, avx512 }(simd.AVX2, simd.AVX512)
	t.Setenv("SOFTRENDER_KERNELS", "portable")
	if limitAssembly(); simd.AVX2 || simd.AVX512 {
		t.Error("some assembly may still run")
	}
}
