package server

import (
	"io"
	"mime"
	"net/http"
	"strings"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
	"example.com/milkrun/internal/format"
)

// readSolve reads a routing request in any of its forms, with its query.
func (s *Server) readSolve(r *http.Request) (*format.SolveInput, error) {
	body, err := bodyOf(r)
	if err != nil {
		return nil, err
	}
	return readWithQuery(body, r.URL.RawQuery, s.config.Limits)
}

func readWithQuery(body format.Body, query string, limits format.Limits) (*format.SolveInput, error) {
	input, err := format.ReadBody(body, limits)
	if err != nil {
		return nil, err
	}
	input.ApplyQuery(query)
	return input, nil
}

// readBody reads the whole body, after which net/http notices a client that leaves.
//
//nolint:unparam // evaluate and pack read only JSON, and so drop the syntax
func (s *Server) readBody(r *http.Request) (format.Text, format.Syntax, error) {
	body, err := bodyOf(r)
	if err == nil && (body.Boundary != "" || body.Syntax == format.CSV) {
		err = fault.Newf(api.CodeUnsupportedMediaType, "%s takes no CSV and no form; send application/json", r.URL.Path)
	}
	if err != nil {
		return format.Text{}, body.Syntax, err
	}
	text, err := format.Load(body.Reader, body.Size, s.config.Limits)
	return text, body.Syntax, err
}

// bodyOf gives a body with what its headers say of it.
func bodyOf(r *http.Request) (body format.Body, err error) {
	switch encoding := strings.ToLower(r.Header.Get("Content-Encoding")); encoding {
	case "", "identity", "gzip", "x-gzip": // gzip is told from the content
	default:
		return body, fault.Newf(api.CodeUnsupportedMediaType,
			"the Content-Encoding %s is not supported; use gzip or none", fault.Quote(encoding))
	}
	return typedBody(r.Body, r.ContentLength, r.Header.Get("Content-Type"))
}

func typedBody(reader io.Reader, size int64, contentType string) (body format.Body, err error) {
	body = format.Body{Reader: reader, Size: size}
	if mediaType, parameters, _ := mime.ParseMediaType(contentType); mediaType == "multipart/form-data" {
		body.Boundary = parameters["boundary"]
		return body, nil
	}
	body.Syntax, err = syntaxOf(contentType)
	return body, err
}

func syntaxOf(contentType string) (format.Syntax, error) {
	mediaType, _, _ := strings.Cut(contentType, ";")
	mediaType = strings.ToLower(strings.TrimSpace(mediaType))
	switch mediaType {
	case "application/json", "text/json":
		return format.JSON, nil
	// Browsers on Windows call a CSV file an Excel one.
	case "text/csv", "application/csv", "text/tab-separated-values", "application/vnd.ms-excel":
		return format.CSV, nil
	// These are what clients send when they have not been told, curl among them.
	case "", "text/plain", "application/x-www-form-urlencoded", "application/octet-stream", "application/gzip", "application/x-gzip":
		return format.Detect, nil
	}
	if strings.HasSuffix(mediaType, "+json") {
		return format.JSON, nil
	}
	return format.Detect, fault.Newf(api.CodeUnsupportedMediaType,
		"the Content-Type %s is not supported; send application/json, text/csv, multipart/form-data, or a VRPLIB file as text/plain", fault.Quote(mediaType))
}
