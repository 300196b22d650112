package camerafile

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"
)

// eachRecord reads a binary file's count, and calls read that often. Such a file has no lines, so it returns line 0.
func eachRecord(in *bufio.Reader, read func() error) (int, error) {
	var count uint64
	err := binary.Read(in, binary.LittleEndian, &count)
	if err == nil && count > MaxCameras {
		err = errTooMany
	}
	for ; err == nil && count > 0; count-- {
		err = read()
	}
	return 0, err
}

func (c *colmap) readCamerasBinary(in *bufio.Reader) (int, error) {
	return eachRecord(in, func() error {
		var head struct {
			ID, Model     uint32
			Width, Height uint64
		}
		if err := binary.Read(in, binary.LittleEndian, &head); err != nil {
			return err
		}
		if head.Model >= uint32(len(colmapModels)) {
			return unreadModel(fmt.Sprint("number ", head.Model))
		}
		model := colmapModels[head.Model]
		values := make([]float64, len(strings.Fields(model.parameters)))
		if err := binary.Read(in, binary.LittleEndian, values); err != nil {
			return err
		}
		return c.addCamera(head.ID, model, float64(head.Width), float64(head.Height), values)
	})
}

func (c *colmap) readImagesBinary(in *bufio.Reader) (int, error) {
	// A point is two doubles and a 64-bit number.
	const pointBytes = 24
	return eachRecord(in, func() error {
		var head struct {
			ID     uint32
			Pose   [7]float64
			Camera uint32
		}
		if err := binary.Read(in, binary.LittleEndian, &head); err != nil {
			return err
		}
		name, err := in.ReadSlice(0)
		if errors.Is(err, bufio.ErrBufferFull) {
			return errors.New("an image's name has no end")
		} else if err != nil {
			return err
		}
		image := colmapImage{head.Pose, head.Camera, string(name[:len(name)-1])}
		var points uint64
		if err := binary.Read(in, binary.LittleEndian, &points); err != nil {
			return err
		}
		if _, err := io.CopyN(io.Discard, in, int64(min(points, math.MaxInt64/pointBytes)*pointBytes)); err != nil {
			return err
		}
		return c.addImage(image)
	})
}
