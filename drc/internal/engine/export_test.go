package engine

func IsStored(n *Node) bool { return n.stored != nil }
