package server

import (
	"net/http"
	"net/netip"
	"regexp"
	"slices"
	"strings"
)

// client is who made a request, as far as can be trusted.
type client struct {
	addr netip.Addr
	// prefix is the path under which a gateway serves the service, such as "/routing".
	prefix string
}

// sanePrefix cannot begin with two slashes, which would name another host.
var sanePrefix = regexp.MustCompile(`^(/[\w.~%-]+)+$`)

// clientOf believes X-Forwarded-For and X-Forwarded-Prefix only from the trusted proxies.
func (s *Server) clientOf(r *http.Request) client {
	found := client{addr: parseAddr(r.RemoteAddr)}
	if s.trusts(found.addr) {
		found.prefix = sanePrefix.FindString(strings.TrimSuffix(r.Header.Get("X-Forwarded-Prefix"), "/"))
		found.addr = s.forwardedFor(r, found.addr)
	}
	return found
}

func (s *Server) trusts(addr netip.Addr) bool {
	return slices.ContainsFunc(s.config.Proxies, func(proxy netip.Prefix) bool { return proxy.Contains(addr) })
}

// forwardedFor walks back from a trusted peer to the first hop that is not one.
// Each proxy appends its own peer, so whatever stands before that may be made up.
func (s *Server) forwardedFor(r *http.Request, addr netip.Addr) netip.Addr {
	for _, hop := range slices.Backward(strings.Split(strings.Join(r.Header.Values("X-Forwarded-For"), ","), ",")) {
		earlier := parseAddr(strings.TrimSpace(hop))
		if !s.trusts(addr) || !earlier.IsValid() {
			break
		}
		addr = earlier
	}
	return addr
}

// parseAddr reads an address with or without a port. What is neither gives the zero value.
func parseAddr(text string) netip.Addr {
	withPort, err := netip.ParseAddrPort(text)
	addr := withPort.Addr()
	if err != nil {
		addr, _ = netip.ParseAddr(text)
	}
	return addr.Unmap().WithZone("")
}
