// Package vroom translates between VROOM's protocol and milkrun's own request and plan.
//
// Read checks a request as VROOM does, and gives a Problem. Once that has its travel
// tables, Request puts it in milkrun's terms, and Answer words the plan as VROOM would:
// with its times, its rounding and its keys. In plan mode nothing is solved, and Follow
// times the routes that were given. What cannot be honoured is refused by name.
//
// Times within the package are in hundredths of a second, as they are in VROOM.
package vroom

import "github.com/go-json-experiment/json/jsontext"

// Version is that of the VROOM whose protocol this is.
const Version = "1.15.0"

// request is what a client sends. Keys that are not here are ignored, as VROOM ignores them.
type request struct {
	Vehicles  []vehicle         `json:"vehicles"`
	Jobs      []job             `json:"jobs"`
	Shipments []shipment        `json:"shipments"`
	Matrices  map[string]tables `json:"matrices"`
	// Matrix is the old way to give the durations of the default profile.
	Matrix  *matrix        `json:"matrix"`
	Options jsontext.Value `json:"options"`
}

// call is what jobs, pickups and deliveries have in common.
type call struct {
	ID             *uint64          `json:"id"`
	Description    string           `json:"description"`
	Location       *Coordinates     `json:"location"`
	LocationIndex  *whole           `json:"location_index"`
	Setup          whole            `json:"setup"`
	Service        whole            `json:"service"`
	SetupPerType   map[string]whole `json:"setup_per_type"`
	ServicePerType map[string]whole `json:"service_per_type"`
	TimeWindows    []window         `json:"time_windows"`
}

type job struct {
	Call     call    `json:",embed"`
	Delivery []whole `json:"delivery"`
	Pickup   []whole `json:"pickup"`
	// Amount is the old name of Delivery.
	Amount   []whole `json:"amount"`
	Skills   []whole `json:"skills"`
	Priority whole   `json:"priority"`
}

type shipment struct {
	Pickup   *call   `json:"pickup"`
	Delivery *call   `json:"delivery"`
	Amount   []whole `json:"amount"`
	Skills   []whole `json:"skills"`
	Priority whole   `json:"priority"`
}

type vehicle struct {
	ID            *uint64        `json:"id"`
	Profile       string         `json:"profile"`
	Description   string         `json:"description"`
	Type          string         `json:"type"`
	Start         *Coordinates   `json:"start"`
	StartIndex    *whole         `json:"start_index"`
	End           *Coordinates   `json:"end"`
	EndIndex      *whole         `json:"end_index"`
	Capacity      []whole        `json:"capacity"`
	Costs         costs          `json:"costs"`
	Skills        []whole        `json:"skills"`
	TimeWindow    *window        `json:"time_window"`
	Breaks        []vehicleBreak `json:"breaks"`
	SpeedFactor   *float64       `json:"speed_factor"`
	MaxTasks      *whole         `json:"max_tasks"`
	MaxTravelTime *whole         `json:"max_travel_time"`
	MaxDistance   *whole         `json:"max_distance"`
	Steps         []givenStep    `json:"steps"`
}

type costs struct {
	Fixed       whole  `json:"fixed"`
	PerHour     *whole `json:"per_hour"`
	PerTaskHour whole  `json:"per_task_hour"`
	PerKm       whole  `json:"per_km"`
}

type vehicleBreak struct {
	ID          *uint64  `json:"id"`
	Description string   `json:"description"`
	TimeWindows []window `json:"time_windows"`
	Service     whole    `json:"service"`
	MaxLoad     []whole  `json:"max_load"`
}

type givenStep struct {
	Type          stepType `json:"type"`
	ID            *uint64  `json:"id"`
	ServiceAt     *whole   `json:"service_at"`
	ServiceAfter  *whole   `json:"service_after"`
	ServiceBefore *whole   `json:"service_before"`
}

type stepType string

const (
	stepStart    stepType = "start"
	stepJob      stepType = "job"
	stepPickup   stepType = "pickup"
	stepDelivery stepType = "delivery"
	stepBreak    stepType = "break"
	stepEnd      stepType = "end"
)

// tables are those of one profile. Each may be nil.
type tables struct {
	Durations *matrix `json:"durations"`
	Distances *matrix `json:"distances"`
	Costs     *matrix `json:"costs"`
}
