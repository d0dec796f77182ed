package viewer

import (
	"context"
	"fmt"
	"maps"
	"math"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"
)

// A tab is a page in Chromium. Whatever fails in it ends the test.
type tab struct {
	t       *testing.T
	ctx     context.Context
	offline atomic.Bool
}

// serve runs s on loopback until the test ends, and returns its address.
func serve(t *testing.T, s *Server) string {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	ended := make(chan error)
	ctx, stop := context.WithCancel(context.WithoutCancel(t.Context())) // the page asks until its tab is closed
	go func() { ended <- s.Serve(ctx, listener) }()
	t.Cleanup(func() {
		stop()
		if err := <-ended; err != nil {
			t.Error(err)
		}
	})
	return s.Address(listener)
}

// A link passes requests on to a server, but holds back the answers of one route while it is told to.
type link struct {
	*httptest.Server
	address string
	held    sync.RWMutex
}

func linkTo(t *testing.T, s *Server, route string) *link {
	t.Helper()
	l := &link{}
	l.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		got := answer(s, r)
		if r.Method+" "+path.Base(r.URL.Path) == route {
			l.held.RLock()
			defer l.held.RUnlock()
		}
		maps.Copy(w.Header(), got.Header())
		w.WriteHeader(got.Code)
		_, _ = got.Body.WriteTo(w) // an error only says that the browser has gone
	}))
	t.Cleanup(l.Close)
	l.address = s.Address(l.Listener)
	return l
}

// during holds the answers back while steps are taken.
func (l *link) during(steps func()) {
	l.held.Lock()
	defer l.held.Unlock()
	steps()
}

// browse opens an address in a browser that can reach nothing but loopback.
// Anything on the console fails the test, as a blocked request or script would be.
func browse(t *testing.T, address string) *tab {
	t.Helper()
	var path string
	for _, name := range []string{"google-chrome", "chromium-browser", "chromium"} {
		if found, err := exec.LookPath(name); err == nil {
			path = found
		}
	}
	if path == "" && os.Getenv("LAYQ_NEED_BROWSER") != "" {
		t.Fatal("chromium is not on the PATH")
	} else if path == "" {
		t.Skip("skipping a browser test: chromium is not on the PATH")
	}
	ctx, stop := chromedp.NewExecAllocator(context.WithoutCancel(t.Context()), append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(path), chromedp.StartTimeout(time.Minute), chromedp.Flag("no-proxy-server", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"))...)
	t.Cleanup(stop)
	ctx, closeTab := chromedp.NewContext(ctx)
	page := &tab{t: t, ctx: ctx}
	console, quiet := chromedp.Console(ctx), make(chan bool)
	go func() {
		defer close(quiet)
		for message, err := range console {
			if err == nil && !page.expects(message.Text) {
				t.Errorf("console: %s", message.Text)
			}
		}
	}()
	t.Cleanup(func() {
		closeTab()
		<-quiet
	})
	page.do(chromedp.EmulateViewport(1280, 760), chromedp.Navigate(address))
	return page
}

// expects reports whether a message on the console tells only of an update, or of a server that was stopped on purpose.
func (p *tab) expects(message string) bool {
	return strings.Contains(message, "status of 409") || p.offline.Load() && strings.Contains(message, "net::ERR_")
}

func (p *tab) do(steps ...chromedp.Action[chromedp.Void]) {
	p.t.Helper()
	ctx, cancel := context.WithTimeout(p.ctx, time.Minute)
	defer cancel()
	if err := chromedp.Do(ctx, steps...); err != nil {
		p.t.Fatal(err)
	}
}

func evaluate[T any](p *tab, format string, args ...any) T {
	p.t.Helper()
	result, err := chromedp.Run(p.ctx, chromedp.Evaluate[T](fmt.Sprintf(format, args...)))
	if err != nil {
		p.t.Fatal(err)
	}
	return result
}

// until waits for an expression to be true.
func (p *tab) until(format string, args ...any) {
	p.t.Helper()
	expression := fmt.Sprintf(format, args...)
	if _, err := chromedp.Run(p.ctx, chromedp.Poll[bool](expression, chromedp.WithPollingTimeout(30*time.Second))); err != nil {
		p.t.Fatalf("waiting for %s: %v\nat %s, the page reads:\n%s", expression, err, evaluate[string](p, "location.hash"),
			evaluate[string](p, "document.body.innerText"))
	}
}

// shows waits for the first element that fits a selector to be visible and hold all the texts.
func (p *tab) shows(selector string, texts ...string) {
	p.t.Helper()
	for _, text := range texts {
		p.until(`(e => e?.checkVisibility() && e.textContent.includes(%q))(document.querySelector(%q))`, text, selector)
	}
}

// settle waits for the view to rest with all its tiles. With LAYQ_SCREENSHOTS set to a folder, it saves the screen there.
func (p *tab) settle(step string) {
	p.t.Helper()
	p.until(`document.querySelector("main").ariaBusy === "false" && document.getElementById("trouble").hidden`)
	if folder := os.Getenv("LAYQ_SCREENSHOTS"); folder != "" {
		png, err := chromedp.Run(p.ctx, chromedp.CaptureScreenshot())
		if err == nil {
			err = os.WriteFile(filepath.Join(folder, step+".png"), png, 0o644)
		}
		if err != nil {
			p.t.Fatal(err)
		}
	}
}

// field returns a number from the address.
func (p *tab) field(name string) float64 {
	p.t.Helper()
	return evaluate[float64](p, `Number(new URLSearchParams(location.hash.slice(1)).get(%q))`, name)
}

// screen returns where a point, in micrometres, is in the window, going by the address alone.
func (p *tab) screen(x, y float64) (float64, float64) {
	p.t.Helper()
	canvas := evaluate[struct{ X, Y, Width, Height float64 }](p,
		`(r => ({X: r.x, Y: r.y, Width: r.width, Height: r.height}))(chip.getBoundingClientRect())`)
	scale := canvas.Width / p.field("width")
	return canvas.X + canvas.Width/2 + (x-p.field("x"))*scale, canvas.Y + canvas.Height/2 - (y-p.field("y"))*scale
}

// colour returns the red, green and blue that the canvas shows at a point, in micrometres.
func (p *tab) colour(x, y float64) [3]int {
	p.t.Helper()
	x, y = p.screen(x, y)
	return evaluate[[3]int](p, `{
		const { x, y } = chip.getBoundingClientRect(), pixel = new OffscreenCanvas(1, 1).getContext("2d");
		pixel.drawImage(chip, x - %.0f, y - %.0f);
		[...pixel.getImageData(0, 0, 1, 1).data].slice(0, 3);
	}`, x, y)
}

// turns waits for the canvas to show a colour that fits at a point, in micrometres.
func (p *tab) turns(what string, x, y float64, fits func(rgb [3]int) bool) {
	p.t.Helper()
	for deadline := time.Now().Add(30 * time.Second); !fits(p.colour(x, y)); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			p.t.Fatalf("%s: the colour stays %v", what, p.colour(x, y))
		}
	}
}

