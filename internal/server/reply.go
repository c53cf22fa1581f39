package server

import (
	"net/http"
	"strconv"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/format/write"
	"example.com/milkrun/internal/pool"
)

func reply[A write.Answer](w http.ResponseWriter, answer A) error {
	w.Header().Set("Content-Type", "application/json")
	return write.JSON(w, answer)
}

// replyHeld keeps just the memory of an answer, for as long as the client takes to read it.
func replyHeld(w http.ResponseWriter, claim *pool.Claim, body []byte, form api.Format) error {
	size := int64(len(body))
	if claim.Shrink(pool.Requests, size); size > smallText {
		if err := claim.Extend(pool.Requests, size); err != nil {
			return err
		}
	}
	return replyRendered(w, body, form)
}

func replyRendered(w http.ResponseWriter, body []byte, form api.Format) error {
	describeForm(w.Header(), form)
	w.Header().Set("Content-Length", strconv.Itoa(len(body)))
	_, err := w.Write(body)
	return err
}

func describeForm(header http.Header, form api.Format) {
	header.Set("Content-Type", write.ContentType(form))
	if form == api.FormatXLSX {
		header.Set("Content-Disposition", `attachment; filename="plan.xlsx"`)
	}
	header.Add("Vary", "Accept")
	header.Set("Content-Security-Policy", "default-src 'none'")
}
