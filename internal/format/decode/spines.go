package decode

import "context"

type spinesKey struct{}

// WithoutSpines tells the readers to keep properties, but of each path only its
// outline. That is for a caller that shows properties and never copies the layout.
func WithoutSpines(ctx context.Context) context.Context {
	return context.WithValue(ctx, spinesKey{}, true)
}

// SkipsSpines reports whether ctx came from [WithoutSpines].
func SkipsSpines(ctx context.Context) bool { return ctx.Value(spinesKey{}) != nil }
