//go:build !linux

package model

func hugePages(size int) []byte { return make([]byte, size) }
