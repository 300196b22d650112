package literal

import "strings"

// Nearest returns the known word closest to word, whatever the letter case, and false when none
// is close enough to be worth offering. Of equally close words the longest wins, as letters are
// more often dropped than added.
func Nearest(word string, known []string) (string, bool) {
	typed := []rune(strings.ToLower(word))
	allowed := max(1, (len(typed)+1)/3)
	best, least := "", allowed+1
	for _, candidate := range known {
		meant := []rune(strings.ToLower(candidate))
		edits := allowed + 1
		if gap := len(typed) - len(meant); -allowed <= gap && gap <= allowed {
			edits = distance(typed, meant)
		}
		// Replacing every letter is no correction.
		if edits >= max(len(typed), len(meant)) {
			continue
		}
		if edits < least || edits == least && best != "" && len(candidate) > len(best) {
			best, least = candidate, edits
		}
	}
	if best != "" {
		return best, true
	}
	return sharingStem(string(typed), known)
}

// sharingStem finds a word that typed shortens or lengthens, such as "rot" or "rotation".
func sharingStem(typed string, known []string) (string, bool) {
	const shortestStem = 3
	best, longest := "", shortestStem-1
	for _, candidate := range known {
		meant := strings.ToLower(candidate)
		stem := 0
		for stem < min(len(typed), len(meant)) && typed[stem] == meant[stem] {
			stem++
		}
		// A long word may also differ in its last letter, as "rotate" does from "rotation".
		whole := stem == len(typed) || stem == len(meant) || stem == len(meant)-1 && stem > shortestStem
		if whole && stem > longest {
			best, longest = candidate, stem
		}
	}
	return best, best != ""
}

// distance counts the insertions, deletions, replacements and swaps of neighbours from a to b.
func distance(a, b []rune) int {
	older, previous, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, previous, row = previous, row, older
		row[0] = i + 1
		for j := range b {
			replace := previous[j]
			if a[i] != b[j] {
				replace++
			}
			row[j+1] = min(replace, previous[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
