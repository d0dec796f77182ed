// Gen measures the tables of docs/indexes.md and docs/index-experiments.md again, and redraws the plot.
// Run it from the root of the repository, on a quiet machine:
//
//	go run ./cmd/layq/internal/indexbench/gen LAYOUT...
package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"regexp"
	"strings"

	"github.com/layq/layq/cmd/layq/internal/indexbench"
)

const guidePath, experimentsPath, plotPath = "docs/indexes.md", "docs/index-experiments.md", "docs/indexes.svg"

func main() {
	log.SetFlags(0)
	if err := run(context.Background(), os.Args[1:]); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, layouts []string) error {
	if _, err := os.Stat(guidePath); err != nil || len(layouts) == 0 {
		return errors.Join(err, errors.New("usage, from the root of the repository: go run ./cmd/layq/internal/indexbench/gen FILE [FILE]"))
	}
	var chips []chip
	for _, path := range layouts {
		log.Print("timing ", path)
		c, err := measure(ctx, path)
		if err != nil {
			return err
		}
		chips = append(chips, c)
	}
	experiments := map[string]string{}
	err := indexbench.Papers(ctx, func(t *indexbench.Table) error {
		experiments[t.Experiment] = excerpt(t)
		return nil
	})
	if err != nil {
		return err
	}
	return errors.Join(
		update(guidePath, map[string]string{"machine": machine(), "chips": chipTable(chips), "wins": winsTable(chips)}),
		update(experimentsPath, experiments),
		os.WriteFile(plotPath, []byte(plot(chips)), 0o644),
	)
}

func update(path string, sections map[string]string) error {
	page, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	filled, err := fill(string(page), sections)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return os.WriteFile(path, []byte(filled), 0o644)
}

// fill puts each section between the page's <!-- NAME --> and the <!-- end --> that follows it.
func fill(page string, sections map[string]string) (string, error) {
	for name, text := range sections {
		start := "<!-- " + name + " -->"
		before, rest, _ := strings.Cut(page, start)
		_, after, found := strings.Cut(rest, "<!-- end -->")
		if !found {
			return "", fmt.Errorf("no place is marked %s", start)
		}
		page = before + start + "\n\n" + text + "\n<!-- end -->" + after
	}
	return page, nil
}

// processor returns the name that Linux gives it.
func processor() string {
	info, _ := os.ReadFile("/proc/cpuinfo")
	if name := regexp.MustCompile(`model name\s*: (.+)`).FindSubmatch(info); name != nil {
		return string(name[1])
	}
	return "an unnamed processor"
}
