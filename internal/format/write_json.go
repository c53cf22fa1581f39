package format

import (
	"io"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"example.com/milkrun/api"
)

// Answer is anything that the service answers with.
type Answer interface {
	*api.Plan | *api.Evaluation | *api.Packing | *api.Problem | *api.Job | *api.Progress
}

// WriteJSON writes an answer and a newline: on one line, or indented for a person.
func WriteJSON[A Answer](w io.Writer, answer A, indented bool) error {
	// A message may quote a URL, which unlike a body need not be UTF-8.
	options := []json.Options{jsontext.AllowInvalidUTF8(true)}
	if indented {
		options = append(options, jsontext.WithIndent("  "))
	}
	text, err := json.Marshal(answer, options...)
	if err != nil {
		return err
	}
	_, err = w.Write(append(text, '\n'))
	return err
}
