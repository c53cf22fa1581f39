package vroom

import "testing"

func TestTariffsTellApartWhatIsNotInProportion(t *testing.T) {
	car := &profile{}
	var p Problem
	for i, c := range []struct {
		perHour int64
		perKm   whole
		want    int
	}{{3600, 0, 1}, {4000, 0, 1}, {3600, 20, 2}, {3600, 20, 2}, {3600, 30, 3}, {3_600_000, 0, 4}} {
		d := &driver{vehicle: &vehicle{}, profile: car, perHour: c.perHour}
		d.Costs.PerKm = c.perKm
		if p.vehicles = append(p.vehicles, d); p.Tariffs() != c.want {
			t.Fatalf("with %d vehicles, got %d tariffs, want %d", i+1, p.Tariffs(), c.want)
		}
	}
}
