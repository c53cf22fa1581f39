package main

import (
	"fmt"
	"regexp"
	"strings"
)

var bearerToken = regexp.MustCompile(`^[!-~]+$`)

// apiKeys are written with commas between them. No text at all is no keys.
// They are not checked as they are parsed, since kong would print a bad value.
type apiKeys string

func (k apiKeys) list() (keys []string) {
	if k == "" {
		return nil
	}
	for key := range strings.SplitSeq(string(k), ",") {
		keys = append(keys, strings.TrimSpace(key))
	}
	return keys
}

func (k apiKeys) check() error {
	for position, key := range k.list() {
		if !bearerToken.MatchString(key) {
			return fmt.Errorf("--api-keys: key %d must be letters, digits and punctuation, with no spaces, and not empty", position+1)
		}
	}
	return nil
}
