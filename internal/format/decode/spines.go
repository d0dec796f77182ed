package decode

import "context"

type spinesKey struct{}

// WithSpines asks the readers to keep each path as it was drawn. Queries need
// only outlines, so this is no part of the readers' public options.
func WithSpines(ctx context.Context) context.Context {
	return context.WithValue(ctx, spinesKey{}, true)
}

// WantsSpines reports whether ctx came from [WithSpines].
func WantsSpines(ctx context.Context) bool { return ctx.Value(spinesKey{}) != nil }
