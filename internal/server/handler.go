package server

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"runtime/debug"

	"github.com/go-chi/chi/v5/middleware"
	"go.uber.org/zap"
)

// statusClientLeft is nginx's code for a request whose client did not wait.
const statusClientLeft = 499

// handler either answers, or returns why it cannot.
type handler func(http.ResponseWriter, *http.Request) error

// handle answers a handler's error, or its panic, with a problem body.
func handle(h handler) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		err := h.recovering(w, r)
		if err == nil {
			return
		}
		if wrapped, ok := w.(middleware.WrapResponseWriter); ok && wrapped.Status() != 0 {
			annotate(r.Context(), zap.Bool("answer_cut_off", true))
			return
		}
		if errors.Is(err, context.Canceled) {
			w.WriteHeader(statusClientLeft)
			return
		}
		writeProblem(w, r, err)
	}
}

func (h handler) recovering(w http.ResponseWriter, r *http.Request) (err error) {
	defer func() {
		if value := recover(); value != nil {
			err = fmt.Errorf("panic: %v\n%s", value, debug.Stack())
		}
	}()
	return h(w, r)
}
