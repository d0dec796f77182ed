package main

import (
	"context"
	"errors"
	"fmt"
	"net"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/urfave/cli/v2"
	"golang.org/x/sync/errgroup"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/drc/report"
	"github.com/layq/layq/internal/text"
	"github.com/layq/layq/layout"
	"github.com/layq/layq/render"
	"github.com/layq/layq/render/viewer"
)

func init() {
	register(command{
		name: "view", args: "FILE", summary: "pan and zoom over a layout and its violations, in a browser",
		details: "It prints an address and serves until Ctrl-C. The address holds a random token:\n" +
			"whoever has it, and can reach the port, can see the layout. Of a file with\n" +
			"several top cells, the page lists them all, and --deck checks each.",
		examples: []string{
			"layq view chip.gds",
			"layq view chip.gds --deck sky130 --watch",
			"layq view chip.lqx --markers drc.lyrdb --lyp sky130.lyp --port 8130",
		},
		flags: withCacheFlags(
			markersFlag(),
			&cli.StringFlag{
				Name: "deck", Usage: "check first, by a deck or script in `FILE` or one that layq decks lists, and show the violations",
				TakesFile: true,
			},
			variableFlag(), stackFlag(),
			&cli.IntFlag{Name: "port", Usage: "listen on port `N`", DefaultText: "a free one"},
			&cli.StringFlag{Name: "host", Usage: "listen on `ADDRESS`", Value: "127.0.0.1"},
			layerFlag(), excludeLayerFlag(), topFlag(), lypFlag(), threadsFlag(),
		),
		run: runView,
	})
}

func runView(c *call) error {
	if err := c.wantArgs(1); err != nil {
		return err
	}
	if c.IsSet("deck") && c.IsSet("markers") {
		return errors.New("give --deck or --markers, not both")
	}
	if c.IsSet("rd") && !c.IsSet("deck") {
		return errors.New("--rd needs --deck SCRIPT")
	}
	if (c.IsSet("cache") || c.IsSet("cache-size")) && !c.IsSet("deck") {
		return errors.New("a cache keeps the results of a check, so it needs --deck")
	}
	listener, err := c.listen() // first, so that a port in use is found before a long load
	if err != nil {
		return err
	}
	defer listener.Close()
	if c.Bool("watch") {
		return c.watchView(listener)
	}
	options, err := c.viewOptions()
	if err != nil {
		return err
	}
	server := viewer.New(options)
	if err := announce(server, listener); err != nil {
		return err
	}
	return server.Serve(c.ctx, listener)
}

func announce(server *viewer.Server, listener net.Listener) error {
	_, err := fmt.Println(server.Address(listener))
	if err == nil {
		notef("open that address in a browser; Ctrl-C stops the viewer")
	}
	return err
}

// watchView serves the layout as it was last saved. From the start of a save until it has been read and checked, the page says so.
func (c *call) watchView(listener net.Listener) error {
	var server *viewer.Server
	var shown viewer.Options
	serving, ctx := errgroup.WithContext(c.ctx)
	c.ctx = ctx
	work := "Reading the last save…"
	if c.IsSet("deck") {
		work = "Checking the last save…"
	}
	err := c.watch(func(c *call) error {
		if server != nil {
			server.Pending(work)
		}
		options, err := c.viewOptions()
		switch {
		case c.ctx.Err() != nil:
		case server == nil && err != nil:
			return fatalError{err}
		case server == nil:
			server, shown = viewer.New(options), options
			serving.Go(func() error { return server.Serve(ctx, listener) })
			return announce(server, listener)
		case err != nil:
			server.Fail(err)
		default:
			server.Update(options)
			err, shown = shown.Top.Layout().Close(), options
		}
		return err
	}, func() {
		if server != nil {
			server.Pending("A save is being written…")
		}
	})
	if errors.Is(err, context.Canceled) {
		return serving.Wait()
	}
	return err
}

// viewOptions reads the layout, and gets its violations from --deck or --markers.
func (c *call) viewOptions() (viewer.Options, error) {
	c.eachTop = true
	open := c.openMarked
	if c.IsSet("deck") {
		open = c.openChecked
	}
	s, outcome, err := open(c.args[0])
	if err != nil {
		return viewer.Options{}, err
	}
	stack, err := c.stack(s)
	if s.lacksLayersOf(stack) {
		notef("a click lights up no net, because some layers of the stack were left unread")
		stack = nil
	}
	return viewer.Options{
		File: filepath.Base(s.path), Top: s.top, Styles: s.restyled(render.LayoutStyles(s.top), outcome),
		Outcome: outcome, Verdict: c.viewVerdict(outcome), Stack: stack,
	}, err
}

// lacksLayersOf reports whether the file has layers of a stack that were not read. Without them, a net would look broken.
func (s *source) lacksLayersOf(stack []layout.Level) bool {
	unread := slices.DeleteFunc(s.fileLayers(), func(layer layout.Layer) bool { return slices.Contains(s.layout.Layers(), layer) })
	return slices.ContainsFunc(stack, func(level layout.Level) bool {
		return slices.ContainsFunc(slices.Concat(level.Layers, level.Plates), func(layer layout.Layer) bool {
			return slices.Contains(unread, layer)
		})
	})
}

func (c *call) listen() (net.Listener, error) {
	host, port := c.String("host"), c.Int("port")
	if port < 0 || port > 65535 {
		return nil, fmt.Errorf("--port must be from 0 to 65535, not %d", port)
	}
	if host == "" { // which would mean every address
		return nil, errors.New("--host is empty; leave it out to listen on 127.0.0.1")
	}
	listener, err := net.Listen("tcp", net.JoinHostPort(host, strconv.Itoa(port)))
	if err != nil {
		return nil, fmt.Errorf("%w; without --port and --host, a free port on this machine is used", err)
	}
	if !listener.Addr().(*net.TCPAddr).IP.IsLoopback() {
		notef("warning: other machines can reach the viewer, and what it sends is not encrypted")
	}
	return listener, nil
}

// openChecked is [call.open] with the outcome of --deck.
func (c *call) openChecked(path string) (*source, *drc.Outcome, error) {
	decks, err := c.candidateDecks()
	if err != nil {
		return nil, nil, err
	}
	if err := c.openCache(); err != nil {
		return nil, nil, err
	}
	defer closeCache(c.cache)
	s, err := c.openForCheck(path, decks, nil) // the rules need their layers, whatever --layer shows
	if err != nil {
		return nil, nil, err
	}
	outcome, err := c.runDeck(s, decks, drc.Options{})
	if err != nil {
		return nil, nil, err
	}
	c.gatherWarnings(outcome, s)
	return s, outcome, nil
}

// viewVerdict returns the verdict and the warnings. For a report database it gives only the number
// of markers: that format does not say what was left unchecked, so an empty one does not mean clean.
func (c *call) viewVerdict(o *drc.Outcome) (lines []string) {
	switch {
	case o == nil:
		return nil
	case o.Deck == "":
		lines = []string{fmt.Sprintf("%s holds %s.", filepath.Base(c.String("markers")), text.Count(o.Violations(), "marker"))}
	default:
		lines = append(report.Verdict(o), reuseLines(c.cache)...)
	}
	for _, warning := range o.Warnings {
		lines = append(lines, "Warning: "+text.Terminal(warning))
	}
	return lines
}
