package jobs

import (
	"context"
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/base32"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// These names are part of the stored format.
const (
	recordStream  = "MILKRUN_JOBS"
	recordPrefix  = "milkrun.job."
	secretSubject = "milkrun.secret"

	queueStream   = "MILKRUN_QUEUE"
	ticketPrefix  = "milkrun.queue."
	queueConsumer = "workers"

	// An object store is a stream with these names.
	blobBucket  = "MILKRUN_BLOBS"
	blobStream  = "OBJ_" + blobBucket
	chunkPrefix = "$O." + blobBucket + ".C."
	metaPrefix  = "$O." + blobBucket + ".M."
)

// callTimeout bounds each call to JetStream, so that a cluster without a leader is a quick 503.
const callTimeout = 3 * time.Second

// store is the streams. None allows direct reads, which a follower may answer
// with what was true a moment ago.
type store struct {
	js                     jetstream.JetStream
	records, queue, chunks jetstream.Stream
	blobs                  jetstream.ObjectStore
	tickets                jetstream.Consumer
	// secret keeps ids that come from idempotency keys from being guessed.
	secret []byte
}

// setUp makes the streams, or brings them in line with the settings.
func setUp(ctx context.Context, conn *nats.Conn, config Config) (*store, error) {
	js, err := jetstream.New(conn, jetstream.WithDefaultTimeout(callTimeout))
	if err != nil {
		return nil, err
	}
	st := &store{js: js}
	for _, stream := range []struct {
		handle *jetstream.Stream
		config jetstream.StreamConfig
	}{
		{&st.records, jetstream.StreamConfig{Name: recordStream, Subjects: []string{recordPrefix + "*", secretSubject}, MaxMsgsPerSubject: 1}},
		{&st.chunks, jetstream.StreamConfig{Name: blobStream, Subjects: []string{chunkPrefix + ">", metaPrefix + ">"}, AllowRollup: true}},
		{&st.queue, jetstream.StreamConfig{
			Name: queueStream, Subjects: []string{ticketPrefix + "*"}, Retention: jetstream.WorkQueuePolicy,
			MaxMsgs: int64(config.Backlog), Discard: jetstream.DiscardNew,
		}},
	} {
		stream.config.Storage, stream.config.Replicas = jetstream.FileStorage, max(1, config.Remote.Replicas)
		if *stream.handle, err = st.ensure(ctx, stream.config); err != nil {
			return nil, fmt.Errorf("stream %s: %w", stream.config.Name, err)
		}
	}
	if st.blobs, err = js.ObjectStore(ctx, blobBucket); err != nil {
		return nil, err
	}
	st.tickets, err = st.queue.CreateOrUpdateConsumer(ctx, jetstream.ConsumerConfig{
		Durable: queueConsumer, AckPolicy: jetstream.AckExplicitPolicy, AckWait: config.Lease, MaxAckPending: -1,
	})
	if err != nil {
		return nil, err
	}
	return st, st.loadSecret(ctx)
}

// ensure never sets a limit below what a stream holds, since NATS would drop the excess.
func (st *store) ensure(ctx context.Context, config jetstream.StreamConfig) (jetstream.Stream, error) {
	stream, err := st.js.Stream(ctx, config.Name)
	if errors.Is(err, jetstream.ErrStreamNotFound) {
		return st.js.CreateStream(ctx, config)
	}
	if err != nil {
		return nil, err
	}
	info := stream.CachedInfo()
	if config.MaxMsgs == 0 || uint64(config.MaxMsgs) < info.State.Msgs {
		config.MaxMsgs = info.Config.MaxMsgs
	}
	if config.MaxMsgs == info.Config.MaxMsgs && config.Replicas == info.Config.Replicas {
		return stream, nil
	}
	return st.js.UpdateStream(ctx, config)
}

// loadSecret takes the secret of whichever process came first.
func (st *store) loadSecret(ctx context.Context) error {
	_, err := st.js.Publish(ctx, secretSubject, []byte(rand.Text()), jetstream.WithExpectLastSequencePerSubject(0))
	if err != nil && !isConflict(err) {
		return err
	}
	message, err := st.records.GetLastMsgForSubject(ctx, secretSubject)
	if err == nil {
		st.secret = message.Data
	}
	return err
}

// seal gives a name that only this store can derive from the parts. It looks like rand.Text.
func (st *store) seal(parts ...string) string {
	mac := hmac.New(sha256.New, st.secret)
	mac.Write([]byte(strings.Join(parts, "\x00")))
	return base32.StdEncoding.EncodeToString(mac.Sum(nil))[:idLength]
}

// size is the bytes of all records and blobs.
func (st *store) size(ctx context.Context) (size int64, err error) {
	for _, stream := range [...]jetstream.Stream{st.records, st.chunks} {
		info, err := stream.Info(ctx)
		if err != nil {
			return 0, err
		}
		size += int64(info.State.Bytes)
	}
	return size, nil
}

// namesIn lists a stream's subjects that begin with the prefix, without it.
func namesIn(ctx context.Context, stream jetstream.Stream, prefix string) (map[string]bool, error) {
	info, err := stream.Info(ctx, jetstream.WithSubjectFilter(prefix+">"))
	if err != nil {
		return nil, err
	}
	names := make(map[string]bool, len(info.State.Subjects))
	for subject := range info.State.Subjects {
		names[strings.TrimPrefix(subject, prefix)] = true
	}
	return names, nil
}

// isConflict reports whether a compare-and-set found another value.
func isConflict(err error) bool {
	refusal, ok := errors.AsType[*jetstream.APIError](err)
	return ok && (refusal.ErrorCode == jetstream.JSErrCodeStreamWrongLastSequence || refusal.ErrorCode == jetstream.JSErrCodeStreamWrongLastSequenceConstant)
}
