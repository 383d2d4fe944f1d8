package orbit

import (
	"context"

	"dnacode/engine/search/symmetry"
	"dnacode/engine/search/trial"
)

// The kinds of trial.
const (
	drawing   = iota // builds a code under a new random group
	varying          // builds a code under a relative of a group that has done well
	polishing        // improves a good code
)

const (
	octaves     = 13   // octave i is the group orders from 2^i up to 2^(i+1)
	eraPatience = 2500 // the fewest trials without progress that end an era
)

// style is what tells the package's two methods apart.
type style struct {
	drawShare    int // of the work, where varying has 9 and polishing 4
	wordsPerMap  int // a new group has at least one map for so many words of the best code
	listingShare int // of the sieve's full budget, in quarters
	// Of ten new groups, how many are drawn around flips; and of ten relatives of a good group, how many get more.
	flipDraws, flipRelatives int
	skipsDeadFibres          bool // see sieve.chooseTests
}

var (
	plainStyle = style{drawShare: 7, wordsPerMap: 96, listingShare: 4}
	flipsStyle = style{drawShare: 24, wordsPerMap: 24, listingShare: 1, flipDraws: 7, flipRelatives: 4, skipsDeadFibres: true}
)

// planner chooses the trials of one search. It shares the work among the kinds of trial, and among
// the octaves of new groups, by keeping a trial.Account for each.
type planner struct {
	style
	given   *symmetry.Group // the user's group, or nil
	trials  int
	known   int // the size of the largest closed code that it has taken in
	era     *era
	orders  [octaves]trial.Account
	reached [octaves]int // the largest closed code that groups of each octave gave
	solvers trial.Spares[solver]
	tables  tableLog
}

// era is the part of a search between two restarts. It ends when its best code has stood for long,
// since by then all members of its elites are relatives of that code. The next starts with empty elites.
type era struct {
	groups          elite // the models for varying: solutions as they were first found under their groups
	codes           elite // the codes for polishing: all solutions, polished ones among them
	kinds           []trial.Account
	age, improvedAt int // in trials
}

func (s style) newEra() *era {
	return &era{kinds: []trial.Account{drawing: {Share: s.drawShare}, varying: {Share: 9}, polishing: {Share: 4}}}
}

func newPlanner(s style, given *symmetry.Group) *planner {
	return &planner{style: s, given: given, era: s.newEra()}
}

// task is a planned trial.
type task struct {
	do       func(*attempt) solution
	parent   *solution        // the code that it polishes, if any
	accounts []*trial.Account // those that pay for its work
}

// plan is the trial.Planner.
func (pl *planner) plan(turn trial.Turn) trial.Trial {
	p, current := turn.Params, pl.era
	pl.trials++
	best := len(turn.Best) * trial.Multiplicity(p)
	next, lineage := pl.choose(turn, best), pl.trials
	budget := effort{
		listing:    min(max(p.SpaceSize()/8, trial.Millisecond), 25*trial.Millisecond) * pl.listingShare / 4,
		searching:  min(max(p.SpaceSize()/16, trial.Millisecond/4), trial.Millisecond),
		sizeToBeat: current.groups.best(),
	}
	if pl.given != nil {
		budget.listing, budget.searching = 4*budget.listing, 4*budget.searching
	}
	if next.parent != nil {
		lineage = next.parent.lineage
	}
	// Listing a code's words costs time, so it is done only if the code could be kept.
	floor, trace := min(current.groups.floor(), best+1), pl.tables.open()
	return func(ctx context.Context) trial.Outcome {
		s := pl.solvers.Take()
		defer pl.solvers.Return(s)
		s.ctx, s.sieve.skipsDeadFibres, s.sieve.trace = ctx, pl.skipsDeadFibres, trace
		a := attempt{s, turn, symmetry.Breeder{Params: p, Random: turn.Random}, budget}
		found := next.do(&a)
		if found.lineage = lineage; found.size >= floor {
			found.words = s.wordsOf(found.orbits)
		}
		outcome := trial.Outcome{Work: s.work + a.breeder.Work}
		if found.size > best {
			outcome.Words, outcome.Group = trial.Open(p, found.words), found.group
		}
		work := outcome.Work
		outcome.Learn = func() { pl.learn(current, next, &found, work) }
		return outcome
	}
}

