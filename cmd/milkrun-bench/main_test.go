package main

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"example.com/milkrun/internal/testfiles"
)

// benchmarkOf runs the command on a directory with a routing instance, a
// packing and the given files. One named "peer" is the peer.
func benchmarkOf(t *testing.T, files map[string]string) (printed string, err error) {
	t.Helper()
	files["small.vrp"], files["items.txt"] = testfiles.Example(t, "small.vrp"), "3\n10\n6\n6\n4\n"
	b := benchmark{Dir: t.TempDir(), Seconds: 10, Seeds: []int64{1, 2}}
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(b.Dir, name), []byte(text), 0o700); err != nil {
			t.Fatal(err)
		}
	}
	if files["peer"] != "" {
		b.Peer = filepath.Join(b.Dir, "peer")
	}
	var out strings.Builder
	err = b.run(t.Context(), &out)
	return strings.Join(strings.Fields(out.String()), " "), err
}

const bestHeader = "file,route_count,routes,cost\n"

func TestTable(t *testing.T) {
	printed, err := benchmarkOf(t, map[string]string{"best.csv": bestHeader + "small.vrp,any,2,84\nitems.txt,,2,\n"})
	for _, want := range []string{"small.vrp 2 optimal 2 42 -50.000 0.00", "items.txt 1 optimal 2 2 0.000", "proven: 4 of 4", "best known: -25.000%"} {
		if err != nil || !strings.Contains(printed, want) {
			t.Errorf("got %v and %q, want %q", err, printed, want)
		}
	}
}

func TestProofAgainstAKnownAnswerFails(t *testing.T) {
	printed, err := benchmarkOf(t, map[string]string{"best.csv": bestHeader + "small.vrp,,2,41\n"})
	if err == nil || !strings.Contains(printed, "FALSE PROOF") {
		t.Errorf("got %v and %q", err, printed)
	}
}

func TestPeerIsRechecked(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the stand-in peer is a shell script")
	}
	for solution, want := range map[string]string{
		`Route #1: 2 1\nRoute #2: 3 4\nCost 1`: "| 2 42 - feasible",
		`Route #1: 1 2\nRoute #2: 3 4`:         "peer's median seconds",
		`Route #1: 1 2 3 4\nCost 1`:            "invalid plan: there is no room",
	} {
		printed, err := benchmarkOf(t, map[string]string{"peer": "#!/bin/sh\nprintf '" + solution + "' > \"$2\"\n"})
		if err != nil || !strings.Contains(printed, want) {
			t.Errorf("got %v and %q, want %q", err, printed, want)
		}
	}
}
