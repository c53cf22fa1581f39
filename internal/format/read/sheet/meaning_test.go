package sheet_test

import (
	"strings"
	"testing"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
	"example.com/milkrun/internal/format/read/readtest"
)

// told is all that a client is told of some tables, with ' for quotes: the error, or else the request and the warnings.
func (f tables) told(t *testing.T) string {
	t.Helper()
	input, err := f.read()
	if err != nil {
		return "refused: " + strings.ReplaceAll(err.Error(), `"`, "'")
	}
	request, err := api.Marshal(&input.Request)
	if err != nil {
		t.Fatal(err)
	}
	text := string(request)
	for _, warning := range input.Warnings {
		text += "\n" + string(warning.Code) + ": " + warning.Message
	}
	return strings.ReplaceAll(text, `"`, "'")
}

// meanings has, for some tables, parts of what is told of them. One that begins with ! must not be told.
type meanings map[string]struct {
	tables

	parts []string
}

func (m meanings) check(t *testing.T) {
	t.Helper()
	for name, c := range m {
		told := c.told(t)
		for _, part := range c.parts {
			if unwanted, negated := strings.CutPrefix(part, "!"); strings.Contains(told, unwanted) == negated {
				t.Errorf("%s: want %s in\n%s", name, part, told)
			}
		}
	}
}

// around gives a depot and two stops with coordinates, and more columns.
func around(headings, depot, first, second string) string {
	return "name,lat,lon," + headings + "\nDepot,50,8," + depot + "\na,50.1,8.1," + first + "\nb,50.2,8.2," + second + "\n"
}

func with(stops, query string) tables { return tables{stops: stops, query: query} }

func TestLoads(t *testing.T) {
	two := around("Quantity,Weight (kg)", ",", "2,800", "3,700")
	meanings{
		"a unit in the heading":  {with(around("demand_kg", "0", "90", "80"), "capacity=100"), []string{"'demand':90", "!: "}},
		"no capacity":            {with(around("demand_kg", "0", "90", "80"), ""), []string{"!'demand':", "'demand_kg' of the stops file was not used: it is a load"}},
		"a second load":          {with(two, "capacity=9"), []string{"'demand':2", "'Weight (kg)' of the stops file was not used: it is a load with no limit"}},
		"names":                  {with(two, "capacity=kg:1000,quantity:9"), []string{"'demand':{'kg':800,'quantity':2}", "!: "}},
		"another unit":           {with(two, "capacity=t:1"), []string{"'demand':{'t':0.8}"}},
		"one heading, two units": {with(around("Load (kg),Load (m3)", ",", "5,1", "6,"), "capacity=kg:9,m3:2"), []string{"{'kg':5,'m3':1}", "has empty cells"}},
		"units in cells":         {with(around("Load", "", "800 kg", "1.2 t"), "capacity=kg:2000"), []string{"{'kg':800}", "{'kg':1200}"}},
		"mixed units":            {with(around("Load", "", "800 kg", "1.2 t"), "capacity=2000"), []string{"refused", "row 4", "use one unit"}},
		"a collection":           {with(around("Delivery kg,Pickup kg", ",", "5,", ",7"), "capacity=9"), []string{"'demand':5", "'collect':7"}},
		"one in another unit":    {with(around("Delivery (t),Pickup kg", ",", "5,", ",700"), "capacity=9"), []string{"'demand':5", "'collect':0.7"}},
		"one of another kind":    {with(around("Delivery kg,Pickup m3", ",", "5,1", "0,7"), "capacity=9"), []string{"!'collect':7", "is in m3, and other loads are in kg"}},
		"a pair":                 {with("id,x,y,collect,deliver to\nd,0,0,,\na,1,1,4,B\nb,2,2,,\n", "capacity=9"), []string{"'collect':4,'deliver_to':'b'"}},
		"no pair":                {with("id,x,y,collect,deliver to\nd,0,0,,\na,1,1,4,a\n", "capacity=9"), []string{"!deliver_to':", "must be the id of another stop"}},
		"which is the load":      {with(around("order", "0", "700", "600"), "capacity=1000"), []string{"refused", "Is 'order' the load?", "columns=order:demand"}},
		"that one":               {with(around("order", "0", "700", "600"), "capacity=1000&columns=order:demand"), []string{"'demand':700"}},
		"none":                   {with(around("order", "0", "700", "600"), "capacity=1000&columns=order:ignore"), []string{"limits nothing", "!'order'"}},
		"codes are no load":      {with(around("cp,kontakti,row,area no", "02100,0401234567,1,90210", "02200,0407654321,2,90211", "02300,0401111111,3,90212"), "capacity=1000"), []string{"limits nothing"}},
		"labels are no load":     {with(around("Package", "", "P-17", "P-18"), "capacity=9"), []string{"limits nothing"}},
		"a bad cell":             {with(around("Gewicht", "", "5", "viel"), "capacity=9"), []string{"refused", "row 4, column 4: 'Gewicht' must be a number"}},
		"a row of units":         {with("name,x,y,weight,service\n,-,-,(t),min\nDepot,0,0,,\na,1,1,0.5,2\n", "capacity=kg:900&time_unit=seconds"), []string{"'service_time':120,'demand':{'kg':500}"}},
		"a total":                {with(around("Gewicht", "", "5", "6")+"Summe,,,11\n", "capacity=9"), []string{"row 5 of the stops file is a total"}},
		"a slip in the setting":  {with(two, "columns=Quantiy:demand"), []string{"refused", "did you mean 'Quantity'"}},
		"an unknown field":       {with(two, "columns=Quantity:demnad"), []string{"refused", "did you mean 'demand'"}},
	}.check(t)
}

