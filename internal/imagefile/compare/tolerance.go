package compare

import (
	"errors"
	"math/big"
	"strconv"
	"strings"
)

// Tolerance says how far two pictures may differ and still match. The zero Tolerance is exact.
type Tolerance struct {
	// Levels is the largest difference in any channel that leaves a pixel the same.
	Levels Levels
	// Pixels is how many pixels may differ by more than that.
	Pixels Allowance
}

// Levels is a difference between two values of a channel, from 0 to 255. It is a flag value.
type Levels uint8

// Set reads a whole number from 0 to 255.
func (l *Levels) Set(text string) error {
	n, err := strconv.ParseUint(strings.TrimSpace(text), 10, 8)
	if err != nil {
		return errors.New("want a whole number of levels from 0 to 255")
	}
	*l = Levels(n)
	return nil
}

func (l Levels) String() string { return strconv.Itoa(int(l)) }

// Type names the value in help text.
func (Levels) Type() string { return "LEVELS" }

// Allowance is a number of pixels, or a percentage of a picture's. It is a flag value.
type Allowance struct {
	amount  float64
	percent bool
}

// Set reads a count such as 12, or a percentage such as 0.5%.
func (a *Allowance) Set(text string) error {
	number, percent := strings.CutSuffix(strings.TrimSpace(text), "%")
	amount, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	valid := err == nil && amount >= 0
	if percent {
		valid = valid && amount <= 100
	} else {
		valid = valid && amount < 1<<53 && amount == float64(int64(amount))
	}
	if !valid {
		return errors.New("want a whole number of pixels such as 12, or a percentage up to 100 such as 0.5%")
	}
	*a = Allowance{amount, percent}
	return nil
}

func (a Allowance) String() string {
	if a.percent {
		return a.decimal() + "%"
	}
	return a.decimal()
}

// Type names the value in help text.
func (Allowance) Type() string { return "N|P%" }

func (a Allowance) decimal() string { return strconv.FormatFloat(a.amount, 'f', -1, 64) }

// of gives the pixels allowed in a picture that has total of them, rounded down.
func (a Allowance) of(total int) int {
	if !a.percent {
		return int(a.amount)
	}
	// In floating point 0.57% of 10000 falls just short of 57, so the decimal is taken exactly.
	share, _ := new(big.Rat).SetString(a.decimal())
	share.Mul(share, big.NewRat(int64(total), 100))
	return int(new(big.Int).Quo(share.Num(), share.Denom()).Int64())
}
