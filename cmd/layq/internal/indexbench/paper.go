package indexbench

import (
	"context"
	"math/rand/v2"
	"time"
)

// Papers repeats the papers' experiments, and hands over each table when it is ready.
func Papers(ctx context.Context, emit func(*Table) error) error {
	for _, experiment := range []func(context.Context) (*Table, error){
		bucketing, wiresApart, skewerComparisons, doubleRecursions, rtreeFanout, growth,
	} {
		table, err := experiment(ctx)
		if err != nil {
			return err
		}
		if err := emit(table); err != nil {
			return err
		}
	}
	return nil
}

func seeded() *rand.Rand { return rand.New(rand.NewPCG(1989, 1)) }

func ratio(a, b int) float64 { return float64(a) / float64(b) }

func milliseconds(work func()) float64 {
	start := time.Now()
	work()
	return float64(time.Since(start)) / float64(time.Millisecond)
}
