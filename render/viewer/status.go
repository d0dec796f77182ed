package viewer

import (
	"encoding/json"
	"net/http"
)

// statusRoute waits for no worker, so that a busy server is not taken for one that has stopped.
const statusRoute = "GET /status"

// A status says whether what is served can be trusted.
type status struct {
	Version int       `json:"version"` // of the content
	State   string    `json:"state"`
	Message plainText `json:"message"`
}

const current, pending, failed = "current", "pending", "failed"

// Pending tells the pages that what they show is out of date, and what is being done about it.
// They withhold the verdict until the next [Server.Update]. It may be called from any goroutine.
func (s *Server) Pending(doing string) { s.doubt(pending, doing) }

// Fail is like [Server.Pending], for an error that has kept an update from being made.
func (s *Server) Fail(err error) { s.doubt(failed, "Out of date: "+err.Error()) }

func (s *Server) doubt(state, message string) {
	s.updating.Lock()
	defer s.updating.Unlock()
	s.status.Store(&status{s.content.version, state, plainText(message)})
}

func (s *Server) serveStatus(w http.ResponseWriter, _ *http.Request) {
	w.Header().Set("Content-Type", "application/json")
	_ = json.NewEncoder(w).Encode(s.status.Load()) // an error only says that the browser has gone
}