// choose decides what the next trial does. Best is the size of the search's best closed code.
func (pl *planner) choose(turn trial.Turn, best int) task {
	p, random, e := turn.Params, turn.Random, pl.era
	if best > pl.known { // another method's code, or the one to start from
		pl.known = best
		return task{do: func(a *attempt) solution {
			if words := sortedClosure(p, turn.Best); pl.given == nil {
				return a.improveUnderAutomorphisms(words, 300*trial.Millisecond)
			} else if pl.given.Keeps(words) {
				return a.improveUnder(pl.given, words)
			}
			return a.buildUnder(pl.given)
		}}
	}
	kind := trial.Issue(e.kinds)
	next := task{accounts: []*trial.Account{&e.kinds[kind]}}
	model, code := e.groups.pick(random), e.codes.pick(random)
	switch roll := random.IntN(10); {
	case pl.given != nil && (code == nil || kind == drawing):
		next.do = func(a *attempt) solution { return a.buildUnder(pl.given) }
	case kind == drawing || model == nil || code == nil:
		octave := pl.chooseOctave(max(best, min(2*trial.Guaranteed(p), trial.MaxWords(p))))
		next.accounts = append(next.accounts, &pl.orders[octave])
		size := 1<<octave + random.IntN(1<<octave)
		draw := (*symmetry.Breeder).Fresh
		if roll < pl.flipDraws {
			draw = (*symmetry.Breeder).AroundFlips
		}
		next.do = func(a *attempt) solution { return a.buildUnder(draw(&a.breeder, size)) }
	case pl.given != nil || kind == polishing && roll < 2:
		next.parent, next.do = code, func(a *attempt) solution { return a.improveUnder(code.group, code.words) }
	case kind == varying:
		next.do = func(a *attempt) solution { return a.buildUnderRelative(model.group, pl.flipRelatives) }
	case roll < 6:
		next.parent, next.do = code, func(a *attempt) solution { return a.improveUnder(a.breeder.Subgroup(code.group, true), code.words) }
	default:
		next.parent, next.do = code, func(a *attempt) solution { return a.improveUnderAutomorphisms(code.words, a.effort.listing) }
	}
	return next
}

// chooseOctave shares work among the group orders that suit a closed code of about the given
// size, and favours those that have done well.
func (pl *planner) chooseOctave(size int) int {
	low, high := min(trial.Log2(max(1, size/pl.wordsPerMap)), 8), min(trial.Log2(size)+2, octaves)
	top := 1
	for _, reached := range pl.reached {
		top = max(top, reached)
	}
	for i := low; i < high; i++ {
		share := 32 << 10 // becomes 32·(reached/top)^8, in units of 1/1024
		for range 8 {
			share = share * pl.reached[i] / top
		}
		pl.orders[i].Share = 2 + share>>10
	}
	return low + trial.Issue(pl.orders[low:high])
}

// learn takes in what a trial found. The era is the one in which it was planned, and may have ended since.
func (pl *planner) learn(e *era, next task, found *solution, work int) {
	pl.tables.settle()
	pl.known = max(pl.known, found.size)
	for _, account := range next.accounts {
		account.Charge(work)
	}
	if next.parent == nil {
		octave := min(trial.Log2(found.group.Order()), octaves-1)
		pl.reached[octave] = max(pl.reached[octave], found.size)
	}
	if e.age++; found.size > e.codes.best() {
		e.improvedAt = e.age
	}
	e.codes = e.codes.with(found)
	if next.parent == nil || found.group.Order() > next.parent.group.Order() {
		e.groups = e.groups.with(found)
	}
	if e == pl.era && e.age-e.improvedAt > max(eraPatience, e.improvedAt) {
		pl.era = pl.newEra()
	}
}
