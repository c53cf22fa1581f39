package write

import (
	"bytes"
	"fmt"
	"io"
	"unicode/utf8"

	"example.com/milkrun/internal/format"
	"example.com/milkrun/internal/format/words"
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

func escapeControls(text []byte) []byte {
	return words.Controls.ReplaceAllFunc(text, func(control []byte) []byte {
		r, _ := utf8.DecodeRune(control)
		return fmt.Appendf(nil, `\u%04x`, r)
	})
}
