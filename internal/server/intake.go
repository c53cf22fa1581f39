package server

import (
	"bufio"
	"context"
	"errors"
	"io"
	"net/http"

	"example.com/milkrun/internal/format"
	"example.com/milkrun/internal/format/read"
	"example.com/milkrun/internal/planner"
	"example.com/milkrun/internal/pool"
)

// receive reads the whole body, after which net/http notices a client that leaves.
// A long one first waits for its memory, and meanwhile stays with the client.
func (s *Server) receive(r *http.Request, claim *pool.Claim) (body read.Body, err error) {
	if body, err = announcedBody(r); err != nil {
		return body, err
	}
	source, size, limits := io.Reader(r.Body), r.ContentLength, s.config.Limits
	if size < 0 || size > smallBody && size <= limits.Body {
		// A client that announces much and sends next to nothing holds no memory.
		head := bufio.NewReaderSize(source, smallBody)
		if _, err := head.Peek(smallBody); err == nil {
			if err := claim.Reserve(r.Context(), pool.Bodies, max(size, smallBody)); err != nil {
				return body, err
			}
		} else if !errors.Is(err, io.EOF) {
			return body, read.ExplainBody(err, limits)
		}
		source = &meteredBody{source: head, claim: claim, explain: s.explainRefusal}
	}
	body.Data, err = read.Receive(source, size, limits)
	return body, err
}

// meteredBody takes memory as a body of unknown length arrives. It cannot wait for
// that, since bodies that are half read would wait for each other.
type meteredBody struct {
	source  io.Reader
	claim   *pool.Claim
	explain func(error) error
	read    int64
}

func (b *meteredBody) Read(buffer []byte) (int, error) {
	size, err := b.source.Read(buffer)
	if b.read += int64(size); b.read > smallBody {
		if err := b.claim.Extend(pool.Bodies, b.read); err != nil {
			return size, b.explain(err)
		}
	}
	return size, err
}

// parse runs a function that reads a body, once there is memory and a core for it.
// If the function finds that it needs more memory, it runs again once there is that much.
func (s *Server) parse(ctx context.Context, claim *pool.Claim, body read.Body, limits format.Limits, use func() error) error {
	size := int64(len(body.Data))
	if body.Packed() {
		measure := func(pool.Grant) (err error) {
			size, err = body.Size(limits)
			return err
		}
		if err := claim.Do(ctx, pool.Task{Lane: pool.Read, Run: measure}); err != nil {
			return err
		}
	}
	lane, memory := pool.Quick, int64(0)
	if size > smallBody {
		lane, memory = pool.Read, parseMemory(size, s.config.Limits)
	}
	for {
		if err := reserveText(ctx, claim, memory); err != nil {
			return err
		}
		err := claim.Do(ctx, pool.Task{Lane: lane, Run: func(pool.Grant) error { return use() }})
		short, again := errors.AsType[shortOfMemoryError](err)
		if !again {
			return err
		}
		memory = max(memory, int64(short))
	}
}

// readBody receives a body and has it read. It does not keep the body.
func readBody[Read any](s *Server, r *http.Request, claim *pool.Claim, use func(read.Body) (Read, error)) (result Read, err error) {
	body, err := s.receive(r, claim)
	if err != nil {
		return result, err
	}
	defer claim.Shrink(pool.Bodies, 0)
	err = s.parse(r.Context(), claim, body, s.config.Limits, func() error {
		made, err := use(body)
		if err == nil { // What is short of memory must not be kept while it waits.
			result = made
		}
		return err
	})
	return result, err
}

// readJSON is readBody for the routes that read nothing but JSON.
func readJSON[Read any](s *Server, r *http.Request, claim *pool.Claim, use func(read.Text) (Read, error)) (none Read, _ error) {
	if err := refuseTables(r); err != nil {
		return none, err
	}
	return readBody(s, r, claim, func(body read.Body) (Read, error) {
		text, err := body.Text(s.config.Limits)
		if err != nil {
			return none, err
		}
		return use(text)
	})
}

// readTask is readJSON for a request that goes on to a worker, and holds its memory until then.
func readTask[Task interface{ Needs() planner.Needs }](s *Server, r *http.Request, claim *pool.Claim, prepare func(read.Text) (Task, error)) (Task, error) {
	return readJSON(s, r, claim, func(text read.Text) (Task, error) {
		task, err := prepare(text)
		if err != nil {
			return task, err
		}
		return task, s.holdTask(claim, task.Needs())
	})
}
