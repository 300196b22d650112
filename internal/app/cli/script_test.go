package cli

import (
	"errors"
	"fmt"
	"image"
	"image/color"
	_ "image/gif"
	_ "image/jpeg"
	_ "image/png"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"softrender": func() { Main("v1.2.3") }})
}

// TestScripts runs testdata/script. Each script starts with the files of testdata/models beside its own.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: filepath.Join("testdata", "script"),
		Setup: func(env *testscript.Env) error {
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			return os.CopyFS(env.WorkDir, os.DirFS(filepath.Join("testdata", "models")))
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"status": statusCommand, "picture": pictureCommand, "pixel": pixelCommand, "zip": zipFiles,
		},
	})
}

// statusCommand is `status N PROGRAM ARG...`, which runs a program that must end with that status.
func statusCommand(ts *testscript.TestScript, _ bool, args []string) {
	status := 0
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		status = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(status) != args[0] {
		ts.Fatalf("the status is %d, want %s", status, args[0])
	}
}

// decode reads a picture with the standard library, which knows nothing of our encoders.
func decode(ts *testscript.TestScript, name string) (image.Image, string) {
	picture, format, err := image.Decode(strings.NewReader(ts.ReadFile(name)))
	ts.Check(err)
	return picture, format
}

// pictureCommand is `picture FILE FORMAT WxH`.
func pictureCommand(ts *testscript.TestScript, _ bool, args []string) {
	picture, format := decode(ts, args[0])
	if got := fmt.Sprintf("%s %dx%d", format, picture.Bounds().Dx(), picture.Bounds().Dy()); got != strings.Join(args[1:], " ") {
		ts.Fatalf("%s is %s", args[0], got)
	}
}

// pixelCommand is `[!] pixel FILE X,Y RRGGBBAA`.
func pixelCommand(ts *testscript.TestScript, negated bool, args []string) {
	var x, y int
	_, err := fmt.Sscanf(args[1], "%d,%d", &x, &y)
	ts.Check(err)
	picture, _ := decode(ts, args[0])
	c := color.NRGBAModel.Convert(picture.At(x, y)).(color.NRGBA)
	if got := fmt.Sprintf("%x", []byte{c.R, c.G, c.B, c.A}); (got == args[2]) == negated {
		ts.Fatalf("pixel %s of %s is %s", args[1], args[0], got)
	}
}
