package drc

import (
	"fmt"

	"github.com/layq/layq/drc/internal/diskcache"
)

// DefaultCacheLimit is a size for a cache, in bytes, that holds several large chips.
const DefaultCacheLimit = 4 << 30

// A Cache is a folder that keeps results by their content: the geometry, the operations
// and the program. A run with one computes only what no earlier run has, and gives the
// same markers. Any number of programs may use one folder at once.
type Cache diskcache.Folder

// OpenCache opens a folder, or makes it, for one check. The folder is to hold at most limit bytes.
func OpenCache(folder string, limit int64) (*Cache, error) {
	if limit <= 0 {
		return nil, fmt.Errorf("a cache cannot be limited to %d bytes", limit)
	}
	f, err := diskcache.Open(folder, limit)
	if err != nil {
		return nil, fmt.Errorf("cannot use %s as a cache: %w", folder, err)
	}
	return (*Cache)(f), nil
}

// Reuse returns how many results were found in the cache, of all that were needed. A result is one layer in one tile.
func (c *Cache) Reuse() (reused, total int64) { return c.folder().Reuse() }

// Close saves the new results, and drops those used longest ago until the folder is within its limit.
// An error, such as a full disk, means only that some results were not kept.
func (c *Cache) Close() error { return c.folder().Close() }

func (c *Cache) folder() *diskcache.Folder { return (*diskcache.Folder)(c) }
