package main

import (
	"cmp"
	"iter"
	"os"
)

// blockSize is how much output is gathered for one write.
const blockSize = 64 << 10

// printRows prints a header, and then the row that spell begins for each
// result. It returns how many there were.
func printRows[T any](c *call, s *source, columns string, results iter.Seq2[T, error], spell func(*rowWriter, *T)) (rows int, err error) {
	w := newRowWriter(s, c.String("format"))
	flush := func() error {
		_, err := os.Stdout.Write(w.buffer)
		w.buffer = w.buffer[:0]
		return cmp.Or(err, c.ctx.Err())
	}
	w.header(columns)
	for result, err := range results {
		if err != nil {
			return rows, cmp.Or(flush(), s.blame(err))
		}
		spell(w, &result)
		w.end()
		rows++
		if len(w.buffer) >= blockSize {
			if err := flush(); err != nil {
				return rows, err
			}
		}
	}
	return rows, flush()
}
