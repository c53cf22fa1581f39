package server

import (
	"bytes"
	"errors"
	"net/http"
	"strconv"

	"go.uber.org/zap"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
	"example.com/milkrun/internal/format/vroom"
	"example.com/milkrun/internal/format/write"
)

// retryAfter is in seconds. A refusal is cheap, so clients may ask again soon.
const retryAfter = "1"

// permanent is a problem that asking again will not mend, and so has no Retry-After.
type permanent struct{ *api.Problem }

func (p permanent) Unwrap() error { return p.Problem }

// problemOf gives what the client may know of an error.
func problemOf(err error) *api.Problem {
	if problem, ok := errors.AsType[*api.Problem](err); ok {
		return problem
	}
	return fault.Newf(api.CodeInternal, "the service failed; its operator can find the cause in the log by request_id")
}

func writeProblem(w http.ResponseWriter, r *http.Request, err error) {
	problem := problemOf(err)
	problem.RequestID = w.Header().Get(requestIDHeader)
	// A problem's detail can name a customer, so only its code is logged.
	annotate(r.Context(), zap.String("code", string(problem.Code)))
	if problem.Code == api.CodeInternal {
		annotate(r.Context(), zap.Error(err))
	}
	if _, final := errors.AsType[permanent](err); !final && (problem.Code == api.CodeBusy || problem.Code == api.CodeUnavailable) {
		w.Header().Set("Retry-After", retryAfter)
	}
	status, contentType, body, err := wordProblem(r, problem)
	w.Header().Set("Content-Type", contentType)
	w.Header().Set("Content-Length", strconv.Itoa(len(body))) // so that it is whole while the client still sends
	w.WriteHeader(status)
	if _, cutOff := w.Write(body); err != nil || cutOff != nil {
		annotate(r.Context(), zap.Bool("answer_cut_off", true))
	}
}

// wordProblem answers on VROOM's routes as vroom-express would.
func wordProblem(r *http.Request, problem *api.Problem) (status int, contentType string, body []byte, err error) {
	if speaksVROOM(r) {
		failure := vroom.FailureOf(problem)
		return failure.Status, "application/json", failure.JSON(), nil
	}
	var text bytes.Buffer
	err = write.JSON(&text, problem)
	return problem.Status, "application/problem+json", text.Bytes(), err
}
