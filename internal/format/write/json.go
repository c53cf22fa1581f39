package write

import (
	"bytes"
	"fmt"
	"io"
	"reflect"
	"sync"
	"unicode/utf8"

	"github.com/go-json-experiment/json/jsontext"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/format/write/words"
)

// Answer is anything that the service answers with.
type Answer interface {
	*api.Plan | *api.Evaluation | *api.Packing | *api.Problem | *api.Job | *api.Progress | *api.Reading | *api.Lookup | *api.Geocoding
}

// anyBytes lets a message quote a URL, which unlike a body need not be UTF-8.
var anyBytes = jsontext.AllowInvalidUTF8(true)

// JSON writes an answer as one line.
func JSON[A Answer](w io.Writer, answer A) error {
	text, err := jsonLine(answer)
	if err == nil {
		_, err = w.Write(text)
	}
	return err
}

// encoders are used again, since a text that grows from nothing leaves several times its length as garbage.
var encoders = sync.Pool{New: func() any { return new(encoder) }}

func jsonLine[A Answer](answer A) ([]byte, error) {
	const longestKept = 64 << 10
	e := encoders.Get().(*encoder)
	e.text, e.err = e.text[:0], nil
	e.encode(reflect.ValueOf(answer))
	if e.text = append(e.text, '\n'); cap(e.text) > longestKept {
		return e.text, e.err
	}
	defer encoders.Put(e)
	return bytes.Clone(e.text), e.err
}

// IndentedJSON writes an answer for a person at a terminal.
func IndentedJSON[A Answer](w io.Writer, answer A) error {
	line, err := jsonLine(answer)
	if err != nil {
		return err
	}
	text := jsontext.Value(line)
	if err := text.Format(anyBytes, jsontext.WithIndent("  ")); err != nil {
		return err
	}
	_, err = w.Write(append(escapeControls(text), '\n'))
	return err
}

func escapeControls(text []byte) []byte {
	return words.Controls.ReplaceAllFunc(text, func(control []byte) []byte {
		r, _ := utf8.DecodeRune(control)
		return fmt.Appendf(nil, `\u%04x`, r)
	})
}
