// Package stroke moves edges sideways and joins them, for the sides of paths
// and for sizing alike.
package stroke

import "math"

// A Vector is a move that is not yet rounded. Its products are converted
// explicitly, so that no compiler fuses them and rounds in its own way.
type Vector struct{ X, Y float64 }

// Plus returns v + w.
func (v Vector) Plus(w Vector) Vector { return Vector{v.X + w.X, v.Y + w.Y} }

// Times returns v scaled by f.
func (v Vector) Times(f float64) Vector { return Vector{float64(v.X * f), float64(v.Y * f)} }

// Right returns v turned clockwise by a right angle.
func (v Vector) Right() Vector { return Vector{v.Y, -v.X} }

func (v Vector) cross(w Vector) float64 { return float64(v.X*w.Y) - float64(v.Y*w.X) }

// Heading returns the unit vector along dx, dy.
func Heading(dx, dy int64) Vector {
	length := math.Hypot(float64(dx), float64(dy))
	return Vector{float64(dx) / length, float64(dy) / length}
}

// Step returns a move of the given length along the unit vector v. Along an
// axis or a diagonal it is rounded, so that a moved edge keeps its direction.
func (v Vector) Step(length float64) Vector { return v.keeping(v.Times(length)) }

// StepEllipse is like Step for a length of x along one axis and y along the other, which
// have one sign. It leads to the point of that ellipse which lies furthest along v.
func (v Vector) StepEllipse(x, y float64) Vector {
	if x == y {
		return v.Step(x)
	}
	furthest := math.Copysign(math.Hypot(v.X*x, v.Y*y), x+y)
	if furthest == 0 {
		return Vector{}
	}
	return v.keeping(Vector{v.X * x * x / furthest, v.Y * y * y / furthest})
}

func (v Vector) keeping(move Vector) Vector {
	if v.X == 0 || v.Y == 0 || math.Abs(v.X) == math.Abs(v.Y) {
		return Vector{math.Round(move.X), math.Round(move.Y)}
	}
	return move
}

// A Joint is where two edges meet once both are moved sideways. Its vectors
// lead from the vertex that the edges shared.
type Joint struct {
	BesideIn, BesideOut Vector // the moved end of the first edge, and the moved start of the second
	// End and Start are where the first ends and the second starts: together at
	// the mitre, or apart where a sharp turn cuts it short.
	End, Start Vector
	// ShortIn and ShortOut are what each edge loses to the mitre beyond its
	// sideways distance, if that is anything.
	ShortIn, ShortOut float64
}

// Join moves two edges, heading along the unit vectors in and out, by distance to their right.
// A turn of over 90 degrees is cut short.
func Join(in, out Vector, distance float64) Joint {
	return JoinMoved(in, out, in.Right().Step(distance), out.Right().Step(distance), 1)
}

// JoinMoved is like Join for edges that each move by a vector. Each runs on to the mitre by at most limit times its move.
func JoinMoved(in, out, besideIn, besideOut Vector, limit float64) Joint {
	const slack = 1e-5
	j := Joint{BesideIn: besideIn, BesideOut: besideOut}
	reachIn, reachOut := math.Hypot(j.BesideIn.X, j.BesideIn.Y), math.Hypot(j.BesideOut.X, j.BesideOut.Y)

	// The lines cross runIn past the end of the first, and runOut before the start of the second.
	runIn, runOut := math.Inf(1), math.Inf(1)
	if turn := in.cross(out); math.Abs(turn) > 1e-12 {
		gap := j.BesideOut.Plus(j.BesideIn.Times(-1))
		runIn, runOut = gap.cross(out)/turn, in.cross(gap)/turn
	} else if in.X*out.X+in.Y*out.Y > 0 {
		runIn, runOut = 0, 0
	}
	if (runIn < -slack) != (runOut < -slack) { // a slight turn between sides that were rounded differently
		j.End, j.Start = j.BesideIn, j.BesideOut
		return j
	}
	j.ShortIn, j.ShortOut = -runIn-reachIn-slack, -runOut-reachOut-slack
	reachIn, reachOut = reachIn*limit, reachOut*limit
	if runIn < reachIn+slack && runOut < reachOut+slack {
		j.End = j.BesideIn.Plus(in.Times(runIn))
		j.Start = j.End
		return j
	}
	j.End = j.BesideIn.Plus(in.Times(min(runIn, reachIn)))
	j.Start = j.BesideOut.Plus(out.Times(-min(runOut, reachOut)))
	return j
}
