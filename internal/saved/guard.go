package saved

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"sync"
)

// A Guard lets saved indexes be mapped, which spares a short query the copying that would be most of its time.
//
// Once another program has cut a mapped file, to touch it is a fault that kills the process. So every goroutine that
// reads the layout must first call [Guard.Enter], and no answer holds until [Guard.Err] is nil. Work that
// spreads over goroutines that it does not know, or lasts long, should do without. A nil Guard does nothing.
type Guard struct {
	mu    sync.Mutex
	files []*mapped
}

type guardKey struct{}

// WithGuard returns a context under which [Open] maps files.
func WithGuard(ctx context.Context, g *Guard) context.Context {
	return context.WithValue(ctx, guardKey{}, g)
}

// Enter makes a fault on this goroutine an error. Use it as: defer g.Enter(&err)()
func (g *Guard) Enter(err *error) (leave func()) {
	if g == nil {
		return func() {}
	}
	before := debug.SetPanicOnFault(true)
	return func() {
		debug.SetPanicOnFault(before)
		cause := recover()
		if cause == nil {
			return
		}
		// A file that was written over may have caused any panic.
		*err = g.Err()
		if _, isFault := cause.(interface{ Addr() uintptr }); *err == nil && isFault {
			*err = fmt.Errorf("cannot read the saved index: %v; is its disk still there?", cause)
		}
		if *err == nil {
			panic(cause)
		}
	}
}

// Err reports a mapped file that has been written since it was opened.
func (g *Guard) Err() error {
	g.mu.Lock()
	defer g.mu.Unlock()
	for _, m := range g.files {
		if m.changed() {
			return fmt.Errorf("%s: %w", m.file.Name(), errChanged)
		}
	}
	return nil
}

// contentOf maps a file if the context has a guard and the system can, as it cannot on some network file systems.
func contentOf(ctx context.Context, file *os.File, info os.FileInfo) content {
	disk := &onDisk{file: file, opened: info}
	g, _ := ctx.Value(guardKey{}).(*Guard)
	if g == nil || int64(int(info.Size())) != info.Size() {
		return disk
	}
	data, unmap, err := mapFile(file, int(info.Size()))
	if err != nil {
		return disk
	}
	m := &mapped{disk, data, sync.OnceValue(unmap)}
	g.mu.Lock()
	defer g.mu.Unlock()
	g.files = append(g.files, m)
	return m
}

type mapped struct {
	*onDisk
	data  inMemory
	unmap func() error
}

func (m *mapped) bytes(offset, size uint64) ([]byte, error) { return m.data.bytes(offset, size) }
func (m *mapped) Close() error                              { return errors.Join(m.unmap(), m.onDisk.Close()) }
