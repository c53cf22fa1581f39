// Package vrplib reads the text format of CVRPLIB and TSPLIB, with the rules that PyVRP's
// instances add to it, and the files of Solomon and of Li and Lim.
package vrplib

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
	"example.com/milkrun/internal/format"
	"example.com/milkrun/internal/format/scan"
	"example.com/milkrun/internal/travel"
)

// instance is a VRPLIB or TSPLIB file (Reinelt, 1991) as it is read. Nodes
// are numbered from 1 in the file and from 0 here.
type instance struct {
	scanner
	rules

	limits   format.Limits
	seen     map[string]bool
	comments int
	notes    *format.Notes

	kind, weightType, weightFormat string
	dimension                      int
	capacity                       *float64
	vehicles                       *int

	coordinates, display, demands [][]float64
	weights                       api.Matrix
	metric                        travel.Metric
	depots                        []int
	// firstRule is the keyword of the first rule, and firstRuleAt its place in the text.
	firstRule   string
	firstRuleAt int

	// firstNumber is that of the first node, which Solomon's files make 0.
	firstNumber int
	// rowStarts has the place of each node in such a file, and deliveries the node that each pickup is for.
	rowStarts  []int
	deliveries map[int]int
}

var metrics = map[string]travel.Metric{
	"EUC_2D":   travel.Rounded,
	"CEIL_2D":  travel.RoundedUp,
	"EXACT_2D": travel.Straight,
	"ATT":      travel.PseudoEuclidean,
	"GEO":      travel.Geographical,
}

var (
	problemTypes  = append([]string{"CVRP", "ACVRP", "TSP", "ATSP"}, typesOfRules...)
	weightTypes   = append(slices.Sorted(maps.Keys(metrics)), "EXPLICIT")
	weightFormats = append(slices.Sorted(maps.Keys(layouts)), "FUNCTION")
	keywords      = append([]string{
		"NAME", "COMMENT", "TYPE", "DIMENSION", "CAPACITY", "VEHICLES", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT",
		"NODE_COORD_TYPE", "DISPLAY_DATA_TYPE", "NODE_COORD_SECTION", "DISPLAY_DATA_SECTION", "EDGE_WEIGHT_SECTION",
		"DEMAND_SECTION", "DEPOT_SECTION", "EOF",
	}, ruleKeywords...)
	keywordShape = regexp.MustCompile(`^[A-Z][A-Z0-9_]*$`)
)

// HeaderSize is how far a file is searched for its keywords.
const HeaderSize = 16 << 10

// Resembles reports whether the text begins with a word, and soon has a
// keyword that every such file needs.
func Resembles(text []byte) bool {
	start := scanner{text: text[:min(len(text), HeaderSize)]}
	first := start.keyword()
	return keywordShape.MatchString(first) &&
		(slices.Contains(keywords, first) || bytes.Contains(start.text, []byte("DIMENSION")))
}

// Read fills the input from a file.
func Read(text []byte, limits format.Limits, input *format.SolveInput) error {
	file := instance{
		scanner: scanner{text: text}, rules: rules{uniform: map[rule]float64{}, tables: map[rule][][]float64{}},
		limits: limits, seen: map[string]bool{}, notes: &input.Notes, depots: []int{0}, firstNumber: 1,
	}
	var err error
	switch {
	case scan.LostLineBreaks(text):
		err = file.malformedf("this VRPLIB file %s", scan.StrippedLines)
	case hasSolomonHeadings(text):
		err = file.readSolomon()
	case isLiLim(text):
		err = file.readLiLim()
	default:
		err = file.readKeywords()
	}
	if err != nil {
		return err
	}
	return file.fill(input)
}

func (f *instance) readKeywords() error {
	for keyword := f.keyword(); keyword != "" && keyword != "EOF"; keyword = f.keyword() {
		if err := f.entry(keyword); err != nil {
			return err
		}
	}
	if rest := f.word(); len(rest) > 0 {
		return f.malformedf("%s follows EOF; send one instance", fault.Quote(rest))
	}
	if f.metric = metrics[f.weightType]; f.metric == travel.Rounded && f.mayHaveRules() {
		f.metric = roundings[f.kind]
	}
	return cmp.Or(f.checkType(), f.checkComplete())
}

