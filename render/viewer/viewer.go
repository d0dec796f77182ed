// Package viewer serves one page, on which a browser pans and zooms over a layout.
//
// The page, in folder page, runs as it is written. It asks for tiles, which
// package raster draws, and for JSON whose types page/api.js describes.
//
// Layouts are secret and machines are shared. So every address begins with a
// random token, a request that names a foreign host is refused, and nothing is
// served but the page and what is in memory.
package viewer

import (
	"context"
	"crypto/rand"
	"crypto/subtle"
	"embed"
	"errors"
	"io"
	"io/fs"
	"log"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"os"
	"runtime"
	"strings"
	"sync"
	"time"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/layout"
	"github.com/layq/layq/render"
	"github.com/layq/layq/render/internal/raster"
)

//go:embed page
var embedded embed.FS

// Options are what to show.
type Options struct {
	File    string // for the page's heading
	Top     *layout.Cell
	Styles  []render.Style // of layers that the layout has, lowest first
	Outcome *drc.Outcome   // in the layout's unit; may be nil
	Verdict []string       // on the Outcome: a sentence each, the main one first
}

// A Server is the viewer of one cell.
type Server struct {
	Options
	scene  func() *raster.Scene // made for the first tile, so that the address is printed at once
	rules  []rule
	token  string
	routes http.Handler

	workers chan struct{} // holds an element for each request that is being worked on
	timeout time.Duration // for one request
}

// New returns a server with a token of its own.
func New(options Options) *Server {
	s := &Server{
		Options: options, rules: rulesOf(options.Outcome), token: rand.Text(),
		scene:   sync.OnceValue(func() *raster.Scene { return raster.NewScene(model.Unwrap(options.Top)) }),
		workers: make(chan struct{}, runtime.GOMAXPROCS(0)), timeout: 20 * time.Second,
	}
	page, _ := fs.Sub(embedded, "page") // fails only for a malformed name
	routes := http.NewServeMux()
	routes.Handle("GET /", http.FileServerFS(page))
	for path, answer := range s.answers() {
		routes.Handle("GET /"+path, s.bounded(answer))
	}
	s.routes = http.StripPrefix("/"+s.token, routes)
	return s
}

// answers returns the handler of each path that the page asks for.
func (s *Server) answers() map[string]handler {
	return map[string]handler{
		"chip": s.chip, "tile": s.tile, "shapes": s.shapes, "labels": s.labels, "marks": s.marks, "violation": s.violation,
	}
}

// Address returns what to open in a browser, to reach s through listener.
func (s *Server) Address(listener net.Listener) string {
	host, port, _ := net.SplitHostPort(listener.Addr().String())
	if net.ParseIP(host).IsUnspecified() {
		host = "localhost"
	}
	return (&url.URL{Scheme: "http", Host: net.JoinHostPort(host, port), Path: "/" + s.token + "/"}).String()
}

// Serve answers requests until ctx ends, and then returns nil.
func (s *Server) Serve(ctx context.Context, listener net.Listener) error {
	server := &http.Server{
		Handler:        s,
		ReadTimeout:    time.Minute,
		WriteTimeout:   time.Minute,
		MaxHeaderBytes: 1 << 18,
		ErrorLog:       log.New(io.Discard, "", 0),
	}
	defer context.AfterFunc(ctx, func() { server.Close() })()
	if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}

func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	header := w.Header()
	header.Set("Content-Security-Policy", "default-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'")
	header.Set("Referrer-Policy", "no-referrer")
	header.Set("X-Content-Type-Options", "nosniff")
	header.Set("Cache-Control", "no-store")
	token, _, inFolder := strings.Cut(strings.TrimPrefix(r.URL.Path, "/"), "/")
	switch {
	case !isOwnHost(r):
		http.Error(w, "This viewer answers only to localhost and to this machine's own name and address.", http.StatusForbidden)
	case subtle.ConstantTimeCompare([]byte(token), []byte(s.token)) == 0:
		http.Error(w, "Open the whole address that layq view printed. Each run has a new one.", http.StatusForbidden)
	case !inFolder:
		http.Redirect(w, r, "/"+s.token+"/", http.StatusFound)
	default:
		s.routes.ServeHTTP(w, r)
	}
}

// isOwnHost refuses a name that a foreign site has pointed at this machine.
// The port may be any, since an SSH tunnel has its own.
func isOwnHost(r *http.Request) bool {
	name := (&url.URL{Host: r.Host}).Hostname()
	var local netip.Addr
	if tcp, ok := r.Context().Value(http.LocalAddrContextKey).(*net.TCPAddr); ok {
		local = tcp.AddrPort().Addr().Unmap()
	}
	if address, err := netip.ParseAddr(name); err == nil {
		return address.IsLoopback() || address == local
	}
	machine, err := os.Hostname()
	return strings.EqualFold(name, "localhost") || err == nil && local.IsValid() && !local.IsLoopback() && strings.EqualFold(name, machine)
}

// A handler returns a picture, or else a value to send as JSON.
type handler func(ctx context.Context, q *query) (any, error)

// bounded runs at most one request for each core at a time. It ends a request at its
// timeout, or as soon as the browser abandons it.
func (s *Server) bounded(answer handler) http.HandlerFunc {
	work := func(r *http.Request) (any, error) {
		ctx, cancel := context.WithTimeout(r.Context(), s.timeout)
		defer cancel()
		select {
		case s.workers <- struct{}{}:
			defer func() { <-s.workers }()
			return answer(ctx, &query{Values: r.URL.Query()})
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
	return func(w http.ResponseWriter, r *http.Request) {
		result, err := work(r)
		switch _, bad := errors.AsType[queryError](err); {
		case bad:
			http.Error(w, err.Error(), http.StatusBadRequest)
		case errors.Is(err, context.DeadlineExceeded):
			http.Error(w, "That took over "+s.timeout.String()+". Hide some layers, or zoom in.", http.StatusServiceUnavailable)
		case err != nil:
			http.Error(w, err.Error(), http.StatusInternalServerError)
		default:
			send(w, result)
		}
	}
}
