package main

import (
	"context"
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"
)

func TestTheFormFollowsTheFlagAndTheTerminal(t *testing.T) {
	for _, c := range []struct {
		args           string
		width, exit    int
		stdout, stderr string
	}{
		{parmatic, 80, exitOK, `(?s)^Vehicle 1.*Proven best`, `^$`},
		{parmatic, 0, exitOK, `^\{`, `^$`},
		{"--format json " + parmatic, 80, exitOK, `^\{`, `^$`},
		{"--layout " + parmatic, 0, exitOK, `"position"`, `^$`},
		{"--format sol ../../examples/small.vrp", 0, exitOK, `Cost 42\n$`, `^$`},
		{"--format csv ../../examples/monaco.json", 0, exitOK, `vehicle,route`, `warning: `},
		{"--route-count 2 " + parmatic, 80, exitNoPlan, `^$`, `at least 3 routes`},
		{"--format geojson " + parmatic, 0, exitBadInput, `^$`, `lat and lon`},
		{"--format pdf " + parmatic, 0, exitBadInput, `^$`, `--format`},
	} {
		var stdout, stderr strings.Builder
		exit := run(t.Context(), strings.Fields("solve "+c.args), streams{out: &stdout, err: &stderr, outWidth: c.width})
		if exit != c.exit || !regexp.MustCompile(c.stdout).MatchString(stdout.String()) || !regexp.MustCompile(c.stderr).MatchString(stderr.String()) {
			t.Errorf("%+v: exit %d, printed %.200q and %q", c, exit, stdout.String(), stderr.String())
		}
	}
}

// impatient is a terminal whose user presses Ctrl-C on seeing anything.
type impatient struct {
	strings.Builder

	interrupt func()
}

func (i *impatient) Write(text []byte) (int, error) {
	i.interrupt()
	return i.Builder.Write(text)
}

func TestProgressIsShownAndAnInterruptPrintsTheBestPlan(t *testing.T) {
	stops := "name,x,y,demand\ndepot,0,0,0\n"
	for stop := range 300 {
		stops += fmt.Sprintf("s%d,%d,%d,%d\n", stop, stop*stop%997, stop*stop*stop%991, 1+stop%9)
	}
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	var stdout strings.Builder
	stderr := &impatient{interrupt: interrupt}
	exit := run(ctx, strings.Fields("solve - --capacity 90 --time-limit 1h"),
		streams{in: strings.NewReader(stops), out: &stdout, err: stderr, outWidth: 80, errWidth: 80})
	if sheet := stdout.String(); exit != exitOK || !strings.Contains(sheet, "300 stops") || !strings.Contains(sheet, "\nWithin ") {
		t.Errorf("exit %d, printed %s", exit, sheet)
	}
	if !regexp.MustCompile(`^(\r[\d.]+ s: cost [\d.]+, bound [\d.]+, gap [\d.]+%[^\r\n]*)+\r +\r$`).MatchString(stderr.String()) {
		t.Errorf("showed %q", stderr.String())
	}
}

func TestTheManualsPictureIsCurrent(t *testing.T) {
	var picture strings.Builder
	exit := run(t.Context(), []string{"solve", parmatic, "--format", "svg"}, streams{out: &picture, err: os.Stderr})
	if shown, err := os.ReadFile("../../docs/parmatic.svg"); err != nil || exit != exitOK || string(shown) != picture.String() {
		t.Errorf("run: go run ./cmd/milkrun solve examples/parmatic.json --format svg > docs/parmatic.svg (%v)", err)
	}
}
