package planner

import (
	"net/url"
	"strings"

	"example.com/milkrun/internal/travel"
	"example.com/milkrun/internal/vrp"
)

const (
	directionsURL = "https://www.google.com/maps/dir/?api=1&travelmode=driving"
	// maxWaypoints is all that Google Maps takes in a phone's browser.
	maxWaypoints = 3
)

// path is every place that a route passes, from its origin to the depot.
func (r *Routing) path(route vrp.Route) []int {
	var path []int
	if len(route) == 0 || route[0] <= r.stops {
		path = append(path, vrp.Depot)
	}
	return append(append(path, route...), vrp.Depot)
}

// stopURL leads to a place from wherever the driver is. It is empty without lat and lon.
func (ps places) stopURL(place int) string {
	at, ok := ps[place].latLon()
	if !ok {
		return ""
	}
	return directionsURL + "&destination=" + queryOf(at)
}

// routeURLs cover a path in order: each begins where the last one ended.
func routeURLs(path []travel.LatLon) (urls []string) {
	for len(path) > 1 {
		end := min(maxWaypoints+1, len(path)-1)
		link := directionsURL + "&origin=" + queryOf(path[0]) + "&destination=" + queryOf(path[end])
		if end > 1 {
			link += "&waypoints=" + queryOf(path[1:end]...)
		}
		urls, path = append(urls, link), path[end:]
	}
	return urls
}

func queryOf(places ...travel.LatLon) string {
	words := make([]string, len(places))
	for i, at := range places {
		words[i] = travel.Degrees(at.Lat) + "," + travel.Degrees(at.Lon)
	}
	return url.QueryEscape(strings.Join(words, "|"))
}
