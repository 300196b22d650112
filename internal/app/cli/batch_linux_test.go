package cli

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
)

// ringOBJ is a bumpy ring of 6,000 triangles with no normals.
func ringOBJ() []byte {
	const around, across = 100, 30
	var text bytes.Buffer
	for i := range around * across {
		u, v := float64(i/across)*2*math.Pi/around, float64(i%across)*2*math.Pi/across
		thickness := 0.45 + 0.1*math.Sin(7*u)
		radius := 1 + thickness*math.Cos(v)
		fmt.Fprintf(&text, "v %.6f %.6f %.6f\n", radius*math.Cos(u), radius*math.Sin(u), thickness*math.Sin(v))
	}
	at := func(u, v int) int { return u%around*across + v%across + 1 }
	for i := range around * across {
		u, v := i/across, i%across
		fmt.Fprintf(&text, "f %d %d %d\nf %[1]d %[3]d %d\n", at(u, v), at(u+1, v), at(u+1, v+1), at(u, v+1))
	}
	return text.Bytes()
}

// BenchmarkThumbnails times whole batches of 256x256 pictures, from the files to the files, and
// gives each one's peak memory, which should hardly grow with the number of jobs.
func BenchmarkThumbnails(b *testing.B) {
	for _, jobs := range []int{1_000, 10_000} {
		b.Run(fmt.Sprint(jobs), func(b *testing.B) {
			models := b.TempDir()
			first := filepath.Join(models, "0.obj")
			err := os.WriteFile(first, ringOBJ(), 0o666)
			for i := 1; err == nil && i < jobs; i++ {
				err = os.Link(first, filepath.Join(models, fmt.Sprint(i, ".obj")))
			}
			if err != nil {
				b.Fatal(err)
			}
			var peakKiB int64
			for b.Loop() {
				cmd := exec.Command("softrender", "batch", models, "--size=256", "--quiet", "-o", b.TempDir())
				if output, err := cmd.CombinedOutput(); err != nil {
					b.Fatalf("%v\n%s", err, output)
				}
				peakKiB = max(peakKiB, cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)
			}
			b.ReportMetric(float64(jobs*b.N)/b.Elapsed().Seconds(), "thumbnails/s")
			b.ReportMetric(float64(peakKiB)/1024, "peak-MiB")
		})
	}
}
