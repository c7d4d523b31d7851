package eax

import (
	"cmp"
	"slices"

	"luciola/solver/internal/candidates"
	"luciola/solver/internal/engine"
)

// A Plan says which children a pair of parents has, and how they are compared.
type Plan struct {
	// Children is the number of E-sets that are tried. If no single cycle among
	// them gives a better child, a few more are, of those that save length.
	Children int
	// Blocks makes each E-set a block of cycles in place of a single one.
	Blocks bool
	// Greedy prefers the shortest child, whatever diversity it costs.
	Greedy bool
	// Pull is the share of its differing edges that A may give up to further
	// children, which are added to the best one.
	Pull float64
	// Bulk suits large tours. Pull is then the share of the children whose changes
	// A takes, and an E-set that saves no length by itself has no child.
	Bulk bool
	// Reach bounds the cities of a subtour from which a way to join it is sought, unless it is 0.
	Reach int32
}

// A Breeder crosses one pair of tours at a time.
type Breeder struct {
	population *Population
	splitter   splitter
	child      child
	blocker    blocker

	cycles []cycle
	// sets holds the E-sets, as indices of cycles, of the children in brood.
	sets  []int32
	brood []offspring
	// kept has the nodes of the best child so far, which costs keptDelta more than A.
	kept      []change
	keptDelta int64
	// tried counts the E-sets of this pair, and changes holds those of a Bulk plan's brood.
	tried   int
	changes []change
	_       [64]byte // keeps workers off each other's cache lines
}

// An offspring is a child that may replace its parent. The set of a block lasts only until the next is tried.
type offspring struct {
	set   []int32
	merit float64
	// changes has its nodes, and delta what they add to A's cost. Only a Bulk plan notes them.
	changes []change
	delta   int64
}

type change struct {
	city int32
	node node
}

// NewBreeder returns scratch space for one worker. Subtours are joined along the candidates' edges.
func (p *Population) NewBreeder(near *candidates.Lists) *Breeder {
	problem := p.run.Problem
	n := problem.N
	return &Breeder{
		population: p, splitter: newSplitter(problem), child: newChild(problem, near), blocker: newBlocker(n),
		cycles: make([]cycle, 0, n/2), sets: make([]int32, 0, n+maxBlockCycles), brood: make([]offspring, 0, n/2), kept: make([]change, 0, n),
		changes: make([]change, 0, 2*n),
	}
}

// slack is the number of mean edge lengths that joining subtours may yet save:
// a child that is dearer by more is given up.
const slack = 1.0

// farthest is the share of its differing edges that A may give up to one E-set.
// A child stays nearer to A than to B, so B's tour does not spread by copying.
const farthest = 0.5

// scan bounds, as a multiple of the children, the cycles that a pair without a better child looks through.
const scan = 8

// Cross stages the best child of individuals a and b in a's place, if it is better than a.
func (b *Breeder) Cross(a, mate int32, plan Plan) {
	p := b.population
	in, parent := &p.run.Pop[a], &p.members[a]
	if b.splitter.reset(parent.counted, p.members[mate].counted); b.splitter.differing == 0 {
		in.Count(0)
		return
	}
	b.child.reset(parent)
	b.cycles, b.sets, b.brood, b.kept, b.keptDelta = b.cycles[:0], b.sets[:0], b.brood[:0], b.kept[:0], 0
	b.changes, b.tried = b.changes[:0], 0
	if plan.Blocks {
		b.tryBlocks(in, plan)
	} else {
		b.trySingles(in, plan)
	}
	if plan.Bulk {
		b.gather(plan)
	} else if !plan.Blocks {
		b.combine(in, plan)
	}
	in.Count(b.keptDelta)
	if len(b.kept) > 0 {
		b.replace(in, parent)
	}
}

func (b *Breeder) trySingles(in *engine.Individual, plan Plan) {
	for seen := 0; seen < plan.Children || len(b.brood) == 0 && seen/scan < plan.Children; seen++ {
		ab, found := b.splitter.next(&in.Rand)
		if !found || b.population.run.Halted() {
			return
		}
		if seen >= plan.Children && ab.delta >= 0 {
			continue
		}
		b.cycles, b.sets = append(b.cycles, ab), append(b.sets, int32(len(b.cycles)))
		b.try(b.sets[len(b.sets)-1:], in, plan)
	}
}

