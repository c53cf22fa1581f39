package sheet

// The kinds of cell that the tables of stops and of vehicles share.

import (
	"errors"
	"fmt"
	"math"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/format/read/sheet/cell"
	"example.com/milkrun/internal/format/read/sheet/heading"
)

// longestText is the most bytes in an id, a name or an address.
const longestText = 500

func readText(e entry) (string, error) {
	if len(e.text) > longestText {
		return "", fmt.Errorf("must have at most %d characters", longestText)
	}
	return e.text, nil
}

func readNumber(e entry) (float64, error) { return e.number(e.text) }

// readSize reads a number that is not below 0.
func readSize(e entry) (float64, error) {
	value, err := e.number(e.text)
	if err != nil || value < 0 {
		return 0, errors.New("must be a number from 0")
	}
	return value, nil
}

func readWhole(e entry) (int, error) {
	value, ok := decimalOf(e.text)
	if !ok || value != math.Trunc(value) || value < 0 || value > math.MaxInt32 {
		return 0, errors.New("must be a whole number from 0")
	}
	return int(value), nil
}

func readTruth(e entry) (bool, error) {
	truth, ok := cell.Truth(e.text)
	if !ok {
		return false, errors.New("must be yes or no")
	}
	return truth, nil
}

// readWords reads a list, whose entries are compared whatever their case and spacing.
func readWords(e entry) (words []string, _ error) {
	const most = 100
	if heading.Is(e.text, "anytime") {
		return nil, nil
	}
	for _, word := range cell.List(e.text) {
		if words = append(words, nameKey(word)); len(word) > longestText || len(words) > most {
			return nil, fmt.Errorf("must list at most %d short words", most)
		}
	}
	return words, nil
}

func readIDs(e entry) (ids []api.ID, _ error) {
	for _, word := range cell.List(e.text) {
		ids = append(ids, api.ID(word))
	}
	return ids, nil
}
