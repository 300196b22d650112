package batch

import (
	"testing"
	"testing/fstest"
)

func TestCgroupLimit(t *testing.T) {
	for want, files := range map[int64]map[string]string{
		1000: {},
		300: {
			"proc/self/cgroup":                  "0::/job/step\n",
			"sys/fs/cgroup/job/step/memory.max": "max\n", "sys/fs/cgroup/job/memory.max": "300\n",
		},
		400: {
			"proc/self/cgroup": "5:cpu,cpuacct:/pod\n4:memory:/pod\n",
			"sys/fs/cgroup/memory/pod/memory.limit_in_bytes": "9223372036854771712\n", "sys/fs/cgroup/memory/memory.limit_in_bytes": "400\n",
		},
	} {
		system := fstest.MapFS{}
		for name, text := range files {
			system[name] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := cgroupLimit(system, 1000); got != want {
			t.Errorf("got %d, want %d", got, want)
		}
	}
}
