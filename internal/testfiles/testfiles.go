// Package testfiles gives tests the files in examples/.
package testfiles

import (
	"os"
	"path/filepath"
	"testing"
)

// Example returns the text of an example, for a test two directories below the root.
func Example(tb testing.TB, name string) string {
	tb.Helper()
	text, err := os.ReadFile(filepath.Join("..", "..", "examples", name))
	if err != nil {
		tb.Fatal(err)
	}
	return string(text)
}