func (b *Breeder) tryBlocks(in *engine.Individual, plan Plan) {
	for ab, found := b.splitter.next(&in.Rand); found; ab, found = b.splitter.next(&in.Rand) {
		b.cycles = append(b.cycles, ab)
	}
	slices.SortStableFunc(b.cycles, func(x, y cycle) int { return len(y.cities) - len(x.cities) })
	b.cycles = b.cycles[:min(len(b.cycles), maxBlockCycles)]
	b.blocker.index(b.cycles, b.child.parent.position)
	for centre := 0; centre < min(plan.Children, len(b.cycles)) && !b.population.run.Halted(); centre++ {
		b.try(b.blocker.around(centre, b.sets[:0], &in.Rand), in, plan)
	}
}

// assemble builds the child of an E-set, and reports whether it costs less than A plus limit.
func (b *Breeder) assemble(set []int32, limit int64, in *engine.Individual, plan Plan) bool {
	in.Evaluations++
	delta, edges := int64(0), 0
	for _, i := range set {
		delta, edges = delta+b.cycles[i].delta, edges+len(b.cycles[i].cities)/2
	}
	hope := limit
	if p := b.child.problem; !plan.Bulk {
		hope += int64(slack * p.Length(in.Cost) * p.Scale / float64(p.N))
	}
	if delta >= hope || float64(edges) > farthest*float64(b.splitter.differing) {
		return false
	}
	b.child.undo()
	for _, i := range set {
		b.child.switchCycle(b.cycles[i])
	}
	return b.child.join(hope, plan.Reach) && b.child.delta < limit
}

// try adds the child of an E-set to the brood if it is better than A.
// The best stands first and is kept, unless the plan is Bulk.
func (b *Breeder) try(set []int32, in *engine.Individual, plan Plan) {
	b.tried++
	if !b.assemble(set, 0, in, plan) {
		return
	}
	merit := b.merit(plan)
	if plan.Bulk {
		b.note(merit)
		return
	}
	b.brood = append(b.brood, offspring{set: set, merit: merit})
	if last := len(b.brood) - 1; last == 0 || merit > b.brood[0].merit {
		b.brood[0], b.brood[last] = b.brood[last], b.brood[0]
		b.keep()
	}
}

// negligibleLoss stands for the loss of a child that costs no diversity.
const negligibleLoss = 1e-6

// merit is the child's gain in length for each unit of edge entropy that the population would lose.
func (b *Breeder) merit(plan Plan) float64 {
	gain := float64(-b.child.delta)
	if plan.Greedy {
		return gain
	}
	return gain / max(b.loss(), negligibleLoss)
}

func (b *Breeder) loss() (loss float64) {
	c := &b.child
	for _, city := range c.touched {
		loss += b.population.census.loss(city, c.parent.nodes[city].to, c.nodes[city].to)
	}
	return loss
}

func (b *Breeder) keep() { b.kept, b.keptDelta = b.child.appendChanges(b.kept[:0]), b.child.delta }

// rank puts the best children first.
func (b *Breeder) rank() {
	slices.SortStableFunc(b.brood, func(x, y offspring) int { return cmp.Compare(y.merit, x.merit) })
}

// combine adds the cycles of the next best children to the best one's E-set,
// as far as the plan's pull allows and each shortens the child.
func (b *Breeder) combine(in *engine.Individual, plan Plan) {
	if len(b.brood) < 2 || plan.Pull == 0 {
		return
	}
	b.rank()
	set := b.sets[len(b.sets):]
	set = append(set, b.brood[0].set...)
	room := int(plan.Pull*float64(b.splitter.differing)) - len(b.cycles[set[0]].cities)/2
	for _, next := range b.brood[1:] {
		edges := len(b.cycles[next.set[0]].cities) / 2
		if edges > room || b.population.run.Halted() {
			break
		}
		if set = append(set, next.set...); b.assemble(set, b.keptDelta, in, plan) {
			room -= edges
			b.keep()
		} else {
			set = set[:len(set)-1]
		}
	}
}

// replace stages the kept child, and makes the member mirror it.
func (b *Breeder) replace(in *engine.Individual, parent *member) {
	c := &b.child
	c.undo()
	for _, x := range b.kept {
		c.nodes[x.city], parent.nodes[x.city] = x.node, x.node
		c.touched, parent.stale = append(c.touched, x.city), append(parent.stale, x.city)
	}
	c.write(in.Spare)
	parent.adopt(in.Spare)
	in.Stage(in.Cost + b.keptDelta)
}
