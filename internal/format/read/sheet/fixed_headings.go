package sheet

import (
	"strings"
	"unicode"

	"example.com/milkrun/internal/format/read/sheet/heading"
)

// fixedHeadings are those of the first release, which keep their meaning whatever the rules make of
// their words. Of two columns for one field, the one whose name comes first here is read.
var fixedHeadings = map[heading.Field][]string{
	heading.ID:          {"id", "stopid", "customerid", "locationid", "siteid", "orderid", "nodeid", "custno", "code"},
	heading.Name:        {"name", "stopname", "customername", "locationname", "sitename", "stop", "customer", "site", "place", "location", "label"},
	heading.Address:     {"address"},
	heading.Demand:      {"demand", "load", "quantity", "qty", "amount", "size", "weight", "volume", "pallets", "units"},
	heading.Lat:         {"lat", "latitude", "locationlat"},
	heading.Lon:         {"lon", "lng", "long", "longitude", "locationlon"},
	heading.X:           {"x", "xcoord", "xcoordinate", "locationx"},
	heading.Y:           {"y", "ycoord", "ycoordinate", "locationy"},
	heading.Index:       {"matrixindex", "index"},
	heading.ServiceTime: {"servicetime", "service", "serviceduration", "duration", "unloadtime", "unloadingtime"},
	heading.Earliest:    {"earliest", "timewindowearliest", "timewindowstart", "windowstart", "twstart", "readytime", "open", "opens"},
	heading.Latest:      {"latest", "timewindowlatest", "timewindowend", "windowend", "twend", "deadline", "close", "closes"},
	heading.LateRate:    {"laterate"},
	heading.Due:         {"due", "duetime"},
	heading.Depot:       {"depot", "isdepot"},
	heading.Type:        {"type", "kind", "role", "stoptype"},
}

var fixedMeanings = func() map[string]heading.Meaning {
	meanings := map[string]heading.Meaning{}
	for field, names := range fixedHeadings {
		for rank, name := range names {
			meanings[name] = heading.Meaning{Field: field, Rank: rank}
		}
	}
	return meanings
}()

// fixedMeaning looks a heading up whatever its case, its punctuation and any remark in brackets.
func fixedMeaning(title string) (meaning heading.Meaning, known bool) {
	if len(title) > longestHeading {
		return meaning, false
	}
	meaning, known = fixedMeanings[strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, heading.WithoutRemark(title))]
	return meaning, known
}
