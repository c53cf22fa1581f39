package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/format"
	"example.com/milkrun/internal/planner"
)

// peer has another solver plan an instance. Nothing but its routes is trusted.
// Its error stands in the table, as the reason why it has no plan.
type peer func(ctx context.Context, task peerTask) ([]api.PlannedRoute, error)

// peerFor tells a solver by the name of its executable.
func peerFor(executable string) peer {
	switch name := strings.ToLower(filepath.Base(executable)); {
	case strings.Contains(name, "pyvrp"):
		return runPyVRP
	case strings.Contains(name, "vroom"):
		return runVROOM
	default:
		return runHGS
	}
}

// peerTask is one run of a peer.
type peerTask struct {
	executable string
	// path is the instance's file, and input is that file as milkrun has read it, with the time limit and the seed in its options.
	path  string
	input *format.SolveInput
	// scratch is an empty directory, which is removed after the run.
	scratch string
}

func (t peerTask) seconds() string {
	return strconv.FormatFloat(*t.input.Request.Options.TimeLimit, 'f', -1, 64)
}

func (t peerTask) seed() string { return strconv.FormatInt(*t.input.Request.Options.Seed, 10) }

// run fails with the last line of what the executable complained of.
func (t peerTask) run(ctx context.Context, arguments ...string) error {
	_, err := exec.CommandContext(ctx, t.executable, arguments...).Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		complaint := bytes.TrimSpace(exit.Stderr)
		return fmt.Errorf("failed: %w: %s", err, complaint[bytes.LastIndexByte(complaint, '\n')+1:])
	}
	return err
}

// runPeer has milkrun's checker price a peer's plan.
func runPeer(ctx context.Context, executable string, in instance, options api.Options) result {
	input, err := in.read(options)
	if err != nil {
		return result{status: err.Error()}
	}
	began := time.Now()
	routes, err := peerRoutes(ctx, peerTask{executable: executable, path: in.path, input: input})
	took := time.Since(began)
	if err != nil {
		return result{status: err.Error()}
	}
	priced, err := price(ctx, input, routes)
	if err != nil {
		return result{status: "invalid plan: " + err.Error()}
	}
	priced.seconds = took.Seconds()
	return priced
}

func peerRoutes(ctx context.Context, task peerTask) (routes []api.PlannedRoute, err error) {
	const overrun = 2 * time.Minute
	if task.scratch, err = os.MkdirTemp("", "milkrun-bench"); err != nil {
		return nil, err
	}
	defer os.RemoveAll(task.scratch)
	ctx, cancel := context.WithTimeout(ctx, time.Duration(*task.input.Request.Options.TimeLimit*float64(time.Second))+overrun)
	defer cancel()
	return peerFor(task.executable)(ctx, task)
}

// price fails on the first rule that a plan breaks, and on a stop that it leaves out.
func price(ctx context.Context, input *format.SolveInput, routes []api.PlannedRoute) (result, error) {
	evaluation, err := config.PrepareEvaluate(&format.EvaluateInput{SolveInput: *input, Routes: append([]api.PlannedRoute{}, routes...)})
	if err != nil {
		return result{}, err
	}
	answer, err := evaluation.Run(ctx, planner.Worker{})
	if err != nil {
		return result{}, err
	}
	if !answer.Valid {
		return result{}, errors.New(answer.Violations[0].Detail)
	}
	if left := (&api.Plan{Unassigned: answer.Unassigned}).LeftOut(); left > 0 {
		return result{}, fmt.Errorf("%d left out", left)
	}
	found := &score{routes: answer.RouteCount, cost: answer.Cost}
	return result{status: string(api.StatusFeasible), found: found, fewest: evaluation.Routing().Fewest()}, nil
}
