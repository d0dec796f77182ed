//go:build !linux

package model

func hugePages(memory []byte) []byte { return memory }
