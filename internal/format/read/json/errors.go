package json

// The wording of what is wrong with a text or a value.

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
	"example.com/milkrun/internal/format/scan"
)

// explain makes a problem of the error of a decoder that skipped some bytes of the text.
func explain(text []byte, skipped int, err error) error {
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return scan.ProblemAt(api.CodeMalformed, text, len(text), "the JSON ends too soon; check that the whole file was sent")
	}
	if errors.Is(err, io.EOF) {
		return scan.ProblemAt(api.CodeMalformed, text, len(text), "the body is empty; check that the request or the file was sent")
	}
	syntax, ok := errors.AsType[*jsontext.SyntacticError](err)
	if !ok {
		return err
	}
	offset, detail := skipped+int(syntax.ByteOffset), syntax.Err.Error()
	switch {
	case errors.Is(err, jsontext.ErrDuplicateName):
		detail = fmt.Sprintf("the key %s is repeated; keep one", fault.Quote(syntax.JSONPointer.LastToken()))
	case !bytes.HasPrefix(bytes.TrimSpace(text), []byte("{")):
		detail += "; a request is a JSON object or, for routing, a VRPLIB file or a CSV file with a header"
	default:
		detail += "; JSON has double quotes, no comments, no NaN and no comma before a closing bracket"
	}
	return scan.ProblemAt(api.CodeMalformed, text, offset, detail)
}

// describe names a value in a message.
func describe(raw jsontext.Value) string {
	switch raw.Kind() {
	case '{':
		return "an object"
	case '[':
		return "a list"
	case '"':
		return "the string " + fault.Quote(raw[1:len(raw)-1])
	default:
		return strings.Trim(fault.Quote(raw), `"`)
	}
}
