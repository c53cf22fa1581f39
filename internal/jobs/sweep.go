package jobs

import (
	"context"
	"encoding/base64"
	"errors"
	"strings"
	"time"

	"github.com/nats-io/nats.go/jetstream"
	"go.uber.org/zap"
)

const (
	sweepEvery = time.Minute
	// sweepRest keeps the sweeps of a large store to a small share of the time.
	sweepRest = 20
	// blobGrace is far longer than a blob waits for the record that names it.
	blobGrace = 10 * time.Minute
)

// keepSweeping runs in every process. Sweeps may overlap, so none is elected.
func (s *Service) keepSweeping(ctx context.Context) {
	for rest := checkEvery; pause(ctx, rest); {
		st, err := s.reach()
		if err != nil {
			continue
		}
		began := time.Now()
		if err := st.sweep(ctx, began.Add(-blobGrace)); err != nil && ctx.Err() == nil {
			s.log.Warn("the sweep of the job store was incomplete", zap.Error(err))
		}
		rest = max(min(sweepEvery, s.config.Retention), sweepRest*time.Since(began))
	}
}

// sweep removes the expired jobs, gives a ticket to any job that lacks one, and
// removes the blobs from before the given time that no record names.
func (st *store) sweep(ctx context.Context, before time.Time) error {
	ids, err := namesIn(ctx, st.records, recordPrefix)
	if err != nil {
		return err
	}
	tickets, err := namesIn(ctx, st.queue, ticketPrefix)
	if err != nil {
		return err
	}
	for id := range ids {
		if err := st.sweepJob(ctx, id, tickets[id]); err != nil && !passable(err) {
			return err
		}
	}
	return st.sweepBlobs(ctx, before)
}

// passable reports whether an error is about one job only, which the sweep then leaves alone.
func passable(err error) bool {
	return errors.Is(err, errNoRecord) || errors.Is(err, errBacklogFull) || isNewerFormat(err) ||
		errors.Is(err, jetstream.ErrObjectNotFound) || errors.Is(err, jetstream.ErrMsgNotFound)
}

func (st *store) sweepJob(ctx context.Context, id string, hasTicket bool) error {
	r, err := st.read(ctx, id)
	switch {
	case err != nil:
		return err
	case r.expired():
		// The sequence spares a new job with the same idempotency key.
		if err := st.records.Purge(ctx, jetstream.WithPurgeSubject(recordPrefix+id), jetstream.WithPurgeSequence(r.revision+1)); err != nil {
			return err
		}
		return st.remove(ctx, r.Plan)
	case !r.State.Finished() && !hasTicket:
		return st.enqueue(ctx, id)
	}
	return nil
}

func (st *store) sweepBlobs(ctx context.Context, before time.Time) error {
	// Chunks are listed first, since a blob's name is written after them.
	nameless, err := namesIn(ctx, st.chunks, chunkPrefix)
	if err != nil {
		return err
	}
	names, err := namesIn(ctx, st.chunks, metaPrefix)
	if err != nil {
		return err
	}
	for encoded := range names {
		name, err := base64.URLEncoding.DecodeString(encoded)
		if err != nil {
			return err
		}
		info, err := st.blobs.GetInfo(ctx, string(name))
		if err == nil {
			if delete(nameless, info.NUID); info.ModTime.Before(before) {
				err = st.removeIfUnnamed(ctx, info.Name)
			}
		}
		if err != nil && !passable(err) {
			return err
		}
	}
	for upload := range nameless {
		last, err := st.chunks.GetLastMsgForSubject(ctx, chunkPrefix+upload)
		if err == nil && last.Time.Before(before) {
			err = st.chunks.Purge(ctx, jetstream.WithPurgeSubject(chunkPrefix+upload))
		}
		if err != nil && !passable(err) {
			return err
		}
	}
	return nil
}

func (st *store) removeIfUnnamed(ctx context.Context, name string) error {
	id, _, _ := strings.Cut(name, "/")
	r, err := st.read(ctx, id)
	if errors.Is(err, errNoRecord) || err == nil && r.Body != name && r.Plan != name {
		return st.remove(ctx, name)
	}
	return err
}
