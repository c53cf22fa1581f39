package server

import (
	"bytes"
	"fmt"
	"io"
	"net/http"

	"github.com/yeqown/go-qrcode/v2"

	"example.com/milkrun/api"
	"example.com/milkrun/internal/fault"
	"example.com/milkrun/internal/format/read"
	"example.com/milkrun/internal/pool"
)

const (
	// mostInQRCode is the bytes that the largest code holds at the lowest level of error correction.
	mostInQRCode = 2953
	// quietZone is the white border that a scanner needs, in modules.
	quietZone = 4
)

// drawQRCode answers with the body as a QR code in SVG.
func (s *Server) drawQRCode(w http.ResponseWriter, r *http.Request, _ *pool.Claim) error {
	if err := refuseQuery(r, "send the text as the body"); err != nil {
		return err
	}
	text, err := io.ReadAll(io.LimitReader(r.Body, mostInQRCode+1))
	switch {
	case err != nil:
		return read.ExplainBody(err, s.config.Limits)
	case len(text) == 0:
		return fault.Newf(api.CodeInvalid, "the body is empty; send the text that the QR code should hold")
	case len(text) > mostInQRCode:
		return fault.Newf(api.CodeTooLarge, "a QR code holds at most %d bytes; send a shorter text", mostInQRCode)
	}
	code, err := qrcode.NewWith(text, qrcode.WithEncodingMode(qrcode.EncModeByte), qrcode.WithErrorCorrectionLevel(qrcode.ErrorCorrectionLow))
	if err != nil {
		return err
	}
	var picture qrPicture
	if err := code.Save(&picture); err != nil {
		return err
	}
	return replyRendered(w, picture.svg.Bytes(), api.FormatSVG)
}

// qrPicture is a [qrcode.Writer] that draws each dark module as a square of one unit.
type qrPicture struct{ svg bytes.Buffer }

func (p *qrPicture) Write(modules qrcode.Matrix) error {
	fmt.Fprintf(&p.svg, `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %[1]d %[1]d"><path fill="#fff" d="M0 0h%[1]dv%[1]dH0z"/><path d="`, modules.Width()+2*quietZone)
	for y, row := range modules.Bitmap() {
		for x, dark := range row {
			if dark {
				fmt.Fprintf(&p.svg, "M%d %dh1v1h-1z", x+quietZone, y+quietZone)
			}
		}
	}
	_, err := p.svg.WriteString(`"/></svg>` + "\n")
	return err
}

func (*qrPicture) Close() error { return nil }
