package format

import (
	"bytes"
	"fmt"
	"strings"

	"example.com/milkrun/api"
)

// scanner splits a VRPLIB file into words. Lines matter only in the header.
type scanner struct {
	text []byte
	// at is the next byte to read, and mark the start of what was read last.
	at, mark int
}

const noBreakSpace = "\u00a0"

// skipBlanks moves past white space and comments, and marks what follows.
func (s *scanner) skipBlanks() {
	for s.mark = s.at; s.at < len(s.text); s.mark = s.at {
		switch c := s.text[s.at]; {
		case c <= ' ':
			s.at++
		case c == '#':
			s.at = s.lineEnd()
		case s.atNoBreakSpace():
			s.at += len(noBreakSpace)
		default:
			return
		}
	}
}

func (s *scanner) atNoBreakSpace() bool {
	return s.text[s.at] == noBreakSpace[0] && bytes.HasPrefix(s.text[s.at:], []byte(noBreakSpace))
}

func (s *scanner) lineEnd() int {
	if length := bytes.IndexAny(s.text[s.at:], "\r\n"); length >= 0 {
		return s.at + length
	}
	return len(s.text)
}

// word reads up to white space or a colon. At the end of the text it is empty.
func (s *scanner) word() []byte {
	s.skipBlanks()
	for s.at < len(s.text) && s.text[s.at] > ' ' && (s.text[s.at] != ':' || s.at == s.mark) && !s.atNoBreakSpace() {
		s.at++
	}
	return s.text[s.mark:s.at]
}

// keyword reads a word in upper case, with the colon that may follow it.
func (s *scanner) keyword() string {
	const longest = 100
	word := s.word()
	if rest := bytes.TrimLeft(s.text[s.at:], " \t"+noBreakSpace); len(rest) > 0 && rest[0] == ':' {
		s.at = len(s.text) - len(rest) + 1
	}
	return strings.ToUpper(string(word[:min(len(word), longest)]))
}

// restOfLine reads the value of a header line.
func (s *scanner) restOfLine() []byte {
	line := s.text[s.at:s.lineEnd()]
	value := bytes.TrimLeft(line, " \t"+noBreakSpace)
	s.mark, s.at = s.at+len(line)-len(value), s.at+len(line)
	value, _, _ = bytes.Cut(value, []byte("#"))
	return bytes.TrimSpace(value)
}

// atNumber reports whether the next word begins like a number.
func (s *scanner) atNumber() bool {
	s.skipBlanks()
	return s.at < len(s.text) && inNumber(s.text[s.at]) && s.text[s.at]|0x20 != 'e'
}

// malformedf is an error about what was read last, which cannot be parsed.
func (s *scanner) malformedf(format string, args ...any) error {
	return problemAt(api.CodeMalformed, s.text, s.mark, fmt.Sprintf(format, args...))
}

// invalidf is an error about what was read last, which is understood but not allowed.
func (s *scanner) invalidf(format string, args ...any) error {
	return problemAt(api.CodeInvalid, s.text, s.mark, fmt.Sprintf(format, args...))
}
