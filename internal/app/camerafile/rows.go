package camerafile

import (
	"encoding/json"
	"math"
	"slices"

	"softrender/internal/camtrans"
)

// rows is a matrix of whatever shape the file gives it.
type rows [][]float64

// UnmarshalJSON also takes a matrix as one list of 9, 12 or 16 numbers, row by row.
func (m *rows) UnmarshalJSON(text []byte) error {
	var flat []float64
	if json.Unmarshal(text, &flat) != nil || flat == nil {
		return json.Unmarshal(text, (*[][]float64)(m))
	}
	width := 4
	if len(flat) == 9 {
		width = 3
	}
	*m = slices.AppendSeq(rows{}, slices.Chunk(flat, width))
	return nil
}

func rowsOf(m camtrans.Mat4) rows { return rows{m[0][:], m[1][:], m[2][:], m[3][:]} }

func rowsOfK(k camtrans.Intrinsics) rows {
	m := k.Matrix()
	return rows{m[0][:], m[1][:], m[2][:]}
}

// matrix takes three or four rows of four.
func (m rows) matrix() (camtrans.Mat4, bool) {
	matrix := camtrans.Identity()
	if !m.hasShape(3, 4) && !m.hasShape(4, 4) {
		return matrix, false
	}
	for i, row := range m {
		matrix[i] = camtrans.Vec4(row)
	}
	return matrix, true
}

func (m rows) hasShape(height, width int) bool {
	return len(m) == height && !slices.ContainsFunc(m, func(row []float64) bool { return len(row) != width })
}

// agree reports whether two matrices differ by no more than converting one into the other would round.
func agree(a, b rows) bool {
	const agreement = 1e-12
	return slices.EqualFunc(a, b, func(rowA, rowB []float64) bool {
		return slices.EqualFunc(rowA, rowB, func(x, y float64) bool {
			return math.Abs(x-y) <= agreement*max(math.Abs(x), 1)
		})
	})
}

// numbers is a list that may be written in rows, as OpenCV's vectors of one row or one column are.
type numbers []float64

// UnmarshalJSON implements json.Unmarshaler.
func (n *numbers) UnmarshalJSON(text []byte) error {
	var m rows
	err := json.Unmarshal(text, &m)
	*n = slices.Concat(m...)
	return err
}
