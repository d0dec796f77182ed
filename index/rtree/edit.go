package rtree

import "github.com/layq/layq/geom"

// Insert adds r under id. Ids need not be distinct. An empty r is ignored.
func (ix *Index) Insert(r geom.Rect, id uint32) {
	if r.Empty() {
		return
	}
	if len(ix.counts) == 0 {
		ix.settle()
		ix.root = ix.newNode()
	}
	ix.size++
	ix.insert(entry{r, id}, 0)
}

// insert adds e to a node at the given level, and raises the tree if the root splits.
func (ix *Index) insert(e entry, level int) {
	if sibling, split := ix.insertBelow(ix.root, ix.height-level, e); split {
		old := ix.root
		ix.root = ix.newNode()
		ix.height++
		ix.put(ix.root, ix.entryFor(old))
		ix.put(ix.root, ix.entryFor(sibling))
	}
}

// insertBelow adds e to a node depth levels under n, and returns n's new sibling if n splits.
func (ix *Index) insertBelow(n uint32, depth int, e entry) (sibling uint32, split bool) {
	if depth > 0 {
		rects, children := ix.node(n)
		i := leastEnlarged(rects, e.rect)
		rects[i] = rects[i].Union(e.rect)
		child := children[i]
		sibling, split = ix.insertBelow(child, depth-1, e)
		if !split {
			return 0, false
		}
		rects, _ = ix.node(n)
		rects[i], e = ix.entryFor(child).rect, ix.entryFor(sibling)
	}
	if int(ix.counts[n]) == ix.maxEntries {
		return ix.split(n, e), true
	}
	ix.put(n, e)
	return 0, false
}

// leastEnlarged picks the rectangle that grows least by taking in r, and of those the smallest.
func leastEnlarged(rects []geom.Rect, r geom.Rect) int {
	best, least := 0, enlargement(rects[0], r)
	for i := 1; i < len(rects); i++ {
		if growth := enlargement(rects[i], r); growth < least || growth == least && area(rects[i]) < area(rects[best]) {
			best, least = i, growth
		}
	}
	return best
}

// area counts grid points, so that it also ranks rectangles of no width.
// It only guides choices, so rounding does no harm.
func area(r geom.Rect) float64 { return float64(r.Width()+1) * float64(r.Height()+1) }

func enlargement(r, by geom.Rect) float64 { return area(r.Union(by)) - area(r) }

// An orphan is an entry of a dissolved node.
type orphan struct {
	entry
	level int
}

// Delete removes one entry equal to (r, id), and reports whether there was one.
func (ix *Index) Delete(r geom.Rect, id uint32) bool {
	var orphans []orphan
	if ix.size == 0 || !ix.remove(ix.root, ix.height, entry{r, id}, &orphans) {
		return false
	}
	ix.size--
	for _, o := range orphans {
		ix.insert(o.entry, o.level)
	}
	if _, children := ix.node(ix.root); ix.height > 0 && len(children) == 1 {
		ix.freeNode(ix.root)
		ix.root = children[0]
		ix.height--
	}
	return true
}

// remove takes e out of the subtree at n, and condenses the path to it.
func (ix *Index) remove(n uint32, level int, e entry, orphans *[]orphan) bool {
	rects, refs := ix.node(n)
	for i, r := range rects {
		switch {
		case level == 0 && e == entry{r, refs[i]}:
			ix.drop(n, i)
		case level == 0 || !r.Contains(e.rect) || !ix.remove(refs[i], level-1, e, orphans):
			continue
		case int(ix.counts[refs[i]]) < ix.minEntries:
			ix.dissolve(refs[i], level-1, orphans)
			ix.drop(n, i)
		default:
			rects[i] = ix.entryFor(refs[i]).rect
		}
		return true
	}
	return false
}

func (ix *Index) dissolve(n uint32, level int, orphans *[]orphan) {
	rects, refs := ix.node(n)
	for i, r := range rects {
		*orphans = append(*orphans, orphan{entry{r, refs[i]}, level})
	}
	ix.freeNode(n)
}
