package write

import (
	"bytes"
	"fmt"
	"io"
	"regexp"
	"unicode/utf8"

	"example.com/milkrun/internal/format"
)

// IndentedJSON writes an answer for a person at a terminal.
func IndentedJSON[A format.Answer](w io.Writer, answer A) error {
	var text bytes.Buffer
	if err := format.WriteJSON(&text, answer, true); err != nil {
		return err
	}
	_, err := w.Write(escapeControls(text.Bytes()))
	return err
}

// unescapedControl is a control character that JSON lets stand, though a terminal may obey it.
var unescapedControl = regexp.MustCompile(`[\x{7f}-\x{9f}]`)

func escapeControls(text []byte) []byte {
	return unescapedControl.ReplaceAllFunc(text, func(control []byte) []byte {
		r, _ := utf8.DecodeRune(control)
		return fmt.Appendf(nil, `\u%04x`, r)
	})
}
