package localsearch

import (
	"luciola/internal/base/rng"
	"luciola/solver/internal/engine"
)

const (
	citiesPerJob   = 64
	maxKicksPerJob = 32
	// kickSpacing is the difference between the numbers of the cities that a job kicks at.
	kickSpacing = 16
)

// A round is as large as it can be without many of its changes clashing.
func jobsPerRound(n int) int { return min(max(n/500, 4), 64) }
func kicksPerJob(n int) int  { return min(max(n/8000, 4), maxKicksPerJob) }

// A team improves one symmetric tour on all workers, with the same result on any number.
//
// Each worker has a copy of the tour. In a round, every job starts from the same
// tour, notes the changes that improve it, and undoes them. Then each copy takes
// all the changes in the order of the jobs, and skips those that an earlier one
// has made impossible. Jobs work in different places, so few are.
type team struct {
	run       *engine.Run
	searchers []*searcher
	jobs      []job
	// round is the jobs in progress, and in the individual that they work on.
	round []job
	in    *engine.Individual

	load, try, merge func(worker, k int)
}

// A job is either cities to search from or a number of kicks.
type job struct {
	cities []int32
	kicks  int
	random rng.Stream

	// tries counts the cities or kicks that it came to before the journal was full.
	tries          int
	evaluations    int64
	removed, added []link
	changes        []change
}

// A change is the edges of a job from the end of the previous change up to end.
type change struct {
	end  int
	gain int64
	made bool
}

// teamBytes bounds the memory of a team's jobs.
func teamBytes(n int) int64 { return int64(jobsPerRound(n)) * (16*maxExchange + 32*citiesPerJob) }

func newTeam(r *engine.Run, searchers []*searcher) *team {
	t := &team{run: r, searchers: searchers, jobs: make([]job, jobsPerRound(r.Problem.N))}
	for i := range t.jobs {
		t.jobs[i] = job{
			cities: make([]int32, 0, citiesPerJob), changes: make([]change, 0, max(citiesPerJob, maxKicksPerJob)),
			removed: make([]link, 0, maxExchange), added: make([]link, 0, maxExchange),
		}
	}
	t.load = func(_, k int) { searchers[k].load(t.in.Tour) }
	t.try = func(worker, k int) { searchers[worker].try(&t.round[k]) }
	t.merge = func(_, k int) {
		for i := range t.round {
			searchers[k].merge(&t.round[i], k == 0)
		}
	}
	return t
}

// search is the team's form of searcher.search. It leaves the tour in the first searcher.
func (t *team) search(in *engine.Individual, pending *queue, evaluations int64, kicks int) {
	t.in = in
	t.run.Parallel(len(t.searchers), t.load)
	for limit := in.Evaluations + evaluations; pending.count > 0 && in.Evaluations < limit && !t.run.Halted(); {
		for t.round = t.jobs[:0]; len(t.round) < len(t.jobs) && pending.count > 0; {
			j := t.addJob()
			for len(j.cities) < citiesPerJob && pending.count > 0 {
				j.cities = append(j.cities, pending.pop())
			}
		}
		t.play()
		for i := range t.round {
			j := &t.round[i]
			for _, edge := range j.removed {
				pending.push(edge[0])
				pending.push(edge[1])
			}
			for _, city := range j.cities[j.tries:] {
				pending.push(city)
			}
		}
	}
	for kicks > 0 && pending.count == 0 && !t.run.Halted() {
		each := min((kicks+len(t.jobs)-1)/len(t.jobs), kicksPerJob(len(in.Tour)))
		for t.round = t.jobs[:0]; len(t.round) < len(t.jobs) && kicks > 0; kicks -= each {
			j := t.addJob()
			j.kicks, j.random = min(each, kicks), rng.New(in.Rand.Uint64(), 0)
		}
		t.play()
	}
}

func (t *team) addJob() *job {
	t.round = t.jobs[:len(t.round)+1]
	j := &t.round[len(t.round)-1]
	*j = job{cities: j.cities[:0], removed: j.removed[:0], added: j.added[:0], changes: j.changes[:0]}
	return j
}

// play runs a round, and counts its work.
func (t *team) play() {
	t.run.Parallel(len(t.round), t.try)
	t.run.Parallel(len(t.searchers), t.merge)
	for i := range t.round {
		j := &t.round[i]
		t.in.Tries += int64(j.tries)
		t.in.Evaluations += j.evaluations + int64(j.tries)
		for _, c := range j.changes {
			if c.made && c.gain > 0 {
				t.in.Cost -= c.gain
				t.in.Successes++
				t.in.Gain += float64(c.gain)
			}
		}
	}
}

// try does a job, and leaves the tour as it was.
func (s *searcher) try(j *job) {
	s.journal, s.evaluations, s.tries = s.journal[:0], 0, 0
	random, n, tries := j.random, int(s.tour.n), 0
	// Cities with near numbers are near in memory, and kicks that stay among them find it cached.
	first := random.Intn(n)
	for ; tries < len(j.cities)+j.kicks && !s.crowded() && !s.run.Halted(); tries++ {
		length, gain := len(s.journal), int64(0)
		if j.kicks > 0 {
			gain = s.kick(int32((first+tries*kickSpacing)%n), &random)
		} else {
			gain = s.improve(j.cities[tries])
		}
		if len(s.journal) > length {
			j.removed, j.added = s.exchanger.net(s.journal[length:], j.removed, j.added)
			j.changes = append(j.changes, change{end: len(j.removed), gain: gain})
		}
	}
	j.tries, j.evaluations = tries, s.evaluations
	s.undo(0)
}

// merge makes those of a job's changes that still fit the tour, and if asked notes which.
func (s *searcher) merge(j *job, note bool) {
	start := 0
	for i := 0; i < len(j.changes) && !s.run.Halted(); i++ {
		end := j.changes[i].end
		if s.exchanger.exchange(&s.tour, j.removed[start:end], j.added[start:end]) && note {
			j.changes[i].made = true
		}
		start = end
	}
}
