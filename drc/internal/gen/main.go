// Command gen writes, from the table of operations, the methods of package drc
// and the reference page. Run it with go generate ./drc/...
package main

import (
	"fmt"
	"os"
)

// files returns what is generated, by its path from the folder of package drc.
func files() (map[string][]byte, error) {
	code, err := methods()
	return map[string][]byte{"operations.go": code, "../docs/operations.md": reference()}, err
}

func write() error {
	all, err := files()
	for path, content := range all {
		if err == nil {
			err = os.WriteFile(path, content, 0o644)
		}
	}
	return err
}

func main() {
	if err := write(); err != nil {
		fmt.Fprintln(os.Stderr, "gen:", err)
		os.Exit(1)
	}
}
