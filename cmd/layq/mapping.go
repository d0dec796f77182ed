package main

import (
	"cmp"

	"github.com/layq/layq/internal/saved"
)

// mapping lets a short query map a saved index. Any goroutine that it starts to read the layout must enter the call's guard.
func mapping(run func(*call) error) func(*call) error {
	return func(c *call) (err error) {
		if batch := c.String("batch"); batch == "-" || batch != "" && !isFile(batch) {
			return run(c) // it may last for days, and each answer is used as it comes
		}
		c.guard = new(saved.Guard)
		c.ctx = saved.WithGuard(c.ctx, c.guard)
		defer c.guard.Enter(&err)()
		err = run(c)
		return cmp.Or(c.guard.Err(), err)
	}
}
