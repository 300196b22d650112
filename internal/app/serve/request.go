package serve

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"time"

	"softrender/internal/app/options"
)

// request is a message's header, with its body.
type request struct {
	// ID is any JSON value, which every reply repeats.
	ID any    `json:"id"`
	Do string `json:"do"`
	// Name is that of a model to load or release.
	Name    string         `json:"name"`
	Inputs  []input        `json:"inputs"`
	Options map[string]any `json:"options"`
	Passes  []string       `json:"passes"`
	// Single refuses options that give several pictures.
	Single bool `json:"single"`
	// Timeout is in seconds, and 0 for none.
	Timeout float64 `json:"timeout"`
	// Folder becomes the working folder, for this request and later ones.
	Folder string `json:"folder"`

	body []byte
}

// input has one of its fields set.
type input struct {
	File  string      `json:"file"`
	Model string      `json:"model"`
	Mesh  *meshArrays `json:"mesh"`
}

func parseRequest(m message) (request, error) {
	r := request{body: m.body}
	if m.refused != nil {
		return r, m.refused
	}
	decoder := json.NewDecoder(bytes.NewReader(m.header))
	decoder.UseNumber()
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&r); err != nil {
		return r, fmt.Errorf("the header is not a request: %v", err) //nolint:errorlint // an io.EOF here ends nothing
	}
	return r, nil
}

func (s *server) carryOut(ctx context.Context, r request) (warnings []string, err error) {
	if r.Folder != "" {
		if err := os.Chdir(r.Folder); err != nil {
			return nil, err
		}
	}
	switch r.Do {
	case "render":
		return s.render(ctx, r)
	case "load":
		return s.load(ctx, r)
	case "release":
		_, err := s.kept(r.Name)
		delete(s.models, r.Name)
		return nil, err
	}
	return nil, fmt.Errorf(`"do" is %q, and must be render, load or release`, r.Do)
}

func (r request) timeout() time.Duration {
	const longest = 1e9 // seconds; more would overflow
	return time.Duration(min(r.Timeout, longest) * float64(time.Second))
}

// values checks the options as a job line's are, but words its errors as the command line does.
func (r request) values() (options.Values, error) {
	var values options.Values
	for _, key := range slices.Sorted(maps.Keys(r.Options)) {
		option, err := options.Lookup(key)
		if err != nil {
			return values, err
		}
		if r.Options[key] == nil {
			continue
		}
		if err := values.SetFrom(options.Origin{}, key, r.Options[key]); err != nil {
			return values, err
		}
		if option.Names == options.FilePath {
			if err := checkPlainFile(values.Text(option.Name)); err != nil {
				return values, fmt.Errorf("--%s: %w", option.Name, err)
			}
		}
	}
	return values, nil
}

// checkPlainFile keeps a request from reading or writing the streams that carry the messages.
func checkPlainFile(path string) error {
	info, err := os.Stat(path)
	if path == options.Stdio || err == nil && (!info.Mode().IsRegular() && !info.IsDir() || isStdout(info)) {
		return errors.New(path + " is a stream or a device, and a request can name only files")
	}
	return nil
}

func isStdout(info os.FileInfo) bool {
	stdout, err := os.Stdout.Stat()
	return err == nil && os.SameFile(info, stdout)
}
