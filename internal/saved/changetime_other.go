//go:build !unix

package saved

func changeTime(string) int64 { return 0 }
