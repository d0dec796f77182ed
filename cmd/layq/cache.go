package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"strconv"

	"github.com/urfave/cli/v2"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/internal/text"
)

// withCacheFlags adds to a command's own flags those of [call.openCache] and [call.watch].
func withCacheFlags(own ...cli.Flag) []cli.Flag {
	return append(own,
		&cli.StringFlag{Name: "cache", Usage: "keep results in the folder `DIR`, and compute again only what has changed", TakesFile: true},
		&cli.StringFlag{
			Name: "cache-size", Usage: "let the cache grow to `GB` gigabytes", DefaultText: strconv.Itoa(drc.DefaultCacheLimit >> 30),
		},
		switchFlag("watch", "go on until Ctrl-C, and begin again whenever the layout or the deck is saved"))
}

// openCache sets c.cache if --cache, or --watch, has named a folder. Call [closeCache] after the check.
func (c *call) openCache() (err error) {
	switch folder := cmp.Or(c.String("cache"), c.cacheFolder); {
	case c.IsSet("cache") && c.String("cache") == "":
		err = errors.New("--cache is empty; name a folder")
	case c.Bool("plain") && c.IsSet("cache"):
		err = errors.New("--plain reuses nothing; leave out --cache")
	case folder != "" && !c.Bool("plain"):
		c.cache, err = openCache(folder, "--cache-size", c.String("cache-size"))
	case c.IsSet("cache-size"):
		err = errors.New("--cache-size needs --cache DIR")
	}
	return err
}

// reuseOfEnvironment reads LAYQ_PLAIN, and unless that is on, opens the cache that LAYQ_CACHE may name.
func reuseOfEnvironment() (cache *drc.Cache, plain bool, err error) {
	plain, err = strconv.ParseBool(cmp.Or(os.Getenv("LAYQ_PLAIN"), "0"))
	if err != nil {
		return nil, false, fmt.Errorf("LAYQ_PLAIN is 1 or 0, not %q", os.Getenv("LAYQ_PLAIN"))
	}
	if folder := os.Getenv("LAYQ_CACHE"); folder != "" && !plain {
		cache, err = openCache(folder, "LAYQ_CACHE_SIZE", os.Getenv("LAYQ_CACHE_SIZE"))
	}
	return cache, plain, err
}

// openCache opens a folder with the size in gigabytes that a setting gives, which may be empty.
func openCache(folder, setting, size string) (*drc.Cache, error) {
	limit := int64(drc.DefaultCacheLimit)
	if size != "" {
		var err error
		limit, err = bytesOf(setting, size)
		if err != nil {
			return nil, err
		}
	}
	return drc.OpenCache(folder, limit)
}

// closeCache saves a cache, which may be nil. A failure changes no verdict, so it is in no report.
func closeCache(cache *drc.Cache) {
	if cache == nil {
		return
	}
	if err := cache.Close(); err != nil {
		notef("not all results were kept in the cache: %v", err)
	}
}

// reuseLines returns the verdict's sentence on a cache, which may be nil.
func reuseLines(cache *drc.Cache) []string {
	if cache == nil {
		return nil
	}
	reused, total := cache.Reuse()
	return []string{fmt.Sprintf("Reused %d%% from the cache: %s of %s.", 100*reused/max(total, 1), text.Number(reused),
		text.Count(total, "result"))}
}
