package planner

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"time"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
	"example.com/milkrun/internal/format"
	"example.com/milkrun/internal/planner/describe"
	"example.com/milkrun/internal/planner/units"
	"example.com/milkrun/internal/planner/validate"
	"example.com/milkrun/internal/solve"
	"example.com/milkrun/internal/solve/binpack"
)

// Packing is a valid packing request.
type Packing struct {
	task

	ids      []api.ID
	sizes    []units.Decimal
	capacity units.Decimal
	warnings validate.Warnings
	metadata json.RawMessage
}

// PreparePack validates a request, and reports all its faults at once.
func (c Config) PreparePack(input *format.PackInput) (*Packing, error) {
	request, faults := &input.Request, slices.Clone(input.Faults)
	p := &Packing{capacity: units.Exact(request.Capacity), warnings: append(validate.Warnings{}, input.Warnings...), metadata: request.Metadata}
	for position, item := range request.Items {
		p.ids = append(p.ids, validate.IDOr(item.ID, position+1))
		p.sizes = append(p.sizes, units.Exact(validate.ValueOr(item.Size, 0)))
	}
	validate.Tags(request, &faults)
	c.checkTimeLimit(request.Options, &faults)
	validate.IndexIDs(p.ids, itemPointer, &faults)
	validate.NameFaults(faults, "/items", p.label)
	if err := faults.Err(api.CodeInvalid); err != nil {
		return nil, err
	}
	p.task = c.newTask(len(p.ids), request.Options)
	bytes := answerBytes(len(p.ids), input.Prose)
	p.needs.Held, p.needs.Memory, p.needs.Answer = bytes, bytes, bytes
	if request.Options.SpeedKmh != nil || request.Options.Geometry {
		p.warnings.Addf(api.WarningUnusedInput, "", "options.speed_kmh and options.geometry have no effect on a packing")
	}
	return p, nil
}

func itemPointer(item int) string { return fmt.Sprintf("/items/%d", item) }

func (p *Packing) label(item int) string { return "item " + fault.Quote(p.ids[item]) }

// Run packs the items. Its time limit starts now. If the context ends sooner,
// the answer is the best packing so far.
func (p *Packing) Run(ctx context.Context, worker Worker) (*api.Packing, error) {
	began := time.Now()
	ctx, cancel := context.WithDeadline(ctx, began.Add(p.timeLimit))
	defer cancel()

	items := units.WholeLoads(p.sizes, p.capacity)
	if err := p.refuseOversize(items); err != nil {
		return nil, err
	}
	packed, err := solve.Pack(ctx, binpack.Problem{Sizes: items.Sizes, Capacity: items.Capacity}, p.optionsOn(worker))
	if err != nil {
		return nil, fmt.Errorf("packing %d items: %w", len(p.ids), err)
	}
	if err := p.refuseRounding(items, packed.Bins); err != nil {
		return nil, err
	}
	open := describe.Gap(int64(len(packed.Bins)), int64(packed.LowerBound))
	reason := p.stopReason(ctx, open)
	return &api.Packing{
		Status:     statusOf(reason),
		BinCount:   len(packed.Bins),
		LowerBound: packed.LowerBound,
		Gap:        open,
		Bins:       p.describe(packed.Bins),
		Warnings:   p.warnings,
		Stats:      newStats(worker, began, packed.Nodes, reason),
		Metadata:   p.metadata,
	}, nil
}

func (p *Packing) refuseOversize(items units.Loads) error {
	var faults fault.List
	for item, size := range p.sizes {
		if items.Sizes[item] > items.Capacity {
			faults.Addf(itemPointer(item)+"/size", "%s has the size %v, which is more than the capacity of %v; split it, or raise the capacity",
				p.label(item), units.Float(size), units.Float(p.capacity))
		}
	}
	return faults.Err(api.CodeInfeasible)
}

// refuseRounding refuses a packing with a bin that fits only because its sizes were rounded down.
func (p *Packing) refuseRounding(items units.Loads, bins [][]int) error {
	if !items.Rounded {
		return nil
	}
	var faults fault.List
	for _, bin := range bins {
		var load units.Decimal
		for _, item := range bin {
			if load = load.Add(p.sizes[item]); !units.Fits(load, p.capacity) {
				faults.Addf(itemPointer(item)+"/size", units.TooFine, p.label(item))
				break
			}
		}
	}
	return faults.Err(api.CodeInvalid)
}

func (p *Packing) stopReason(ctx context.Context, open float64) api.StopReason {
	switch {
	case open == 0:
		return api.StoppedByProof
	case open <= p.options.GapLimit:
		return api.StoppedByGapLimit
	default:
		return interruption(ctx)
	}
}

func (p *Packing) describe(bins [][]int) []api.Bin {
	described := make([]api.Bin, len(bins))
	for i, bin := range bins {
		var load units.Decimal
		for _, item := range bin {
			described[i].Items, load = append(described[i].Items, p.ids[item]), load.Add(p.sizes[item])
		}
		described[i].Load = units.Float(load)
	}
	return described
}
