package camerafile

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
)

// longestLine is far more than a camera or an image takes. The lines of an image's points are longer, and are skipped.
const longestLine = 1 << 16

// eachLine calls read with the words of each line that is no comment, or with nil and long set for a line that is
// too long. It returns the line of any error.
func eachLine(in *bufio.Reader, read func(words []string, long bool) error) (int, error) {
	for number := 1; ; number++ {
		line, err := in.ReadSlice('\n')
		long := errors.Is(err, bufio.ErrBufferFull)
		for errors.Is(err, bufio.ErrBufferFull) {
			line = nil
			_, err = in.ReadSlice('\n')
		}
		if err != nil && !errors.Is(err, io.EOF) {
			return number, err
		}
		words := strings.Fields(strings.TrimPrefix(string(line), "\ufeff"))
		if len(words) == 0 || words[0][0] != '#' {
			if err := read(words, long); err != nil {
				return number, err
			}
		}
		if err != nil {
			return 0, nil
		}
	}
}

func parseNumbers(words []string) ([]float64, error) {
	values := make([]float64, len(words))
	for i, word := range words {
		var err error
		if values[i], err = strconv.ParseFloat(word, 64); err != nil {
			return nil, fmt.Errorf("%.40q is not a number", word)
		}
	}
	return values, nil
}

func parseID(word string) (uint32, error) {
	id, err := strconv.ParseUint(word, 10, 32)
	if err != nil {
		return 0, fmt.Errorf("%.40q is not the number of a camera", word)
	}
	return uint32(id), nil
}

func (c *colmap) readCamerasText(in *bufio.Reader) (int, error) {
	return eachLine(in, func(words []string, long bool) error {
		if len(words) == 0 && !long {
			return nil
		}
		if len(words) < 4 {
			return errors.New("a camera is CAMERA_ID MODEL WIDTH HEIGHT and its parameters")
		}
		id, idErr := parseID(words[0])
		values, err := parseNumbers(words[2:])
		if err := cmp.Or(idErr, err); err != nil {
			return err
		}
		model := slices.IndexFunc(colmapModels, func(m colmapModel) bool { return m.name == words[1] })
		if model < 0 {
			return unreadModel(words[1])
		}
		return c.addCamera(id, colmapModels[model], values[0], values[1], values[2:])
	})
}

// readImagesText takes two lines for each image. The second lists its points, and scripts often leave it out.
func (c *colmap) readImagesText(in *bufio.Reader) (int, error) {
	const nameAt = 9
	pointsAreNext := false
	return eachLine(in, func(words []string, long bool) error {
		if pointsAreNext && arePoints(words) || len(words) == 0 && !long {
			pointsAreNext = false
			return nil
		}
		if len(words) <= nameAt {
			return errors.New("an image is IMAGE_ID QW QX QY QZ TX TY TZ CAMERA_ID NAME")
		}
		camera, idErr := parseID(words[nameAt-1])
		pose, err := parseNumbers(words[1 : nameAt-1])
		if err := cmp.Or(idErr, err); err != nil {
			return err
		}
		pointsAreNext = true
		return c.addImage(colmapImage{[7]float64(pose), camera, strings.Join(words[nameAt:], " ")})
	})
}

// arePoints reports whether a line is triples that end in a number.
func arePoints(words []string) bool {
	_, err := parseNumbers(words[max(len(words)-1, 0):])
	return len(words)%3 == 0 && err == nil
}
