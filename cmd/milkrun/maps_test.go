package main

import (
	"strings"
	"testing"

	"example.com/milkrun/internal/travel/osrm/osrmtest"
)

func TestMapFlags(t *testing.T) {
	url := osrmtest.Start(t, osrmtest.Options{}).URL
	const solve = "solve ../../examples/monaco.json "
	for _, c := range []struct {
		args string
		exit int
		want string
	}{
		{solve + "--speed-kmh 12", exitOK, "at 12 km/h"},
		{solve + "--speed-kmh 0", exitBadInput, "speed_kmh"},
		{solve + "--osrm-url " + url, exitOK, `"travel_source": "osrm"`},
		{solve + "--geometry --osrm-url " + url, exitOK, "LineString"},
		{solve + "--osrm-url " + url + "/secret", exitFailure, "map_service"},
		{solve + "--osrm-url " + url + "/table/v1/secret", exitBadInput, "must end before"},
		{solve + "--osrm-profile a/b --osrm-url " + url, exitBadInput, "--osrm-profile"},
		{"serve --osrm-url me:secret@localhost", exitBadInput, "--osrm-url"},
		{"serve --osrm-url http://me:secret%zz@localhost", exitBadInput, "--osrm-url"},
		{"serve --osrm-calls 0", exitBadInput, "--osrm-calls"},
		{"serve --osrm-max-snap 0", exitBadInput, "--osrm-max-snap"},
	} {
		var printed strings.Builder
		exit := run(t.Context(), strings.Fields(c.args), streams{out: &printed, err: &printed})
		if exit != c.exit || !strings.Contains(printed.String(), c.want) || strings.Contains(printed.String(), "secret") {
			t.Errorf("milkrun %s: exit %d, printed %.300q", c.args, exit, printed.String())
		}
	}
}
