package eax

import (
	"math"
	"slices"
	"testing"

	"luciola/internal/base/rng"
	"luciola/solver/internal/candidates"
	"luciola/solver/internal/engine"
	"luciola/solver/internal/problem"
	"luciola/solver/tsp"
)

type unlimited struct{}

func (unlimited) Begin() bool            { return true }
func (unlimited) End(engine.Tally)       {}
func (unlimited) EvaluationsLeft() int64 { return math.MaxInt64 }

// eachKind runs a test on random tours of a symmetric and an asymmetric problem.
func eachKind(t *testing.T, test func(t *testing.T, r *engine.Run, b *Breeder)) {
	const n = 150
	for name, symmetric := range map[string]bool{"symmetric": true, "asymmetric": false} {
		t.Run(name, func(t *testing.T) {
			random, rows := rng.New(1, 0), make([][]float64, n)
			for i := range rows {
				rows[i] = make([]float64, n)
				for j := range i {
					if rows[i][j], rows[j][i] = float64(random.Intn(1000)), float64(random.Intn(1000)); symmetric {
						rows[j][i] = rows[i][j]
					}
				}
			}
			instance, err := tsp.FromMatrix(rows)
			if err != nil {
				t.Fatal(err)
			}
			r := engine.NewRun(problem.New(instance), 8, 1, 1, unlimited{})
			defer r.Close()
			r.Populate()
			Of(r).Sync()
			test(t, r, Of(r).NewBreeder(candidates.Nearest(r, 10)))
		})
	}
}

func edge(p *problem.Problem, a, b int32) [2]int32 {
	if p.Symmetric && a > b {
		return [2]int32{b, a}
	}
	return [2]int32{a, b}
}

func countEdges(p *problem.Problem, tours ...[]int32) map[[2]int32]int32 {
	counts := map[[2]int32]int32{}
	for _, tour := range tours {
		for k, city := range tour {
			counts[edge(p, city, tour[(k+1)%len(tour)])]++
		}
	}
	return counts
}

func tours(r *engine.Run) (all [][]int32) {
	for i := range r.Pop {
		all = append(all, r.Pop[i].Tour)
	}
	return all
}

// split finds all the cycles between the first two tours.
func split(r *engine.Run, b *Breeder) {
	members := b.population.members
	b.splitter.reset(members[0].counted, members[1].counted)
	b.child.reset(&members[0])
	b.cycles = b.cycles[:0]
	for ab, found := b.splitter.next(&r.Rand); found; ab, found = b.splitter.next(&r.Rand) {
		b.cycles = append(b.cycles, ab)
	}
}

func TestAllCyclesTogetherTurnAIntoB(t *testing.T) {
	eachKind(t, func(t *testing.T, r *engine.Run, b *Breeder) {
		split(r, b)
		for _, ab := range b.cycles {
			b.child.switchCycle(ab)
		}
		tour, want := make([]int32, r.Problem.N), countEdges(r.Problem, r.Pop[1].Tour)
		b.child.write(tour)
		for e := range countEdges(r.Problem, tour) {
			if want[e] == 0 {
				t.Fatalf("B lacks the child's edge %v", e)
			}
		}
		if got := r.Pop[0].Cost + b.child.delta; got != r.Pop[1].Cost {
			t.Errorf("the child is priced at %d, and B costs %d", got, r.Pop[1].Cost)
		}
	})
}

func TestChildrenArePricedRightInLengthAndEntropy(t *testing.T) {
	eachKind(t, func(t *testing.T, r *engine.Run, b *Breeder) {
		concentration := func(all [][]int32) (sum float64) {
			for _, count := range countEdges(r.Problem, all...) {
				sum += float64(count) * math.Log(float64(count))
			}
			return sum
		}
		split(r, b)
		checked, all := 0, tours(r)
		before := concentration(all)
		all[0] = make([]int32, r.Problem.N)
		for _, ab := range b.cycles {
			b.child.undo()
			if b.child.switchCycle(ab); !b.child.join(math.MaxInt32, int32(checked%2*4)) || !b.child.cut() {
				continue
			}
			checked++
			b.child.write(all[0])
			if sorted := slices.Sorted(slices.Values(all[0])); len(slices.Compact(sorted)) != r.Problem.N {
				t.Fatalf("%v is no tour", all[0])
			}
			if want := r.Problem.TourCost(all[0]) - r.Pop[0].Cost; b.child.delta != want {
				t.Errorf("a change of %d is priced at %d", want, b.child.delta)
			}
			if got, want := b.loss(), concentration(all)-before; math.Abs(got-want) > 1e-9 {
				t.Errorf("a loss of %v is priced at %v", want, got)
			}
		}
		if checked == 0 {
			t.Error("there was no child")
		}
	})
}

func TestCensusFollowsOtherSteps(t *testing.T) {
	eachKind(t, func(t *testing.T, r *engine.Run, b *Breeder) {
		for range 20 {
			in := &r.Pop[r.Rand.Intn(len(r.Pop))]
			copy(in.Tour, r.Pop[r.Rand.Intn(len(r.Pop))].Tour)
			i, j := r.Rand.Span(len(in.Tour))
			slices.Reverse(in.Tour[i:j])
			b.population.Sync()
			want := countEdges(r.Problem, tours(r)...)
			for from := range int32(r.Problem.N) {
				for to := range int32(r.Problem.N) {
					if got := b.population.census.count(from, to); got != want[[2]int32{from, to}] {
						t.Fatalf("%d tours have the edge %d-%d, and %d are counted", want[[2]int32{from, to}], from, to, got)
					}
				}
			}
		}
	})
}

func TestBlocksCountTheirLooseEnds(t *testing.T) {
	eachKind(t, func(t *testing.T, r *engine.Run, b *Breeder) {
		split(r, b)
		b.blocker.index(b.cycles, b.child.parent.position)
		owner := map[[2]int32]int{}
		for i, ab := range b.cycles {
			for k := 0; k < len(ab.cities); k += 2 {
				owner[edge(r.Problem, ab.cities[k], ab.cities[k+1])] = i
			}
		}
		loose, tour := int32(0), r.Pop[0].Tour
		for range 50 {
			loose += b.blocker.flip(r.Rand.Intn(len(b.cycles)))
			var chosen []bool
			for k, city := range tour {
				if i, differs := owner[edge(r.Problem, city, tour[(k+1)%len(tour)])]; differs {
					chosen = append(chosen, b.blocker.chosen[i])
				}
			}
			if want := len(slices.Compact(append(chosen, chosen[0]))) - 1; int(loose) != want {
				t.Fatalf("there are %d loose ends, and %d are counted", want, loose)
			}
		}
	})
}
