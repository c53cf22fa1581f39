package server

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"net/http"
	"time"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/format/write"
	"example.com/milkrun/internal/jobs"
)

const (
	// heartbeatEvery is far below the idle time-outs of gateways.
	heartbeatEvery = 5 * time.Second
	eventPollEvery = 250 * time.Millisecond
	// endID is the last event id of a stream that is complete. An EventSource connects
	// again whenever a stream closes, sends that id, and stops only if it gets no 200.
	endID = "end"
)

// jobEvents follows a job's record, so it works on any process. It stays open
// while the store is away. A shutdown closes it without an end event, upon which
// clients open it again.
func (s *Server) jobEvents(w http.ResponseWriter, r *http.Request) error {
	ctx, ref := r.Context(), refOf(r)
	if err := refuseQuery(r, jobQueryCure); err != nil {
		return err
	}
	if r.Header.Get("Last-Event-ID") == endID {
		w.WriteHeader(http.StatusNoContent)
		return nil
	}
	status, err := s.config.Jobs.Service.Status(ctx, ref)
	if err != nil {
		return err
	}
	w.Header().Set("Content-Type", "text/event-stream")
	w.Header().Set("X-Accel-Buffering", "no") // for nginx
	if r.Method == http.MethodHead {
		return nil
	}
	stream := eventStream{w: w}
	for {
		if ended, err := s.sendNews(&stream, r, status, err); err != nil || ended {
			return err
		}
		select {
		case <-ctx.Done():
			return nil
		case <-time.After(eventPollEvery):
		}
		var latest jobs.Status
		if latest, err = s.config.Jobs.Service.Status(ctx, ref); err == nil {
			status = latest
		}
	}
}

// sendNews sends what is new of a job, given the error of the last try to get its status.
// The end waits for another turn while there is no memory for its plan.
func (s *Server) sendNews(stream *eventStream, r *http.Request, status jobs.Status, err error) (ended bool, _ error) {
	var job *api.Job
	if err == nil && status.State.Finished() {
		if claim, refusal := s.pool.Admit(); refusal == nil {
			defer claim.Release()
			job, err = s.config.Jobs.Service.Get(r.Context(), s.refWithRoom(r, claim, api.FormatJSON))
		}
	}
	if err != nil {
		job = endAfter(err, refOf(r), status)
	}
	return job != nil, stream.send(status, job)
}

// endAfter gives the data of the end event for an error, or nil if the error may pass.
func endAfter(err error, ref jobs.Ref, status jobs.Status) *api.Job {
	switch problem, worded := errors.AsType[*api.Problem](err); {
	case !worded || problem.Code == api.CodeUnavailable || problem.Code == api.CodeBusy:
		return nil
	case problem.Code == api.CodeNotFound:
		return &api.Job{ID: ref.ID, State: api.JobCancelled, CreatedAt: status.CreatedAt, Error: problem}
	default:
		return &api.Job{ID: ref.ID, State: api.JobFailed, CreatedAt: status.CreatedAt, Error: problem}
	}
}

// eventStream writes server-sent events.
type eventStream struct {
	w        http.ResponseWriter
	progress *api.Progress
	wait     *api.Wait
	lookup   api.Lookup
	wroteAt  time.Time
}

// send writes what is new, or else a heartbeat if one is due.
func (e *eventStream) send(status jobs.Status, end *api.Job) error {
	var news bytes.Buffer
	var err error
	if lookup := status.Lookup; lookup != nil && *lookup != e.lookup {
		e.lookup, err = *lookup, writeEvent(&news, api.EventLookup, lookup)
	}
	if progress := status.Progress; progress != nil && (e.progress == nil || *progress != *e.progress) {
		e.progress, err = progress, errors.Join(err, writeEvent(&news, api.EventProgress, progress))
	}
	if job := status.Waiting; job != nil && (e.wait == nil || *job.WaitingFor != *e.wait) {
		e.wait, err = job.WaitingFor, errors.Join(err, writeEvent(&news, api.EventWaiting, job))
	}
	if news.Len() == 0 && end == nil {
		if time.Since(e.wroteAt) < heartbeatEvery {
			return nil
		}
		news.WriteString(": heartbeat\n\n")
	}
	if err == nil {
		_, err = news.WriteTo(e.w)
	}
	if err == nil && end != nil {
		err = writeEnd(e.w, end)
	}
	if err != nil {
		return err
	}
	e.wroteAt = time.Now()
	return http.NewResponseController(e.w).Flush()
}

// writeEnd gives the id a block of its own, which is no event. So every event is
// just a name and its data, for clients that read no more than that.
func writeEnd(w io.Writer, job *api.Job) error {
	if err := writeEvent(w, api.EventEnd, job); err != nil {
		return err
	}
	_, err := io.WriteString(w, "id: "+endID+"\n\n")
	return err
}

func writeEvent[A write.Answer](w io.Writer, name string, data A) error {
	if _, err := fmt.Fprintf(w, "event: %s\ndata: ", name); err != nil {
		return err
	}
	if err := write.JSON(w, data); err != nil {
		return err
	}
	_, err := io.WriteString(w, "\n")
	return err
}
