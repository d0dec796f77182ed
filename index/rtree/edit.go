package rtree

import "github.com/layq/layq/geom"

// Insert adds r under id. Ids need not be distinct. An empty r is ignored.
func (x *Index) Insert(r geom.Rect, id uint32) {
	if r.Empty() {
		return
	}
	if len(x.counts) == 0 {
		x.root = x.newNode()
	}
	x.size++
	x.insert(entry{r, id}, 0)
}

// insert adds e to a node at the given level, and raises the tree if the root splits.
func (x *Index) insert(e entry, level int) {
	if sibling, split := x.insertBelow(x.root, x.height-level, e); split {
		old := x.root
		x.root = x.newNode()
		x.height++
		x.put(x.root, x.entryFor(old))
		x.put(x.root, x.entryFor(sibling))
	}
}

// insertBelow adds e to a node depth levels under n, and returns n's new sibling if n splits.
func (x *Index) insertBelow(n uint32, depth int, e entry) (sibling uint32, split bool) {
	if depth > 0 {
		rects, children := x.node(n)
		i := leastEnlarged(rects, e.rect)
		rects[i] = rects[i].Union(e.rect)
		child := children[i]
		if sibling, split = x.insertBelow(child, depth-1, e); !split {
			return 0, false
		}
		rects, _ = x.node(n)
		rects[i], e = x.entryFor(child).rect, x.entryFor(sibling)
	}
	if int(x.counts[n]) == x.maxEntries {
		return x.split(n, e), true
	}
	x.put(n, e)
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
func (x *Index) Delete(r geom.Rect, id uint32) bool {
	var orphans []orphan
	if x.size == 0 || !x.remove(x.root, x.height, entry{r, id}, &orphans) {
		return false
	}
	x.size--
	for _, o := range orphans {
		x.insert(o.entry, o.level)
	}
	if _, children := x.node(x.root); x.height > 0 && len(children) == 1 {
		x.freeNode(x.root)
		x.root = children[0]
		x.height--
	}
	return true
}

// remove takes e out of the subtree at n, and condenses the path to it.
func (x *Index) remove(n uint32, level int, e entry, orphans *[]orphan) bool {
	rects, refs := x.node(n)
	for i, r := range rects {
		switch {
		case level == 0 && e == entry{r, refs[i]}:
			x.drop(n, i)
		case level == 0 || !r.Contains(e.rect) || !x.remove(refs[i], level-1, e, orphans):
			continue
		case int(x.counts[refs[i]]) < x.minEntries:
			x.dissolve(refs[i], level-1, orphans)
			x.drop(n, i)
		default:
			rects[i] = x.entryFor(refs[i]).rect
		}
		return true
	}
	return false
}

func (x *Index) dissolve(n uint32, level int, orphans *[]orphan) {
	rects, refs := x.node(n)
	for i, r := range rects {
		*orphans = append(*orphans, orphan{entry{r, refs[i]}, level})
	}
	x.freeNode(n)
}