func TestTimes(t *testing.T) {
	plane := func(headings, cells string) string {
		return "id,x,y," + headings + "\nd,0,0" + strings.Repeat(",", 1+strings.Count(headings, ",")) + "\na,1,1," + cells + "\n"
	}
	meanings{
		"minutes":             {with(around("Service time (min)", "", "30", "45"), ""), []string{"'service_time':1800", "!: "}},
		"in the given unit":   {with(around("Service time (min)", "", "30", "45"), "time_unit=hours"), []string{"'service_time':0.5"}},
		"as typed":            {with(around("Service time", "", "0:15", "1 h 15 min"), ""), []string{"'service_time':900", "'service_time':4500", "!: "}},
		"still seconds":       {with(around("Service time", "", "5", "15"), ""), []string{"'service_time':15", "Are they minutes?"}},
		"a new heading":       {with(around("Entladezeit", "", "5", "15"), ""), []string{"'service_time':900", "was read in min"}},
		"a unit by setting":   {with(around("stay", "", "5", "15"), "columns=%234:service_time(h)"), []string{"'service_time':18000"}},
		"hours or minutes":    {with(around("Service time", "", "15:00", ""), ""), []string{"refused", "could be hours or minutes"}},
		"a kind of service":   {with(around("Service", "", "Express", "Standard"), ""), []string{"!refused", "'Service' of the stops file was not used"}},
		"a suffix":            {with(around("tw_start_min,tw_end_min", "0,600", "240,360", "60,120"), ""), []string{"{'earliest':14400,'latest':21600}", "'end':36000"}},
		"a due date":          {with(plane("READY_TIME,DUE_DATE", "100,110"), ""), []string{"{'earliest':100,'latest':110}"}},
		"from and to":         {with(around("From,To", ",", "09:00,11:00", ","), ""), []string{"{'earliest':'09:00','latest':'11:00'}", "column_guessed: 'From'"}},
		"from alone":          {with(around("start,late_by", ",", "09:00,0", "10:00,0"), ""), []string{"!time_window'", "'start' of the stops file was not used"}},
		"two in a cell":       {with(around("Time window", "", "9:30 – 11:00; 1-3pm", "any"), ""), []string{"'time_windows':[{'earliest':'09:30','latest':'11:00'},{'earliest':'13:00','latest':'15:00'}]"}},
		"two in columns":      {with(around("Earliest,Latest,Earliest 2,Latest 2", ",,,", "8:00,9:00,14:00,15:00", ",,,"), ""), []string{"{'earliest':'14:00','latest':'15:00'}]"}},
		"hours of the day":    {with(around("window start,window end", ",", "8,12", "16,20"), ""), []string{"{'earliest':28800,'latest':43200}", "an hour of the day"}},
		"dotted":              {with(around("Aikaisintaan,Viimeistään", ",", "8.30,10.00", ","), ""), []string{"{'earliest':'8:30','latest':'10:00'}"}},
		"no colon":            {with(around("Earliest,Latest", ",", "900,1100", "1300,1500"), ""), []string{"'earliest':900", "900, which was read as seconds after midnight; write 9:00"}},
		"no unit to be in":    {with(plane("Time window", "9:00-11:00"), ""), []string{"!refused", "!earliest", "needs the setting time_unit"}},
		"one bad cell":        {with(around("Time window", "", "9:00-11:00", "mornings"), ""), []string{"!refused", "!'earliest'", "in row 4, it must be a window"}},
		"in a new table":      {with("Kunde,Koordinaten,Zeitfenster\nLager,50.1 8.1,\na,50.2 8.2,9:00-11:00\nb,50.3 8.3,früh\n", ""), []string{"refused", "row 4, column 3: 'Zeitfenster' must be a window"}},
		"reversed":            {with(around("Earliest,Deliver by", ",", "14:00,9:00", ","), ""), []string{"{'earliest':'14:00'}", "ends before it starts"}},
		"zero is no deadline": {with(around("deadline_min", "0", "0", "90"), ""), []string{"!'latest':0", "!shift", "read as no limit"}},
		"a flag is no time":   {with(around("is_ready", "0", "1", "0"), ""), []string{"!time_window'"}},
	}.check(t)
}

