package main

import (
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/layq/layq/internal/text"
)

// A progress is a bar on standard error. It shows only on a terminal, and only once the work has taken a second.
type progress struct {
	label string
	due   time.Time

	mu  sync.Mutex
	bar *progressbar.ProgressBar
}

// newProgress returns nil if there is no terminal. A nil progress shows nothing.
func newProgress(label string) *progress {
	if !term.IsTerminal(int(os.Stderr.Fd())) {
		return nil
	}
	return &progress{label: text.Terminal(label), due: time.Now().Add(time.Second)}
}

// set may be called from any goroutine. A total of 0 is unknown.
func (p *progress) set(done, total int64) {
	if p == nil || time.Now().Before(p.due) {
		return
	}
	if total <= 0 {
		total = -1
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.bar == nil {
		p.bar = progressbar.NewOptions64(total, progressbar.OptionSetWriter(os.Stderr), progressbar.OptionSetDescription(p.label),
			progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionSetPredictTime(false),
			progressbar.OptionSetElapsedTime(false), progressbar.OptionSetSpinnerChangeInterval(0), progressbar.OptionClearOnFinish())
	} else if total > 0 && total != p.bar.GetMax64() {
		p.bar.ChangeMax64(total)
	}
	_ = p.bar.Set64(done)
}

// clear takes the bar off the screen.
func (p *progress) clear() {
	if p == nil {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.bar != nil {
		_ = p.bar.Clear()
	}
}
