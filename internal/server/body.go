package server

import (
	"net/http"
	"strings"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
	"example.com/milkrun/internal/format"
)

// readBody reads the whole body, after which net/http notices a client that leaves.
func (s *Server) readBody(r *http.Request) (format.Text, format.Syntax, error) {
	syntax, err := syntaxOf(r.Header.Get("Content-Type"))
	if err != nil {
		return format.Text{}, syntax, err
	}
	switch encoding := strings.ToLower(r.Header.Get("Content-Encoding")); encoding {
	case "", "identity", "gzip", "x-gzip": // gzip is told from the content
	default:
		return format.Text{}, syntax, fault.Newf(api.CodeUnsupportedMediaType,
			"the Content-Encoding %s is not supported; use gzip or none", fault.Quote(encoding))
	}
	text, err := format.Load(r.Body, r.ContentLength, s.config.Limits)
	return text, syntax, err
}

func syntaxOf(contentType string) (format.Syntax, error) {
	mediaType, _, _ := strings.Cut(contentType, ";")
	mediaType = strings.ToLower(strings.TrimSpace(mediaType))
	switch mediaType {
	case "application/json", "text/json":
		return format.JSON, nil
	// These are what clients send when they have not been told, curl among them.
	case "", "text/plain", "application/x-www-form-urlencoded", "application/octet-stream", "application/gzip", "application/x-gzip":
		return format.Detect, nil
	}
	if strings.HasSuffix(mediaType, "+json") {
		return format.JSON, nil
	}
	return format.Detect, fault.Newf(api.CodeUnsupportedMediaType,
		"the Content-Type %s is not supported; send application/json, or a VRPLIB file as text/plain", fault.Quote(mediaType))
}
