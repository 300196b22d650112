package batch

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"softrender/internal/app/disk"
	"softrender/internal/app/literal"
	"softrender/internal/app/options"
	"softrender/internal/mesh/format/source"
)

// jobLineVersion is the version of the job line format that this program reads.
const jobLineVersion = "1"

// jobLine is one line of a job list. It is kept as text, which is far smaller than its options.
type jobLine struct {
	origin options.Origin
	text   []byte
}

func isJobList(path string) bool {
	extension := disk.Extension(path)
	return extension == ".jsonl" || extension == ".ndjson"
}

// addList adds a list's lines. Each is a path or, if it is a JSON object, a job line.
func (c *collector) addList(path string) error {
	name, data, err := c.readList(path)
	if err != nil {
		return err
	}
	origin := options.Origin{File: name}
	text, guessed := decodeList(data, filepath.Dir(name))
	if guessed {
		c.warnings = append(c.warnings, name+" is not UTF-8, and no file that it names shows its encoding; "+
			"it is read as Windows-1252")
	}
	for line := range bytes.Lines(text) {
		origin.Line++
		switch line = bytes.TrimSpace(line); {
		case len(line) == 0 || line[0] == '#':
		case isJobList(path) || (line[0] == '{' && bytes.Contains(line, []byte(`"`))):
			err = c.addJobLine(origin, line)
		default:
			err = c.addListed(origin, string(line))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (c *collector) readList(path string) (name string, data []byte, err error) {
	if path == "" {
		return "", nil, errors.New("@ needs the name of a list, as in @files.txt")
	}
	loader := disk.NewLoader(disk.Options{Stdin: c.stdin})
	defer loader.Close()
	file, err := loader.Open(path)
	if err != nil {
		return "", nil, err
	}
	c.lists = append(c.lists, path)
	data, err = file.Bytes()
	// The shell's <(command) is a pipe in /dev/fd, which is no folder to start paths from.
	if info, statErr := os.Stat(path); path != options.Stdio && statErr == nil && (!info.Mode().IsRegular() || strings.HasPrefix(path, "/dev/std")) {
		return "pipe", data, err
	}
	return file.Name, data, err
}

func (c *collector) addListed(origin options.Origin, written string) error {
	if strings.Contains(written, "\x00") {
		return lineError(origin, errors.New("not a list of paths, one a line"))
	}
	// Windows puts quotes round a path that it copies.
	if len(written) > 2 && written[0] == '"' && written[len(written)-1] == '"' {
		written = written[1 : len(written)-1]
	}
	return lineError(origin, c.addPath(filepath.Dir(origin.File), written))
}

// addJobLine adds one job, or one for each file if the input is a folder or a glob.
func (c *collector) addJobLine(origin options.Origin, text []byte) error {
	line := &jobLine{origin, text}
	input, _, err := line.parse()
	if err != nil {
		return err
	}
	before := len(c.entries)
	err = c.addPath(filepath.Dir(origin.File), input)
	for i := before; i < len(c.entries); i++ {
		c.entries[i].line = line
	}
	return lineError(origin, err)
}

func (l *jobLine) parse() (input string, options options.Values, err error) {
	pairs, err := decodeObject(l.text)
	if err != nil {
		return "", options, lineError(l.origin, err)
	}
	for _, p := range pairs {
		switch key := literal.Key(p.key); {
		case key == "input":
			input, _ = p.value.(string)
		case key == "version":
			if fmt.Sprint(p.value) != jobLineVersion {
				return "", options, lineError(l.origin, fmt.Errorf("version %v is not one that this softrender reads; it reads %s", p.value, jobLineVersion))
			}
		case p.value == nil:
			// A table that was exported as JSON Lines has null in its empty cells.
		default:
			if err := options.SetFrom(l.origin, p.key, p.value); err != nil {
				return "", options, withLineKeys(l.origin, p.key, err)
			}
		}
	}
	if input == "" {
		return "", options, lineError(l.origin, errors.New(`a job needs one path as its input, as in {"input": "a.obj"}`))
	}
	return input, options, nil
}

// withLineKeys offers the keys that only job lines have for a key that no option is near.
func withLineKeys(origin options.Origin, key string, err error) error {
	if _, unknown := options.Lookup(key); unknown != nil {
		return lineError(origin, fmt.Errorf("unknown key %q%s", key, literal.DidYouMean(key, append(options.Names(), "input", "version"))))
	}
	return err
}

type pair struct {
	key   string
	value any
}

// decodeObject reads one JSON object, keeping the order of its keys and refusing a repeated one.
func decodeObject(text []byte) ([]pair, error) {
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber()
	if token, _ := decoder.Token(); token != json.Delim('{') {
		return nil, errors.New(`not a JSON object; each line is one job, such as {"input": "a.obj", "output": "a.png"}`)
	}
	var pairs []pair
	seen := map[string]bool{}
	for {
		token, err := decoder.Token()
		key, isKey := token.(string)
		var value any
		if isKey {
			err = decoder.Decode(&value)
		}
		switch {
		case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
			return nil, errors.New("the JSON is cut off; a job must stand on one line")
		case err != nil:
			return nil, fmt.Errorf("not valid JSON: %w", err)
		case !isKey:
			if rest := bytes.TrimLeft(text[decoder.InputOffset():], ", \t"); len(rest) > 0 && rest[0] != '#' {
				return nil, errors.New("more text follows the job's closing brace; each job has a line of its own")
			}
			return pairs, nil
		case seen[literal.Key(key)]:
			return nil, fmt.Errorf("the key %q appears twice; give several values as a list", key)
		}
		seen[literal.Key(key)] = true
		pairs = append(pairs, pair{key, value})
	}
}

func lineError(origin options.Origin, cause error) error {
	if cause == nil {
		return nil
	}
	return &source.Error{File: origin.File, Line: origin.Line, Cause: cause}
}
