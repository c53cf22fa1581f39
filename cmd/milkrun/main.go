// Command milkrun plans deliveries, as an HTTP service or for one file.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"strconv"
	"syscall"

	"github.com/alecthomas/kong"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
	"example.com/milkrun/internal/format"
	"example.com/milkrun/internal/format/write/words"
	"example.com/milkrun/internal/planner"
)

// Exit codes.
const (
	exitOK       = 0
	exitFailure  = 1
	exitBadInput = 2
	exitNoPlan   = 3
)

// version is set by the linker in a release.
var version string

type commandLine struct {
	Serve   serveCommand     `cmd:"" help:"Serve the dispatcher's page and the API."`
	Solve   solveCommand     `cmd:"" help:"Plan the day that a file describes, with no server."`
	Vroom   vroomCommand     `cmd:"" help:"Act as the vroom program, with its flags, requests and answers."`
	Read    readCommand      `cmd:"" help:"Show how a file is understood, without planning it."`
	Health  healthCommand    `cmd:"" help:"Ask a running server whether it is well, and exit with 0 if it is."`
	Version kong.VersionFlag `help:"Print the version."`
}

// streams are the standard ones, or a test's.
type streams struct {
	in       io.Reader
	out, err io.Writer
	// outWidth and errWidth are those of terminals, and 0 for files and pipes.
	outWidth, errWidth int
}

func main() {
	runtime.MemProfileRate = 0 // until there is a profiler to show the samples
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second signal ends the process at once
	std := streams{in: os.Stdin, out: os.Stdout, err: os.Stderr, outWidth: terminalWidth(os.Stdout), errWidth: terminalWidth(os.Stderr)}
	os.Exit(run(ctx, os.Args[1:], std))
}

func newParser(ctx context.Context, std streams) *kong.Kong {
	return kong.Must(&commandLine{},
		kong.Name("milkrun"),
		kong.Description("Plans deliveries and collections, and proves how good the plan is."),
		flagGroups,
		kong.Writers(std.out, std.err),
		kong.BindTo(ctx, (*context.Context)(nil)),
		kong.Bind(std),
		kong.Vars{
			"version":      buildVersion(),
			"max_body":     ibytes(format.DefaultLimits.Body),
			"max_stops":    strconv.Itoa(format.DefaultLimits.Stops),
			"max_vehicles": strconv.Itoa(format.DefaultLimits.Vehicles),
			"solve_memory": ibytes(planner.DefaultMemory),
		})
}

func run(ctx context.Context, args []string, std streams) int {
	if len(args) == 0 {
		return printHelp(ctx, std)
	}
	asVROOM := args[0] == "vroom"
	if asVROOM {
		args = splitAtSpaces(args)
	}
	command, err := newParser(ctx, std).Parse(args)
	if err != nil && asVROOM {
		return report(failAsVROOM(fault.Newf(api.CodeInvalid, "%v", err), std.out, std.err), std.err)
	}
	if err != nil {
		fmt.Fprintf(std.err, "milkrun: %s; see milkrun --help\n", withVariables(err.Error()))
		return exitBadInput
	}
	if err := command.Run(); err != nil {
		return report(err, std.err)
	}
	return exitOK
}

// printHelp answers a call with no command. That is a mistake, so the help goes to standard error.
func printHelp(ctx context.Context, std streams) int {
	command, err := kong.Trace(newParser(ctx, streams{out: std.err, err: std.err}), nil)
	if err == nil {
		err = command.PrintUsage(false)
	}
	if err != nil {
		return report(err, std.err)
	}
	return exitBadInput
}

// report tells a person what went wrong, and returns the exit code.
func report(err error, to io.Writer) int {
	if code, said := errors.AsType[exitWith](err); said {
		return int(code)
	}
	problem, ok := errors.AsType[*api.Problem](err)
	if !ok {
		fmt.Fprintln(to, "milkrun:", withVariables(err.Error()))
		return exitFailure
	}
	if len(problem.Errors) == 0 {
		fmt.Fprintln(to, "milkrun:", words.Plain(problem.Error()))
	}
	for _, field := range problem.Errors {
		fmt.Fprintf(to, "milkrun: %s: %s\n", problem.Code, words.Plain(fault.Describe(field)))
	}
	if problem.Code == api.CodeInfeasible || problem.Code == api.CodeNoPlanFound {
		return exitNoPlan
	}
	if problem.Code == api.CodeMapService {
		return exitFailure
	}
	return exitBadInput
}

func buildVersion() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
