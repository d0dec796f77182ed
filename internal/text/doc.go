// Package text reads and writes what people type and read: decimal lengths,
// counts, globs, escaped names, suggestions for a misspelt name, and text files
// in the encodings that editors save.
package text
