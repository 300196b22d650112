//go:build unix

package cli

import (
	"bufio"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/google/go-cmp/cmp"
)

const batchJobs = 40

// batchIn starts to describe a batch of distinct models that runs in a new folder, and writes to out there.
func batchIn(t *testing.T) (folder string, command func(flags ...string) *exec.Cmd) {
	t.Helper()
	folder = t.TempDir()
	for i := range batchJobs {
		text := fmt.Sprintf("v 0 0 0\nv 1 0 0\nv 0 1 %d\nf 1 2 3\n", i)
		if err := os.WriteFile(filepath.Join(folder, fmt.Sprintf("%02d.obj", i)), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return folder, func(flags ...string) *exec.Cmd {
		// TestMain has put this program on the PATH.
		cmd := exec.Command("softrender", append([]string{
			"batch", "*.obj", "--size=24", "--view=front,top", "-o=out/{name}-{view}.png", "--pass=depth=out/{name}-{view}.npy",
		}, flags...)...)
		cmd.Dir, cmd.Env = folder, append(os.Environ(), "GORACE=atexit_sleep_ms=0")
		return cmd
	}
}

// outputsIn reads every file below out, hidden ones included.
func outputsIn(t *testing.T, folder string) map[string]string {
	t.Helper()
	out, files := os.DirFS(filepath.Join(folder, "out")), map[string]string{}
	err := fs.WalkDir(out, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := fs.ReadFile(out, name)
		files[name] = string(data)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

func succeed(t *testing.T, cmd *exec.Cmd) string {
	t.Helper()
	output, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	return string(output)
}

func undisturbedOutputs(t *testing.T) map[string]string {
	folder, command := batchIn(t)
	succeed(t, command())
	return outputsIn(t, folder)
}

// signalAfter starts a batch and sends it a signal once it has reported some jobs.
func signalAfter(t *testing.T, cmd *exec.Cmd, jobs int, signal os.Signal) {
	progress, err := cmd.StderrPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	for lines := bufio.NewScanner(progress); lines.Scan(); {
		if jobs--; jobs == 0 {
			_ = cmd.Process.Signal(signal) // it may have finished
		}
	}
	_ = cmd.Wait() // it ends by the signal
}

func TestAStoppedBatchResumesToTheSameFiles(t *testing.T) {
	want := undisturbedOutputs(t)
	for name, stop := range map[string]func(*testing.T, *exec.Cmd){
		"Ctrl-C":  func(t *testing.T, cmd *exec.Cmd) { signalAfter(t, cmd, 5, os.Interrupt) },
		"kill -9": func(t *testing.T, cmd *exec.Cmd) { signalAfter(t, cmd, 5, syscall.SIGKILL) },
		"no room": func(t *testing.T, cmd *exec.Cmd) {
			// The pictures fit under this limit and the depth files do not.
			limited := exec.Command("sh", append([]string{"-c", `ulimit -f 2 && exec "$@"`, "sh"}, cmd.Args...)...)
			limited.Dir, limited.Env = cmd.Dir, cmd.Env
			if output, _ := limited.CombinedOutput(); !strings.Contains(string(output), fmt.Sprint(batchJobs, " failed")) {
				t.Errorf("the jobs did not fail:\n%s", output)
			}
		},
	} {
		t.Run(name, func(t *testing.T) {
			folder, command := batchIn(t)
			stop(t, command())
			for file, content := range outputsIn(t, folder) {
				staged := strings.HasSuffix(file, ".tmp") && name == "kill -9"
				if !staged && content != want[file] {
					t.Errorf("%s is not what a whole run leaves", file)
				}
			}
			if output := succeed(t, command("--resume")); name != "no room" && strings.Contains(output, " 0 skipped") {
				t.Errorf("finished jobs were done again:\n%s", output)
			}
			if diff := cmp.Diff(want, outputsIn(t, folder)); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func TestShardsShareAFolderAndMakeTheWhole(t *testing.T) {
	folder, command := batchIn(t)
	var shards [3]*exec.Cmd
	var logs [3]strings.Builder
	for i := range shards {
		shards[i] = command("--resume", fmt.Sprintf("--shard=%d/3", i))
		shards[i].Stderr = &logs[i]
		if err := shards[i].Start(); err != nil {
			t.Fatal(err)
		}
	}
	jobs := 0
	for i, shard := range shards {
		if err := shard.Wait(); err != nil {
			t.Errorf("%v\n%s", err, &logs[i])
		}
		jobs += strings.Count(logs[i].String(), "] ")
	}
	if diff := cmp.Diff(undisturbedOutputs(t), outputsIn(t, folder)); diff != "" || jobs != batchJobs {
		t.Errorf("%d jobs ran, want %d\n%s", jobs, batchJobs, diff)
	}
}
