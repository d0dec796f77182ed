package main

import "github.com/layq/layq/internal/glob"

func matchGlob(pattern, text string) bool { return glob.Match(pattern, text) }
