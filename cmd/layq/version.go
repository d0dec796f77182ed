package main

import (
	"fmt"
	"runtime/debug"

	"github.com/layq/layq/index/dynbucket"
)

// release returns the module's version, and the commit if the build was made in a checkout.
// The version of a commit with no tag ends in that commit.
func release() (version, commit string) {
	info, ok := debug.ReadBuildInfo()
	if !ok {
		return "(devel)", ""
	}
	for _, setting := range info.Settings {
		if setting.Key == "vcs.revision" {
			commit = setting.Value
		}
	}
	return info.Main.Version, commit
}

func fullVersion() string {
	version, commit := release()
	if commit == "" {
		return fmt.Sprintf("%s (%s kernel)", version, dynbucket.Kernel())
	}
	return fmt.Sprintf("%s (commit %.12s, %s kernel)", version, commit, dynbucket.Kernel())
}
