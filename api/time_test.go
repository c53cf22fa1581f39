package api

import (
	"encoding/json"
	"testing"
	"time"
)

func TestTimesSurviveTheRoundTrip(t *testing.T) {
	for _, text := range []string{`0`, `-12.5`, `1766205360`, `"8:30"`, `"25:00:09"`} {
		var read Time
		err := json.Unmarshal([]byte(text), &read)
		if written, _ := json.Marshal(read); err != nil || string(written) != text {
			t.Errorf("%s became %s, %v", text, written, err)
		}
	}
	if got, ok := Time("25:08:09").Clock(); !ok || got != 25*time.Hour+8*time.Minute+9*time.Second {
		t.Errorf("got %v, %v", got, ok)
	}
}

func TestDoubtfulTimesAreRefused(t *testing.T) {
	for _, text := range []string{`"8.30"`, `"830"`, `""`, `"8:3"`, `"8:60"`, `"8:30 PM"`, `"-1:00"`, `1e999`, `true`, `[]`} {
		var read Time
		if err := json.Unmarshal([]byte(text), &read); err == nil {
			t.Errorf("%s was read as %q", text, read)
		}
	}
}
