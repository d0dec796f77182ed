//go:build !linux

package script

import "os"

type eagerPipe struct{ *os.File }
