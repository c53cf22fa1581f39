// Package scan holds what all readers share: numbers, the place of a fault in a text, and the nearest known name.
package scan

import (
	"bytes"
	"unicode/utf8"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
)

// ProblemAt returns a problem that names the line and column of a byte offset.
func ProblemAt(code api.ErrorCode, text []byte, offset int, detail string) error {
	before := text[:min(offset, len(text))]
	line := 1 + max(bytes.Count(before, []byte("\n")), bytes.Count(before, []byte("\r")))
	column := 1 + utf8.RuneCount(before[bytes.LastIndexAny(before, "\r\n")+1:])
	problem := fault.Newf(code, "line %d, column %d: %s", line, column, detail)
	problem.Line, problem.Column = line, column
	return problem
}

// OneLine reports whether a text has no line break but at its ends.
func OneLine(text []byte) bool { return !bytes.ContainsAny(bytes.TrimSpace(text), "\r\n") }

// LostLineBreaks reports whether a text has no line break at all, not even a last one, as curl -d leaves a file.
func LostLineBreaks(text []byte) bool { return len(text) > 0 && !bytes.ContainsAny(text, "\r\n") }

// StrippedLines words the fault of a text that has lost its line breaks.
const StrippedLines = "is all on one line; with curl, send it with --data-binary, since -d strips the line breaks"

// IsSpace reports whether a byte is white space, as JSON has it.
func IsSpace(c byte) bool { return c <= ' ' && (c == ' ' || c == '\n' || c == '\t' || c == '\r') }
