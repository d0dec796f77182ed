package main

import (
	"strings"

	"github.com/urfave/cli/v2"
)

// A flagInfo describes a flag for the manual and for the shells.
type flagInfo struct {
	names       []string // with their dashes
	placeholder string   // of its value; empty for a switch
	usage       string
	byDefault   string // in words, or empty
	choices     []string
	takesFile   bool
}

func (c *command) flagInfos() (infos []flagInfo) {
	for _, f := range c.flags {
		documented := f.(cli.DocGenerationFlag)
		info := flagInfo{usage: strings.ReplaceAll(documented.GetUsage(), "`", "")}
		for _, name := range f.Names() {
			info.names = append(info.names, dashed(name))
		}
		if documented.TakesValue() {
			info.placeholder = "VALUE"
			if parts := strings.Split(documented.GetUsage(), "`"); len(parts) > 2 {
				info.placeholder = parts[1]
			}
			info.byDefault = strings.Trim(documented.GetDefaultText(), `"`)
		}
		switch f := f.(type) {
		case *choice:
			info.choices = f.choices
		case *cli.StringFlag:
			info.takesFile = f.TakesFile
		case *cli.StringSliceFlag:
			info.takesFile = f.TakesFile
		}
		infos = append(infos, info)
	}
	return infos
}
