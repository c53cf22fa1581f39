package jobs

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"
	natsserver "github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
	"go.uber.org/zap"
)

// startTimeout allows for checking a large store after a crash.
const startTimeout = 2 * time.Minute

// The reasons why a data directory cannot be used.
var (
	ErrDirInUse    = errors.New("another milkrun is using the data directory")
	ErrDirUnusable = errors.New("the data directory cannot be written")
)

// embed runs NATS in this process, with no port, and connects to it.
func embed(dir string, log *zap.Logger) (conn *nats.Conn, hangUp func(), err error) {
	lock, err := lockDir(dir)
	if err != nil {
		return nil, nil, err
	}
	server, err := natsserver.NewServer(&natsserver.Options{
		ServerName: "milkrun", DontListen: true, NoSigs: true,
		JetStream: true, StoreDir: dir, SyncAlways: true,
	})
	if err != nil {
		return nil, nil, errors.Join(err, lock.Close())
	}
	stop := func() {
		server.Shutdown()
		server.WaitForShutdown()
		lock.Close()
	}
	server.SetLogger(serverLog{log.Named("nats").Sugar()}, false, false)
	server.Start()
	if !server.JetStreamEnabled() || !server.ReadyForConnections(startTimeout) {
		stop()
		return nil, nil, fmt.Errorf("%w: NATS did not start in %s", ErrDirUnusable, dir)
	}
	if conn, err = nats.Connect("", append(connectionOptions(log), nats.InProcessServer(server), nats.Timeout(startTimeout))...); err != nil {
		stop()
		return nil, nil, err
	}
	return conn, func() { conn.Close(); stop() }, nil
}

// lockDir takes a lock that the system gives back when the process ends, however it ends.
func lockDir(dir string) (*flock.Flock, error) {
	if dir == "" {
		return nil, fmt.Errorf("%w: this user has no home directory", ErrDirUnusable)
	}
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrDirUnusable, err)
	}
	lock := flock.New(filepath.Join(dir, "lock"), flock.SetFlag(os.O_CREATE|os.O_RDWR))
	switch locked, err := lock.TryLock(); {
	case err != nil:
		return nil, fmt.Errorf("%w: %w", ErrDirUnusable, err)
	case !locked:
		return nil, fmt.Errorf("%w %s; give this one its own --data-dir, share a queue with --nats-url, or pass --no-jobs", ErrDirInUse, dir)
	}
	return lock, nil
}

// serverLog keeps the embedded server's chatter out of the log, and its fatal
// errors from ending the process.
type serverLog struct{ *zap.SugaredLogger }

func (l serverLog) Noticef(format string, args ...any) { l.Debugf(format, args...) }
func (l serverLog) Tracef(format string, args ...any)  { l.Debugf(format, args...) }
func (l serverLog) Fatalf(format string, args ...any)  { l.Errorf(format, args...) }
