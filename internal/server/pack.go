package server

import (
	"net/http"

	"example.com/milkrun/internal/format/read"
	"example.com/milkrun/internal/planner"
	"example.com/milkrun/internal/pool"
)

func (s *Server) pack(w http.ResponseWriter, r *http.Request, claim *pool.Claim) error {
	packing, err := readTask(s, r, claim, func(text read.Text) (*planner.Packing, error) {
		input, err := read.Pack(text, s.config.Limits)
		if err != nil {
			return nil, err
		}
		input.ApplyQuery(r.URL.RawQuery)
		return s.config.Planner.PreparePack(input)
	})
	if err != nil {
		return err
	}
	packed, err := perform(r.Context(), s, claim, work{kindPack, packing.Needs(), nil}, packing.Run)
	if err != nil {
		return err
	}
	return reply(w, packed)
}
