package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/alecthomas/kong"
	"go.uber.org/zap"
	"go.uber.org/zap/zapcore"

	"example.com/milkrun/internal/planner"
	"example.com/milkrun/internal/pool"
	"example.com/milkrun/internal/server"
	"example.com/milkrun/internal/server/page"
)

type serveCommand struct {
	Addr            string     `default:"127.0.0.1:8080" env:"MILKRUN_ADDR"           help:"Address to listen on."`
	Workers         int        `default:"${cores}"       env:"MILKRUN_WORKERS"        help:"Solves that run at once."`
	QueueSize       int        `default:"32"             env:"MILKRUN_QUEUE_SIZE"     help:"Requests that may wait for a worker."`
	QueueWait       period     `default:"10s"            env:"MILKRUN_QUEUE_WAIT"     help:"Longest wait for a worker."`
	MaxTimeLimit    period     `default:"60s"            env:"MILKRUN_MAX_TIME_LIMIT" help:"Longest time_limit that a request may ask for."`
	Limits          limitFlags `embed:""`
	Map             mapFlags   `embed:""`
	TileURL         string     `name:"tile-url" env:"MILKRUN_TILE_URL" placeholder:"URL" help:"Map tiles for the planner page, such as https://tiles.example.com/{z}/{x}/{y}.png. Off by default."`
	TileAttribution string     `env:"MILKRUN_TILE_ATTRIBUTION" placeholder:"TEXT" help:"The credit shown on the map, as plain text. Needed with --tile-url."`
	Jobs            jobFlags   `embed:""`
	APIKeys         apiKeys    `name:"api-keys" env:"MILKRUN_API_KEYS" placeholder:"KEY,…" help:"Bearer tokens that guard /v1. Without any, it is open."`
	ShutdownGrace   period     `default:"10s"            env:"MILKRUN_SHUTDOWN_GRACE" help:"Time that running solves get to finish after SIGTERM."`
	LogLevel        string     `default:"info"           env:"MILKRUN_LOG_LEVEL"      help:"One of ${enum}." enum:"debug,info,warn,error"`
}

// Validate is called by kong once the flags are read.
func (c *serveCommand) Validate() error {
	if c.MaxTimeLimit == 0 {
		return errors.New("--max-time-limit must be above 0")
	}
	if _, _, err := net.SplitHostPort(c.Addr); err != nil {
		return fmt.Errorf("--addr must be like 127.0.0.1:8080 or :8080, not %q", c.Addr)
	}
	return errors.Join(atLeast("--workers", c.Workers, 1), atLeast("--queue-size", c.QueueSize, 0), c.Limits.check(), c.Jobs.check(c.Workers), c.APIKeys.check(), c.Map.connect(), c.page().Check())
}

func (c *serveCommand) page() page.Config {
	return page.Config{TileURL: c.TileURL, TileAttribution: c.TileAttribution}
}

func (c *serveCommand) Run(ctx context.Context, command *kong.Context, std streams) error {
	log, err := newLogger(std.err, c.LogLevel)
	if err != nil {
		return err
	}
	if unknown := unknownVariables(command); len(unknown) > 0 {
		log.Warn("these variables are no settings of milkrun, and have no effect", zap.Strings("variables", unknown))
	}
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", c.Addr)
	if err != nil {
		return fmt.Errorf("--addr: %w", err)
	}
	defer listener.Close()
	config := c.config()
	if config.Jobs, err = c.Jobs.open(c.Workers, log); err != nil {
		return err
	}
	if config.Jobs.Service != nil {
		defer config.Jobs.Service.Close()
	}
	log.Info("listening", zap.Stringer("addr", listener.Addr()), zap.String("version", config.Version),
		zap.Int("workers", c.Workers), zap.Int("cores", config.Pool.Cores), zap.Bool("osrm", c.Map.client != nil),
		zap.Bool("jobs", config.Jobs.Service != nil), zap.Int("api_keys", len(config.APIKeys)))
	return server.New(config, log).Serve(ctx, listener, time.Duration(c.ShutdownGrace))
}

func (c *serveCommand) config() server.Config {
	return server.Config{
		Limits:  c.Limits.limits(),
		Planner: planner.Config{MaxTimeLimit: time.Duration(c.MaxTimeLimit), Memory: int64(c.Limits.SolveMemory), Roads: c.Map.client},
		Pool:    pool.Config{Workers: c.Workers, QueueSize: c.QueueSize, MaxWait: time.Duration(c.QueueWait), Cores: runtime.GOMAXPROCS(0)},
		Page:    c.page(),
		APIKeys: c.APIKeys.list(),
		Version: buildVersion(),
	}
}

func newLogger(to io.Writer, levelName string) (*zap.Logger, error) {
	level, err := zapcore.ParseLevel(levelName)
	if err != nil {
		return nil, fmt.Errorf("--log-level: %w", err)
	}
	encoding := zap.NewProductionEncoderConfig()
	encoding.EncodeTime = zapcore.RFC3339NanoTimeEncoder
	return zap.New(zapcore.NewCore(zapcore.NewJSONEncoder(encoding), zapcore.Lock(zapcore.AddSync(to)), level)), nil
}

// unknownVariables finds misspelt settings. They cannot stop the start, because
// Kubernetes defines MILKRUN_PORT and others for a service of this name.
func unknownVariables(command *kong.Context) (unknown []string) {
	for _, variable := range os.Environ() {
		name, _, _ := strings.Cut(variable, "=")
		isFlag := func(flag *kong.Flag) bool { return slices.Contains(flag.Envs, name) }
		if strings.HasPrefix(name, "MILKRUN_") && !slices.ContainsFunc(command.Flags(), isFlag) {
			unknown = append(unknown, name)
		}
	}
	return unknown
}
