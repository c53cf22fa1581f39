package json

import (
	"reflect"
	"time"
	_ "time/tzdata" // a zone means the same on a machine that has no list of them

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
)

const (
	// largestLoad leaves room to add loads up.
	largestLoad = 1e300
	// longestName is the most bytes in the name of a load or a profile.
	longestName = 100
)

// amount reads a number, or an object of them.
func (r *reader) amount(amount *api.Amount) (err error) {
	if r.decoder.PeekKind() == '{' {
		amount.Named, err = r.named()
	} else {
		amount.Number, err = r.load()
	}
	return err
}

func (r *reader) named() (api.Named, error) {
	named := api.Named{}
	return named, r.members("an object of numbers", func(key []byte) (err error) {
		name := string(key)
		if err := r.admitName(name, len(named), api.MostNames); err != nil {
			return err
		}
		named[name], err = r.load()
		return err
	})
}

// texts reads a place's details.
func (r *reader) texts(details *api.Details) error {
	*details = api.Details{}
	return r.members(`an object of texts, such as {"phone": "555 0100"}`, func(key []byte) error {
		name := string(key)
		if err := r.admitName(name, len(*details), api.MostDetails); err != nil {
			return err
		}
		var text string
		err := r.scalar(reflect.ValueOf(&text).Elem())
		(*details)[name] = text
		return err
	})
}

// load checks its number here, since no tag can point into an amount.
func (r *reader) load() (load float64, err error) {
	err = r.scalar(reflect.ValueOf(&load).Elem())
	switch {
	case load < 0:
		r.faultf("must be at least 0, not %v", load)
	case load > r.largest:
		r.faultf("must be at most %v, not %v", r.largest, load)
	default:
		return load, err
	}
	return 0, err
}

// admitName takes a key that the client chose.
func (r *reader) admitName(name string, entries, most int) error {
	if name == "" || len(name) > longestName {
		r.faultf("a name must have from 1 to %d bytes", longestName)
	}
	r.notes.Prose += int64(len(name))
	return r.admitDetail(entries, most)
}

func (r *reader) profiles(profiles *map[string]api.Profile, most int) error {
	*profiles = map[string]api.Profile{}
	return r.members(`an object such as {"lorry": {"matrix": […]}}`, func(key []byte) error {
		name := string(key)
		if err := r.admitName(name, len(*profiles), most); err != nil {
			return err
		}
		var profile api.Profile
		err := r.object(reflect.ValueOf(&profile).Elem(), r.refuseUnknown)
		(*profiles)[name] = profile
		return err
	})
}

// pair reads the two kinds that are kept apart.
func (r *reader) pair(pair *[2]string) error {
	const wanted = `a pair of kinds, such as ["plasterboard", "rubble"]`
	if entered, err := r.open('[', wanted); !entered {
		return err
	}
	count := 0
	for ; r.decoder.PeekKind() != ']'; count++ {
		var err error
		if count < len(pair) {
			err = r.scalar(reflect.ValueOf(&pair[count]).Elem())
		} else {
			err = r.decoder.SkipValue()
		}
		if err != nil {
			return err
		}
	}
	err := r.close()
	if count != len(pair) {
		r.faultf("must be %s, not a list of %d", wanted, count)
	}
	return err
}

// end reads a place, or "last_stop".
func (r *reader) end(end *api.End) error {
	if r.decoder.PeekKind() == '{' {
		return r.object(reflect.ValueOf(&end.Place).Elem(), r.refuseUnknown)
	}
	return r.custom(end)
}

func (r *reader) zone(zone *api.TimeZone) error {
	err := r.scalar(reflect.ValueOf(zone).Elem())
	if _, known := zone.Location(); !known && err == nil {
		r.faultf(`must be an IANA time zone such as "Europe/Helsinki", not %s`, fault.Quote(*zone))
		*zone = ""
	}
	return err
}

// instant reads an answer's time zero.
func (r *reader) instant(instant *time.Time) error {
	var text api.Time
	if err := r.custom(&text); err != nil {
		return err
	}
	if read, hasOffset, ok := text.DateTime(); ok && hasOffset {
		*instant = read
	} else {
		r.faultf(`must be a date-time with an offset, such as "2027-03-02T00:00:00+01:00"`)
	}
	return nil
}
