package neon

import "softrender/internal/kernel/gen/graph"

// Arithmetic that only this back end has. Comparisons give a mask of all ones or all zeros in each lane.
const (
	evens       = graph.OwnArithmetic + iota // words 0 and 2 of one register, then of the other
	evensInTurn                              // word 0 of each register, then word 2 of each
	minNumber                                // passes over a quiet NaN, and puts -0 below +0
	maxNumber
	minOrNaN        // gives a quiet NaN for any NaN
	roundSaturating // gives 0 for NaN
	absolute
	not
	andNot
	greaterFloat
	greaterInt
	equal
	shareBits
	blend      // the second argument where the first, a mask, is set, and elsewhere the third
	highHalves // the upper 16 bits of each word of one register, then of the other
	// These add to their first argument, or subtract from it, and overwrite it.
	addProduct
	subProduct
	addRight
)

const (
	// These three find the lanes' records, and keep them in general registers. Number names their lookup.
	addresses  = graph.OwnOther + iota // a pointer for each lane, until the next addresses or indices
	indices                            // likewise an index, for records that one load reads whole
	ownRecords                         // one pointer to a round's records, which lie in a row
	// These read from the record of lane Number.
	recordWord
	recordThird // the third word
	recordPair
	recordQuad
	cellPair // two cells, Number>>8 bytes into the register's lanes, each of which has Number&255 cells
)