// look goes to a view, in micrometres. More is added to the address as it is.
func (p *tab) look(x, y, width float64, more string) {
	p.t.Helper()
	p.until(`location.hash !== ""`)
	evaluate[string](p, `location.hash = "#x=%g&y=%g&width=%g%s&asked"`, x, y, width, more)
	p.until(`location.hash.startsWith("#x=%g&y=%g&") && !location.hash.includes("asked")`, math.Round(x*1000)/1000, y)
}

// click presses the innermost element that fits a selector and holds a text.
func (p *tab) click(selector, text string) {
	p.t.Helper()
	find := fmt.Sprintf(`[...document.querySelectorAll(%q)].findLast(e => e.textContent.includes(%q))`, selector, text)
	p.until(`!!%s && found.ariaBusy !== "true"`, find) // results that are about to be replaced would lose the click
	at := evaluate[[2]float64](p, `(e => (e.scrollIntoView({block: "nearest"}),
		(r => [r.x + r.width / 2, r.y + r.height / 2])(e.getBoundingClientRect())))(%s)`, find)
	p.do(chromedp.MouseClickXY(at[0], at[1]))
}

// download returns the file that the browser saves under a name, after a cause.
func (p *tab) download(name string, cause func()) []byte {
	p.t.Helper()
	folder := p.t.TempDir()
	if _, err := chromedp.CallBrowser(p.ctx, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{Behavior: "allow",
		DownloadPath: folder}); err != nil {
		p.t.Fatal(err)
	}
	cause()
	for deadline := time.Now().Add(30 * time.Second); ; time.Sleep(20 * time.Millisecond) {
		if file, err := os.ReadFile(filepath.Join(folder, name)); len(file) > 0 {
			return file
		} else if time.Now().After(deadline) {
			p.t.Fatalf("nothing was saved: %v", err)
		}
	}
}

// reloads waits for the page to load itself again, after a cause.
func (p *tab) reloads(cause func()) {
	p.t.Helper()
	evaluate[bool](p, "window.earlier = true")
	cause()
	for deadline := time.Now().Add(30 * time.Second); time.Now().Before(deadline); time.Sleep(20 * time.Millisecond) {
		// It fails during the load.
		if anew, _ := chromedp.Run(p.ctx, chromedp.Evaluate[bool](`!window.earlier && document.readyState === "complete"`)); anew {
			return
		}
	}
	p.t.Fatal("the page did not load itself again")
}