func TestDatesAreNeverGuessed(t *testing.T) {
	either := around("Latest", "", "02/03/2027 09:00", "")
	days := around("Delivery date", "", "2027-03-02", "2027-03-03")
	meanings{
		"either":             {with(either, ""), []string{"refused", "could be 2 March or 3 February"}},
		"by the setting":     {with(either, "date=2027-02-03&time_zone=Europe/Berlin"), []string{"'latest':'2027-02-03T09:00:00'", "'time_zero':'2027-02-03T00:00:00'"}},
		"not by another day": {with(either, "date=2027-01-05"), []string{"refused", "could be"}},
		"by its column":      {with(around("Latest", "", "02/03/2027 09:00", "13/03/2027 09:00"), "time_zone=UTC"), []string{"'latest':'2027-03-02T09:00:00'"}},
		"with no zone":       {with(around("Latest", "", "2027-03-02 09:00", "2027-03-03 01:00"), ""), []string{"'latest':'09:00'", "'latest':'25:00'"}},
		"several days":       {with(days, ""), []string{"'name':'b'", "it has 2 days"}},
		"one of them":        {with(days, "date=2027-03-02"), []string{"!'name':'b'", "are for other days"}},
		"none of them":       {with(days, "date=2027-03-09"), []string{"refused", "no row is for 2027-03-09"}},
		"when it was placed": {with(around("Order date", "", "2027-03-01", "2027-02-27"), "date=2027-03-02"), []string{"'name':'b'"}},
	}.check(t)
}

func TestPlaces(t *testing.T) {
	const shops = "store_id,store_name,latitude,longitude\nS1,Corner,52.1,5.1\nS2,Market,52.2,5.2\n"
	meanings{
		"one cell":          {with("Name,Coordinates\nDepot,\"60.1, 24.7\"\na,\"60.2, 24.8\"\n", ""), []string{"{'lat':60.2,'lon':24.8}", "!: "}},
		"longitude first":   {with("Name;lon,lat\nDepot;24.7,60.1\n", ""), []string{"{'lat':60.1,'lon':24.7}"}},
		"under location":    {with("id;location\nd;60.1, 24.7\n", ""), []string{"{'lat':60.1,'lon':24.7}", "!'name'"}},
		"parts":             {with("Kunde;Straße;Hausnr.;PLZ;Ort;Telefon\nLager;Hofweg;1;01067;Dresden;\nSchule;Ring;2a;01069;Dresden;0351 1\n", ""), []string{"'address':'Ring 2a, 01069 Dresden','details':{'Telefon':'0351 1'}"}},
		"in their order":    {with("Address,City,State,Zip\n1 Oak Ave,Provo,UT,84601\n", ""), []string{"'address':'1 Oak Ave, Provo, UT 84601'"}},
		"the first row":     {with(shops, ""), []string{"'depot':{'id':'S1'", "depot_guessed: the first row", "give the setting depot"}},
		"a row by its id":   {with(shops, "depot=s2"), []string{"'depot':{'id':'S2'", "!: "}},
		"by coordinates":    {with(shops, "depot=52,5"), []string{"'depot':{'location':{'lat':52,'lon':5}}", "'stops':[{'id':'S1'"}},
		"by its address":    {with(shops, "depot=1+Quay+Road"), []string{"'depot':{'address':'1 Quay Road'}"}},
		"no such row":       {with("id,x,y\na,1,1\n", "depot=z"), []string{"refused", "parameter 'depot'"}},
		"left to a client":  {with(shops, "partial=true"), []string{"!'depot'", "'stops':[{'id':'S1'"}},
		"and its drivers":   {with("id,x,y,driver\na,1,1,Aino\n", "partial=true"), []string{"'vehicles':['Aino']"}},
		"by its type":       {with("id,x,y,type\na,1,1,shop\nw,0,0,Warehouse\n", ""), []string{"'depot':{'id':'w'", "depot_guessed"}},
		"by a new heading":  {with("id,x,y,category\na,1,1,shop\nw,0,0,depot\n", ""), []string{"'depot':{'id':'w'", "since 'category' marks it"}},
		"a line of dashes":  {with("id,x,y\nd,0,0\n-----\na,1,1\n", ""), []string{"'stops':[{'id':'a'"}},
		"a customer's name": {with("name,x,y,load\nStore,0,0,\nYard,1,1,4\n", "capacity=9"), []string{"'depot':{'name':'Store'"}},
		"one pickup":        {with("id,pickup_lat,pickup_lon,drop_lat,drop_lon\n1,50,8,50.1,8.1\n2,50,8,50.2,8.2\n", ""), []string{"'depot':{'location':{'lat':50,'lon':8}}", "'lat':50.1"}},
		"unknown words":     {with("Pueblito,Cosas\nAton,1\nBeton,2\n", ""), []string{"'name':'Beton'", "'Cosas' (column 2)"}},
	}.check(t)
}

