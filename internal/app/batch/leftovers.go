package batch

import (
	"os"
	"path/filepath"

	"softrender/internal/app/disk"
	"softrender/internal/app/job"
)

// lockName is a file in the state folder. Each running job holds a shared lock on it, so whoever
// gets the exclusive lock knows that no shard is staging files in that output folder.
const lockName = "lock"

// occupy takes the shared lock on an output folder. Where that fails the job still runs:
// no sweep could take the lock either.
func occupy(outputFolder string) (leave func()) {
	state := filepath.Join(outputFolder, stateFolder)
	_ = os.MkdirAll(state, 0o777)
	file, err := os.OpenFile(filepath.Join(state, lockName), os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return func() {}
	}
	lockShared(file)
	return func() { file.Close() }
}

// leftovers are the staged files that lie where a batch will write, as a killed run leaves them.
type leftovers struct {
	listed map[string]bool
	// byOutputFolder holds their paths under the folder whose lock guards them.
	byOutputFolder map[string][]string
}

func newLeftovers() leftovers { return leftovers{map[string]bool{}, map[string][]string{}} }

// note looks in the folders of one job's outputs and record.
func (l leftovers) note(outputs []job.Output) {
	outputFolder := outputs[0].Folder()
	l.list(outputFolder, filepath.Join(outputFolder, stateFolder))
	for _, output := range outputs {
		l.list(outputFolder, filepath.Dir(output.Path))
	}
}

func (l leftovers) list(outputFolder, folder string) {
	if l.listed[folder] {
		return
	}
	directory, err := os.Open(folder)
	if err != nil {
		return
	}
	defer directory.Close()
	l.listed[folder] = true
	for err == nil {
		var names []string
		names, err = directory.Readdirnames(1024)
		for _, name := range names {
			if disk.IsTemporary(name) {
				l.byOutputFolder[outputFolder] = append(l.byOutputFolder[outputFolder], filepath.Join(folder, name))
			}
		}
	}
}

// sweep removes the leftovers of each output folder in which no job is running.
func (l leftovers) sweep() {
	for outputFolder, paths := range l.byOutputFolder {
		file, err := os.OpenFile(filepath.Join(outputFolder, stateFolder, lockName), os.O_RDWR, 0)
		if err != nil {
			continue
		}
		if tryLockAlone(file) {
			for _, path := range paths {
				_ = os.Remove(path) // it is gone already if its job was alive
			}
		}
		file.Close()
	}
}