// entry reads what follows a keyword.
func (f *instance) entry(keyword string) error {
	switch {
	case keyword == "BACKHAUL_SECTION" && f.kind == "CVRP" && !f.seen[keyword]:
		f.seen[keyword] = true
		f.skipBackhauls()
		return nil
	case !keywordShape.MatchString(keyword):
		return f.malformedf("expected a keyword, but found %s; check DIMENSION against the section above", fault.Quote(keyword))
	case !slices.Contains(keywords, keyword):
		return f.invalidf("%s is not supported, and a plan that ignored it could break its rule; %s", keyword, scan.Suggest(keyword, keywords))
	case keyword == "COMMENT":
		const most = 10_000
		if f.comments++; f.comments > most {
			return scan.ProblemAt(api.CodeTooLarge, f.text, f.mark, fmt.Sprintf("there are more than %d COMMENT lines; remove them", most))
		}
	case f.seen[keyword]:
		return f.malformedf("%s is repeated; keep one", keyword)
	}
	f.seen[keyword] = true
	if slices.Contains(ruleKeywords, keyword) {
		return f.rule(keyword)
	}
	if strings.HasSuffix(keyword, "_SECTION") {
		return f.section(keyword)
	}
	return f.header(keyword, f.restOfLine())
}

// skipBackhauls passes over a list that some published CVRP files carry for the
// sake of their backhaul variant. It is no rule of the TYPE that they declare.
func (f *instance) skipBackhauls() {
	for f.atNumber() {
		f.word()
	}
	f.notes.WarnUnused("TYPE is CVRP, so BACKHAUL_SECTION was not used: every node is planned as a delivery")
}

func (f *instance) header(keyword string, value []byte) (err error) {
	switch keyword {
	case "TYPE":
		// Some published files add a remark, as in "TSP (M.~Hofmeister)".
		kind, _, _ := bytes.Cut(value, []byte(" ("))
		f.kind, err = f.choice(keyword, kind, problemTypes)
	case "EDGE_WEIGHT_TYPE":
		f.weightType, err = f.choice(keyword, value, weightTypes)
	case "EDGE_WEIGHT_FORMAT":
		f.weightFormat, err = f.choice(keyword, value, weightFormats)
	case "NODE_COORD_TYPE":
		_, err = f.choice(keyword, value, []string{"TWOD_COORDS", "NO_COORDS"})
	case "DIMENSION":
		if f.dimension, err = f.count(keyword, value); f.dimension-1 > f.limits.Stops {
			return f.limits.TooMany("stops")
		}
	case "VEHICLES":
		f.vehicles = new(int)
		*f.vehicles, err = f.count(keyword, value)
	case "CAPACITY":
		capacity, ok := scan.ParseNumber(value)
		if !ok || capacity <= 0 {
			return f.invalidf("CAPACITY must be a number above 0, not %s", fault.Quote(value))
		}
		f.capacity = &capacity
	}
	return err
}

func (f *instance) choice(keyword string, value []byte, allowed []string) (string, error) {
	choice := asKeyword(value)
	if !slices.Contains(allowed, choice) {
		return "", f.invalidf("%s %s is not supported; use one of: %s", keyword, fault.Quote(value), strings.Join(allowed, ", "))
	}
	return choice, nil
}

func (f *instance) count(keyword string, value []byte) (int, error) {
	count, ok := scan.ParseNumber(value)
	if !ok || count < 1 || count != math.Trunc(count) {
		return 0, f.invalidf("%s must be a whole number from 1, not %s", keyword, fault.Quote(value))
	}
	return int(min(count, math.MaxInt32)), nil
}

// checkComplete looks for what is missing, and for parts that contradict each other.
func (f *instance) checkComplete() error {
	needed := []string{"DIMENSION", "EDGE_WEIGHT_TYPE", "NODE_COORD_SECTION"}
	if f.weightType == "EXPLICIT" {
		needed[2] = "EDGE_WEIGHT_SECTION"
	}
	if f.has(ownCapacity) {
		needed = append(needed, "DEMAND_SECTION")
	} else if strings.HasSuffix(f.kind, "VRP") || f.capacity != nil || f.demands != nil || f.has(backhaul) {
		needed = append(needed, "CAPACITY", "DEMAND_SECTION")
	}
	for _, keyword := range needed {
		if !f.seen[keyword] {
			return f.lacks(keyword)
		}
	}
	if f.weights != nil && f.weightType != "EXPLICIT" {
		return fault.Newf(api.CodeInvalid, "EDGE_WEIGHT_TYPE is %s, but there is an EDGE_WEIGHT_SECTION; write EXPLICIT, or remove the section", f.weightType)
	}
	for _, depot := range f.depots {
		if f.demands != nil && f.demands[depot][0] != 0 {
			return fault.Newf(api.CodeInvalid, "node %d is the depot, but has a demand; make it 0, or name the depot in DEPOT_SECTION", depot+1)
		}
	}
	return f.checkRules()
}

func (f *instance) lacks(keyword string) error {
	return f.malformedf("the file has no %s; add it, or check that the whole file was sent", keyword)
}