func TestMatricesOfPairsAndWithADepot(t *testing.T) {
	const stops, oneWay = "location_id\nDEPOT\nL1\nL2\n", "from_id,to_id,distance_km,base_time_min\nDEPOT,L1,3.1,6\nDEPOT,L2,4.2,8\nL1,L2,4.6,9\n"
	meanings{
		"pairs":          {tables{stops: stops, matrix: oneWay + "L2,L1,5,null\n"}, []string{"'matrix':[[0,6,8],[6,0,9],[8,1000000000,0]]", "'distances':[[0,3.1,4.2]", "'time_unit':'minutes'", "same both ways"}},
		"a pair lacks":   {tables{stops: stops, matrix: strings.TrimSuffix(oneWay, "L1,L2,4.6,9\n")}, []string{"refused", "no row from 'L1' to 'L2'"}},
		"a pair differs": {tables{stops: stops, matrix: oneWay + "L1,L2,4.6,10\n"}, []string{"refused", "row 5, column 4"}},
		"an extra place": {tables{stops: "store_id,total_v\nS1,12.5\nS2,8\n", matrix: "WH;0;5;7\nS1;5;0;3\nS2;7;3;0\n"}, []string{"'depot':{'id':'WH'", "'id':'S1','index':1"}},
		"among pairs":    {tables{stops: "ClusterId\nL1\nL2\n", matrix: oneWay, query: "columns=ClusterId:id"}, []string{"'depot':{'id':'DEPOT'"}},
		"any id will do": {tables{stops: "ClusterId,lat,lon\n0,1,1\n4,2,2\n", matrix: "FROM_ID,TO_ID,DURATION_H\n0,4,1.5\n4,0,2\n"}, []string{"'matrix':[[0,1.5],[2,0]]", "'time_unit':'hours'"}},
		"by address":     {tables{stops: "shop_name,address\nYard,1 Quay\nCafe,2 Hill\n", matrix: ",2 Hill,1 Quay\n2 Hill,0,1\n1 Quay,2,0\n"}, []string{"'name':'Cafe','address':'2 Hill','index':0"}},
	}.check(t)
}

