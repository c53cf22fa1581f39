package main

import (
	"cmp"
	"fmt"
	"strconv"
	"time"

	"github.com/dustin/go-humanize"

	"example.com/milkrun/internal/format"
)

// limitFlags are shared by serve and solve.
type limitFlags struct {
	MaxBody     byteSize `default:"${max_body}"     env:"MILKRUN_MAX_BODY"     help:"Largest request, after decompression."`
	MaxStops    int      `default:"${max_stops}"    env:"MILKRUN_MAX_STOPS"    help:"Most stops or items in a request."`
	MaxVehicles int      `default:"${max_vehicles}" env:"MILKRUN_MAX_VEHICLES" help:"Most vehicles in a request."`
	SolveMemory byteSize `default:"${solve_memory}" env:"MILKRUN_SOLVE_MEMORY" help:"Memory that one proof may hold."`
}

func (f limitFlags) limits() format.Limits {
	return format.Limits{Body: int64(f.MaxBody), Stops: f.MaxStops, Vehicles: f.MaxVehicles}
}

func (f limitFlags) check() error {
	if f.SolveMemory < humanize.MiByte {
		return fmt.Errorf("--solve-memory must be at least 1MiB, not %d bytes", f.SolveMemory)
	}
	return cmp.Or(atLeast("--max-stops", f.MaxStops, 1), atLeast("--max-vehicles", f.MaxVehicles, 1))
}

func atLeast(flag string, value, least int) error {
	if value < least {
		return fmt.Errorf("%s must be at least %d, not %d", flag, least, value)
	}
	return nil
}

// byteSize is written like 65536, 64KiB or 1.5GB.
type byteSize int64

func (b *byteSize) UnmarshalText(text []byte) error {
	size, err := humanize.ParseBytes(string(text))
	if err != nil || size < 1 || size > humanize.TiByte {
		return fmt.Errorf("must be a size from 1B to 1TiB, such as 64MiB, not %q", text)
	}
	*b = byteSize(size)
	return nil
}

// period is written like 1m30s or 250ms. A bare number is seconds, as in requests.
type period time.Duration

func (p *period) UnmarshalText(text []byte) error {
	spelled := string(text)
	if _, err := strconv.ParseFloat(spelled, 64); err == nil {
		spelled += "s"
	}
	duration, err := time.ParseDuration(spelled)
	if err != nil || duration < 0 {
		return fmt.Errorf("must be a number of seconds or a duration such as 250ms, not %q", text)
	}
	*p = period(duration)
	return nil
}
