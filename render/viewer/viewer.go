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
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/layout"
	"github.com/layq/layq/render"
)

//go:embed page
var embedded embed.FS

// Options are what to show.
type Options struct {
	File    string         // for the page's heading
	Top     *layout.Cell   // the cell shown at first; the page can open any other of its layout
	Styles  []render.Style // of layers that the layout has, lowest first
	Outcome *drc.Outcome   // in the layout's unit; may be nil
	Verdict []string       // on the Outcome: a sentence each, the main one first
	Stack   []layout.Level // through which a click follows a net; may be nil
}

// A Server is the viewer of one layout.
type Server struct {
	Options // as given to New, or to the last Update
	token   string
	routes  http.Handler

	content  *content
	reading  sync.RWMutex // requests hold it while they read the content
	updating sync.Mutex
	status   atomic.Pointer[status]

	workers chan struct{} // holds an element for each request that is being worked on
	timeout time.Duration // for one request
}

// New returns a server with a token of its own.
func New(options Options) *Server {
	s := &Server{
		Options: options, content: newContent(options, 0), token: rand.Text(),
		workers: make(chan struct{}, runtime.GOMAXPROCS(0)), timeout: 20 * time.Second,
	}
	s.status.Store(&status{State: current})
	page, _ := fs.Sub(embedded, "page") // fails only for a malformed name
	routes := http.NewServeMux()
	routes.Handle("GET /", http.FileServerFS(page))
	routes.HandleFunc(statusRoute, s.serveStatus)
	for pattern, answer := range answers {
		routes.Handle(pattern, s.bounded(answer))
	}
	s.routes = http.StripPrefix("/"+s.token, routes)
	return s
}

// A handler returns a value to send as JSON, or one that is encoded already.
type handler func(*query) (any, error)

// answers are the handlers of what the page asks for.
var answers = map[string]handler{
	"GET /chip": (*query).chip, "GET /frame": (*query).frame, "GET /tile": (*query).tile,
	"GET /shapes": (*query).shapes, "GET /net": (*query).net, "GET /snap": (*query).snap,
	"GET /children": (*query).children, "GET /cells": (*query).findCells, "GET /copies": (*query).copies, "GET /outlines": (*query).outlines,
	"GET /labels": (*query).findLabels, "GET /texts": (*query).texts,
	"GET /marks": (*query).marks, "GET /violation": (*query).violation,
	"GET /ticks": (*query).tallies, "POST /ticks": (*query).tick, "GET /waivers": (*query).waivers,
	"GET /version": func(q *query) (any, error) { return q.version, nil },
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

var errUpdated = errors.New("the layout has changed")

// work runs at most one request for each core at a time. It ends a request at its
// timeout, at an update, or as soon as the browser abandons it.
func (s *Server) work(r *http.Request, answer handler) (encoded, error) {
	ctx, cancel := context.WithTimeout(r.Context(), s.timeout)
	defer cancel()
	select {
	case s.workers <- struct{}{}:
		defer func() { <-s.workers }()
	case <-ctx.Done():
		return encoded{}, ctx.Err()
	}
	s.reading.RLock()
	defer s.reading.RUnlock()
	q := &query{Values: r.URL.Query(), content: s.content, status: *s.status.Load(), ctx: ctx, cell: model.Unwrap(s.content.Top)}
	defer context.AfterFunc(q.current, cancel)()
	// Rules, markers and layers go by their positions, which an update changes.
	if q.Has("version") && q.Get("version") != strconv.Itoa(q.version) {
		return encoded{}, errUpdated
	}
	if q.Has("cell") {
		q.cell = q.cellNamed("cell")
		if q.err != nil {
			return encoded{}, q.err
		}
	}
	result, err := answer(q)
	switch {
	case err != nil && q.current.Err() != nil:
		return encoded{}, errUpdated
	case err != nil:
		return encoded{}, err
	}
	return encode(result)
}

func (s *Server) bounded(answer handler) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		result, err := s.work(r, answer)
		switch _, bad := errors.AsType[queryError](err); {
		case bad:
			http.Error(w, err.Error(), http.StatusBadRequest)
		case errors.Is(err, errUpdated):
			http.Error(w, err.Error(), http.StatusConflict)
		case errors.Is(err, context.DeadlineExceeded):
			http.Error(w, "That took over "+s.timeout.String()+". Hide some layers, or zoom in.", http.StatusServiceUnavailable)
		case err != nil:
			http.Error(w, err.Error(), http.StatusInternalServerError)
		default:
			w.Header().Set("Content-Type", result.mediaType)
			_, _ = w.Write(result.body) // an error only says that the browser has gone
		}
	}
}