func TestVehicles(t *testing.T) {
	loads := around("Pallets,Weight (kg),Skills,Vehicle", ",,,", "2,800,\"Crane, ADR\",", "1,50,,van")
	meanings{
		"settings": {with(around("earliest,latest", "8:00,17:00", ",", ","), "vehicles=2"), []string{"[{'shift':{'start':'08:00','end':'17:00'}},{'shift':{'start':'08:00','end':'17:00'}}]"}},
		"a shift":  {with(around("x1", "", "", ""), "shift=7-16"), []string{"'shift':{'start':'07:00','end':'16:00'}"}},
		"too many": {with(around("x1", "", "", ""), "vehicles=6"), []string{"refused", "--max-vehicles"}},
		"no table": {with(loads, "capacity=9"), []string{"!'skills':", "skills need a table of vehicles"}},
		"kinds": {tables{stops: loads, vehicles: "Type,Count,Payload (t),Skills,Shift\nVan,2,1,,7:00-15:00\nLorry,1,5,adr;crane,\n"}, []string{
			"{'id':'Van-2','shift':{'start':'07:00','end':'15:00'},'capacity':1}", "'skills':['adr','crane']", "'skills':['crane','adr']", "'demand':0.8", "'vehicles':['Van-1','Van-2']",
		}},
		"two capacities": {tables{stops: loads, vehicles: "Name,Max weight (kg),Pallets\nVan,900,4\n"}, []string{"'capacity':{'kg':900,'pallets':4}", "'demand':{'kg':800,'pallets':2}"}},
		"a day": {tables{stops: around("x1", "", "", ""), vehicles: "Driver,Break (min),Break window,Max hours,Range (km),Cost per km,Fixed cost,Start,End,Max stops\n" +
			"Aino,30,11:00-13:00,8,200,0.5,40,50.3 8.3,last stop,9\n"}, []string{
			"'breaks':[{'duration':1800,'earliest':'11:00','latest':'13:00'}]", "'max_duration':28800", "'max_distance':200000", "'max_stops':9",
			"'costs':{'fixed':40,'per_travel_time':0,'per_distance':0.0005}", "'location':{'lat':50.3,'lon':8.3},'onboard':[],'parked':true", "'end':'last_stop'",
		}},
		"depots":        {tables{stops: "id,x,y,type\nn,0,0,depot\na,1,1,\ns,5,5,depot\n", vehicles: "id,depot\nv,s\n"}, []string{"'depots':[{'id':'n'", "'depot':'s'"}},
		"a shared base": {tables{stops: "name,lat,lon\na,50.1,8.1\n", vehicles: "id,start_lat,start_lon\n1,50,8\n2,50,8\n"}, []string{"'depot':{'location':{'lat':50,'lon':8}}", "!'start':"}},
		"a total":       {tables{stops: "id,x,y,load\nd,0,0,0\na,1,1,5\n", vehicles: "Name,Count,Capacity\nVan,2,9\nBike,1,1\nTotal,3,19\n"}, []string{"!'id':'Total", "row 4 of the vehicles file is a total"}},
		"a bad cell":    {tables{stops: loads, vehicles: "Name,Capacity\nVan,9\nBike,small\n"}, []string{"refused", "vehicles file, row 3, column 2: 'Capacity' must be"}},
		"wishes": {with(around("Priority,Kind,Split,Skip cost,Setup (min),Ready at", "depot,,,,,", "high,Food,yes,,2,8:00", "low,waste,no,5,,"), "allow_unassigned=true&keep_apart=food:waste"),
			[]string{"'split':true,'kind':'food','setup_time':120,'ready_at':'08:00','priority':2", "'skip_cost':5"}},
	}.check(t)
}

func TestLaterFaultsSpeakOfTheFile(t *testing.T) {
	for _, c := range []struct {
		tables

		later api.FieldError
		want  string
	}{
		{with("name\nQuay\nHill\n", ""), api.FieldError{Pointer: "/matrix", Detail: "is required, unless"}, "stops file: has no coordinates; add the columns"},
		{with("id,address\n1,Quay\n2,Hill\n", "depot=Dock"), api.FieldError{Pointer: "/stops/1/address", Detail: "no match"}, `row 3, column 2 ("address"): no match`},
		{with("id,address\n1,Quay\n", "depot=Dock"), api.FieldError{Pointer: "/depot/address", Detail: "no match"}, `parameter "depot": no match`},
		{tables{stops: "id,x,y\nd,0,0\n", vehicles: "id,count,max routes\na,2,1\nb,1,0\n"}, api.FieldError{Pointer: "/vehicles/2/max_routes"}, "vehicles file, row 3, column 3"},
		{with(around("Earliest,Latest", ",", "900,1100", ","), ""), api.FieldError{Pointer: "/stops/0"}, "900, which was read as seconds after midnight; write 9:00"},
	} {
		input, err := c.read()
		if later := (fault.List{c.later}); err == nil {
			err = input.Locate(later.Err(api.CodeInfeasible))
		}
		if !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %v, want %q", c.stops, err, c.want)
		}
	}
}

func FuzzTables(f *testing.F) {
	f.Add(around("Weight (kg),Time window,Date,Skills,Service", ",,,,", "5,9-11; 1-3pm,02/03/2027,a,0:20", "1 t,,13/03/2027,,5"), "", "Name,Count,Capacity (kg),Shift,Skills\nVan,2,900,7-16,a\n", "date=2027-03-02")
	f.Add("id,kg\nL1,35%\nL2,2\n", "from,to,min\nD,L1,6\nD,L2,8\nL1,L2,9\n", "", "capacity=kg:9&vehicles=2&shift=7-16&columns=%231:id")
	f.Add("Kunde;Koordinaten;Typ\na;50,1 8,1;depot\nb;50,2 8,2;depot\n", "", "id,depot,start,onboard\n1,a,50 8,b\n", "partial=true&depot=50,8")
	f.Fuzz(func(t *testing.T, stops, matrix, vehicles, query string) {
		input, err := tables{stops, matrix, vehicles, query}.read()
		if readtest.Check(t, input, err); err != nil {
			return
		}
		if _, err := api.Marshal(&input.Request); err != nil {
			t.Error(err)
		}
	})
}
