package main

import (
	"context"
	"errors"
	"runtime"
	"time"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/format"
	"example.com/milkrun/internal/planner"
)

type solveCommand struct {
	File       string         `arg:"" help:"A request in JSON or VRPLIB, or a CSV file of stops; - is standard input."`
	Format     string         `default:"json" enum:"json" help:"Form of the answer: ${enum}."`
	RouteCount api.RouteCount `help:"fewest, any or a number."                     placeholder:"COUNT"`
	TimeLimit  *period        `help:"Time to solve for (default: the file's, or 5s)." placeholder:"SECONDS"`
	GapLimit   *float64       `help:"Stop once the gap is at most this; 0.01 is 1%." placeholder:"GAP"`
	Threads    *int           `help:"Most cores to use (default: all)."            placeholder:"N"`
	Seed       *int64         `help:"Varies the search."                           placeholder:"N"`
	Table      tableFlags     `embed:""`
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

func (c *solveCommand) solve(ctx context.Context, std streams) (_ *api.Plan, err error) {
	input, err := c.read(std)
	if err != nil {
		return nil, err
	}
	defer func() { err = input.Locate(err) }()
	options := api.Options{GapLimit: c.GapLimit, Threads: c.Threads, Seed: c.Seed}
	if c.TimeLimit != nil {
		options.TimeLimit = new(time.Duration(*c.TimeLimit).Seconds())
	}
	input.Override(options, c.RouteCount)
	input.OverrideRules(c.Table.rules())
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
