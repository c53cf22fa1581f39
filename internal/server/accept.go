package server

import (
	"cmp"
	"net/http"
	"strings"

	"github.com/munnerz/goautoneg"

	"example.com/milkrun/api"
)

// formOf is the form that a request named, or else the one that it accepts best.
// Of equals, one named outright wins, then the first of api.Formats. So JSON is
// the answer to "application/json, text/plain, */*", and to what names no form.
func formOf(r *http.Request, named api.Format) api.Format {
	accepted := r.Header.Values("Accept")
	if named != "" || accepted == nil {
		return cmp.Or(named, api.FormatJSON)
	}
	clauses := goautoneg.ParseAccept(strings.ToLower(strings.Join(accepted, ",")))
	best, bestMatch := api.FormatJSON, match{}
	for _, form := range api.Formats() {
		m := matchOf(form, clauses)
		if m.quality > 0 && cmp.Or(cmp.Compare(m.quality, bestMatch.quality), cmp.Compare(m.precision, bestMatch.precision)) > 0 {
			best, bestMatch = form, m
		}
	}
	return best
}

// match is the most precise clause of an Accept header that covers a form.
type match struct {
	quality   float64
	precision int
}

func matchOf(form api.Format, clauses []goautoneg.Accept) (best match) {
	kind, _, _ := strings.Cut(form.MediaType(), "/")
	for _, clause := range clauses {
		for rank, covering := range [...]string{"*/*", kind + "/*", form.MediaType()} {
			if clause.Type+"/"+clause.SubType == covering && rank >= best.precision {
				best = match{quality: clause.Q, precision: rank + 1}
			}
		}
	}
	return best
}
