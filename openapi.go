// Package milkrun holds the service's OpenAPI description. It is here because
// a file can be embedded only from its own directory or above. The types for
// clients are in package api.
package milkrun

import _ "embed"

// OpenAPI is the text of openapi.yaml.
//
//go:embed openapi.yaml
var OpenAPI string
