package server

import (
	"net/http"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/format/read"
	"example.com/milkrun/internal/planner"
	"example.com/milkrun/internal/pool"
)

func (s *Server) geocode(w http.ResponseWriter, r *http.Request, claim *pool.Claim) error {
	if err := refuseQuery(r, "send addresses and near in the body"); err != nil {
		return err
	}
	geocoding, err := readJSON(s, r, claim, func(text read.Text) (*planner.Geocoding, error) {
		request, faults, err := read.Geocode(text, s.config.Limits)
		if err != nil {
			return nil, err
		}
		return s.config.Planner.PrepareGeocode(request, faults)
	})
	if err != nil {
		return err
	}
	var answer *api.Geocoding
	err = s.askGeocoder(r.Context(), claim, func() (err error) {
		answer, err = geocoding.Run(r.Context())
		return err
	})
	if err != nil {
		return err
	}
	return reply(w, answer)
}
