package main

import (
	"context"
	"errors"
	"os"
	"runtime"
	"time"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
	"example.com/milkrun/internal/format"
	"example.com/milkrun/internal/planner"
)

type solveCommand struct {
	File       string         `arg:"" help:"A request in JSON, or a VRPLIB file; - is standard input."`
	Format     string         `default:"json" enum:"json" help:"Form of the answer: ${enum}."`
	RouteCount api.RouteCount `help:"fewest, any or a number."                     placeholder:"COUNT"`
	TimeLimit  *period        `help:"Time to solve for (default: the file's, or 5s)." placeholder:"SECONDS"`
	GapLimit   *float64       `help:"Stop once the gap is at most this; 0.01 is 1%." placeholder:"GAP"`
	Threads    *int           `help:"Most cores to use (default: all)."            placeholder:"N"`
	Seed       *int64         `help:"Varies the search."                           placeholder:"N"`
	Limits     limitFlags     `embed:""`
	Travel     travelFlags    `embed:""`
	Map        mapFlags       `embed:""`
}

// Validate is called by kong once the flags are read.
func (c *solveCommand) Validate() error { return errors.Join(c.Limits.check(), c.Map.connect()) }

// Run prints what the service would answer: a plan, or a problem.
func (c *solveCommand) Run(ctx context.Context, std streams) error {
	plan, err := c.solve(ctx, std)
	if problem, ok := errors.AsType[*api.Problem](err); ok {
		return errors.Join(problem, format.WriteJSON(std.out, problem, true))
	}
	if err != nil {
		return err
	}
	return format.WriteJSON(std.out, plan, true)
}

func (c *solveCommand) solve(ctx context.Context, std streams) (*api.Plan, error) {
	text, err := c.load(std)
	if err != nil {
		return nil, err
	}
	input, err := format.ReadSolve(text, format.Detect, c.Limits.limits())
	if err != nil {
		return nil, err
	}
	options := api.Options{GapLimit: c.GapLimit, Threads: c.Threads, Seed: c.Seed}
	if c.TimeLimit != nil {
		options.TimeLimit = new(time.Duration(*c.TimeLimit).Seconds())
	}
	input.Override(options, c.RouteCount)
	c.Travel.override(&input.Request.Options)
	routing, err := planner.Config{MaxTimeLimit: planner.NoMaxTimeLimit, Memory: int64(c.Limits.SolveMemory), Roads: c.Map.client}.PrepareSolve(input)
	if err != nil {
		return nil, err
	}
	if err := routing.AskMap(ctx); err != nil {
		return nil, err
	}
	plan, err := routing.Run(ctx, planner.Alone(runtime.GOMAXPROCS(0), routing.Needs()))
	if err != nil {
		return nil, err
	}
	routing.AddGeometry(ctx, plan.Routes, &plan.Warnings)
	return plan, nil
}

func (c *solveCommand) load(std streams) (format.Text, error) {
	if c.File == "-" {
		return format.Load(std.in, -1, c.Limits.limits())
	}
	text, err := format.LoadFile(c.File, c.Limits.limits())
	if _, unreadable := errors.AsType[*os.PathError](err); unreadable {
		return text, fault.Newf(api.CodeNotFound, "%v; give the path of a file, or - for standard input", err)
	}
	return text, err
}
