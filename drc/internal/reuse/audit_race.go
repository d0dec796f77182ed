//go:build race

package reuse

const usualAudit = 8
