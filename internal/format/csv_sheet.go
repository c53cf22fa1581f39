package format

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"iter"
	"regexp"
	"strings"
	"unicode"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
)

// The names of the two CSV files, in a form and in faults.
const (
	stopsFile  = "stops"
	matrixFile = "matrix"
)

const (
	// headRows is how far down a table may begin, below its title.
	headRows = 30
	// spreadsheetColumns is the most that Excel has, and so may pad a row to.
	spreadsheetColumns = 1 << 14
	// bytesPerCell bounds the length of the widest row.
	bytesPerCell = 32
)

// sheet is a CSV file with one choice of separator.
type sheet struct {
	file      string
	text      []byte
	separator byte
	// above is how many lines were cut from the top of the text.
	above int
	// widest is the most cells that a row may have.
	widest int
}

// sheetRow is a row that is not empty. Its cells are trimmed, and its last one is filled.
type sheetRow struct {
	// number counts from 1, empty rows included.
	number int
	cells  []string
}

func (r sheetRow) cell(column int) string {
	if column < 0 || column >= len(r.cells) {
		return ""
	}
	return r.cells[column]
}

var separatorLine = regexp.MustCompile(`^\s*"?(?i:sep)=([,;|\t])"?[,;\t ]*\r?\n`)

// sheetsOf gives the ways to split a text: the one that it declares, or else all, the likeliest first.
func sheetsOf(file string, text []byte, limits Limits) (sheets []sheet) {
	if !bytes.Contains(text, []byte("\n")) {
		text = bytes.ReplaceAll(text, []byte("\r"), []byte("\n"))
	}
	base, separators := sheet{file: file, text: text, widest: spreadsheetColumns + limits.Stops}, []byte(";\t,|")
	if match := separatorLine.FindSubmatch(text); match != nil {
		base.text, base.above, separators = text[len(match[0]):], bytes.Count(match[0], []byte("\n")), match[1]
	}
	for _, base.separator = range separators {
		sheets = append(sheets, base)
	}
	return sheets
}

// rows yields the rows, or ends with an error. The next row overwrites the cells.
func (s sheet) rows() iter.Seq2[sheetRow, error] {
	return func(yield func(sheetRow, error) bool) {
		source := &rationedReader{text: s.text, separator: s.separator}
		reader := s.newReader(source)
		for shift := s.above; ; {
			source.separators, source.bytes = s.widest, s.widest*bytesPerCell
			cells, line, err := s.record(reader)
			if errors.Is(err, io.EOF) {
				return
			}
			if err != nil {
				yield(sheetRow{}, s.explain(err, line+shift, len(cells)+1))
				return
			}
			row := sheetRow{number: line + shift}
			for column, cell := range cells {
				shift -= strings.Count(cell, "\n") // a cell of several lines is still one row
				if cells[column] = strings.TrimFunc(cell, isBlank); cells[column] != "" {
					row.cells = cells[:column+1]
				}
			}
			if len(row.cells) > 0 && !yield(row, nil) {
				return
			}
		}
	}
}

func isBlank(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' }

// head gives the first rows, up to any that cannot be read.
func (s sheet) head() (head []sheetRow) {
	for row, err := range s.rows() {
		if err != nil || len(head) == headRows {
			break
		}
		head = append(head, sheetRow{number: row.number, cells: append([]string(nil), row.cells...)})
	}
	return head
}

func (s sheet) newReader(source io.Reader) *csv.Reader {
	reader := csv.NewReader(source)
	reader.Comma, reader.FieldsPerRecord, reader.ReuseRecord = rune(s.separator), -1, true
	reader.TrimLeadingSpace = s.separator != '\t'
	return reader
}

var spaceAfterQuote = regexp.MustCompile(`" +([,;|\t\r\n]|$)`)

// record reads one record, and gives its first line. It forgives spaces after a
// closing quote, and a quote within a plain cell, as in 12" pipe. It does so one
// record at a time, since under LazyQuotes an unclosed quote swallows the file.
func (s sheet) record(reader *csv.Reader) (cells []string, line int, err error) {
	start := reader.InputOffset()
	if cells, err = reader.Read(); len(cells) > 0 {
		line, _ = reader.FieldPos(0)
	}
	broken, ok := errors.AsType[*csv.ParseError](err)
	if !ok {
		return cells, line, err
	}
	if raw := s.text[start:reader.InputOffset()]; bytes.Count(raw, []byte{s.separator}) <= s.widest {
		again := s.newReader(bytes.NewReader(spaceAfterQuote.ReplaceAll(raw, []byte(`"$1`))))
		again.LazyQuotes = errors.Is(err, csv.ErrBareQuote) && broken.Line == broken.StartLine
		mended, stillBroken := again.Read()
		if stillBroken == nil && (!again.LazyQuotes || !strings.Contains(mended[len(mended)-1], "\n")) {
			return mended, broken.StartLine, nil
		}
	}
	return cells, broken.StartLine, err
}

func (s sheet) explain(err error, row, column int) error {
	if errors.Is(err, errPastLimit) {
		return s.refusef(api.CodeTooLarge, 0, 0, "a row has more than %d cells or %d bytes; close any open quote, remove columns, or raise --max-stops",
			s.widest, s.widest*bytesPerCell)
	}
	return s.refusef(api.CodeMalformed, row, column, `a quote is not closed at the end of its cell; close it, and write "" for a quote within quotes`)
}

// faultf words a fault at a cell. A column of 0 is the whole row, and a row of 0 the whole file.
func (s sheet) faultf(row, column int, format string, args ...any) api.FieldError {
	pointer := "/" + s.file
	return api.FieldError{Pointer: pointer, File: s.file, Row: row, Column: column, Detail: fmt.Sprintf(format, args...)}
}

// refusef is a fault after which reading cannot go on.
func (s sheet) refusef(code api.ErrorCode, row, column int, format string, args ...any) error {
	faults := fault.List{s.faultf(row, column, format, args...)}
	return faults.Err(code)
}

// rationedReader fails once it has handed out more than the ration of one row,
// because encoding/csv takes forty bytes of memory for each separator in a record.
type rationedReader struct {
	text      []byte
	separator byte
	// separators and bytes are what is left of the ration.
	separators, bytes int
}

func (r *rationedReader) Read(buffer []byte) (int, error) {
	if len(r.text) == 0 {
		return 0, io.EOF
	}
	if r.separators < 0 || r.bytes < 0 {
		return 0, errPastLimit
	}
	size := copy(buffer, r.text)
	r.text, r.bytes = r.text[size:], r.bytes-size
	r.separators -= bytes.Count(buffer[:size], []byte{r.separator})
	return size, nil
}

// oneLine reports whether a text has no line break but at its ends.
func oneLine(text []byte) bool { return !bytes.ContainsAny(bytes.TrimSpace(text), "\r\n") }

const strippedLines = "is all on one line; with curl, send it with --data-binary, since -d strips the line breaks"
