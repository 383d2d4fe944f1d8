// Package portfolio is the default search. It shares its work among the methods that find large
// codes, and gives more to the one that holds the best. Each can start from the others' codes.
package portfolio

import (
	"context"

	"dnacode/engine/dna"
	"dnacode/engine/search"
	"dnacode/engine/search/algebraic"
	"dnacode/engine/search/linear"
	"dnacode/engine/search/orbit"
	"dnacode/engine/search/repair"
	"dnacode/engine/search/trial"
)

// Ensemble is the default search: Method with the algebraic constructions as one more member, and
// with Flips in place of Symmetric.
type Ensemble struct{}

func (Ensemble) String() string { return "Ensemble()" }

// Run implements search.Method.
func (e Ensemble) Run(ctx context.Context, p dna.Params, options search.Options) (search.Result, error) {
	if err := p.Validate(); err != nil {
		return search.Result{}, err
	}
	planners := []trial.Planner{withoutTinyCodes(algebraic.NewPlanner()), linear.NewPlanner(), orbit.NewFlipsPlanner(), repair.NewPlanner()}
	return trial.Run(ctx, p, e, options, share(planners, ensembleShares(p)))
}

// ensembleShares is shares for Ensemble. The constructions suit the same codes as Linear. Both soon
// have their best, while the search under groups goes on gaining, so that gets more.
func ensembleShares(p dna.Params) []int {
	base := shares(p)
	parts := []int{2 * base[0], base[0], 4 * base[1]}
	if len(base) > 2 {
		parts = append(parts, 2*base[2])
	}
	return parts
}

// withoutTinyCodes drops a planner's codes of a few words. The other members find those at once, and
// would lose time over the huge symmetry groups of very regular ones.
func withoutTinyCodes(plan trial.Planner) trial.Planner {
	const tiny = 32 // words in the closed code
	return func(turn trial.Turn) trial.Trial {
		run := plan(turn)
		return func(ctx context.Context) trial.Outcome {
			outcome := run(ctx)
			if len(outcome.Words)*trial.Multiplicity(turn.Params) <= tiny {
				outcome.Words = nil
			}
			return outcome
		}
	}
}

// Method is the portfolio of Linear, Symmetric and Repair. A step is one step of one of its members.
type Method struct{}

func (Method) String() string { return "Portfolio()" }

// Run implements search.Method.
func (m Method) Run(ctx context.Context, p dna.Params, options search.Options) (search.Result, error) {
	if err := p.Validate(); err != nil {
		return search.Result{}, err
	}
	planners := []trial.Planner{linear.NewPlanner(), orbit.NewPlanner(), repair.NewPlanner()}
	return trial.Run(ctx, p, m, options, share(planners, shares(p)))
}

// share returns a plan that gives each of the first planners its share of the work, and twice that
// to the one that found the best code.
func share(planners []trial.Planner, base []int) trial.Planner {
	accounts, leader, best := make([]trial.Account, len(base)), -1, 0
	return func(turn trial.Turn) trial.Trial {
		best = max(best, len(turn.Best))
		for i := range accounts {
			if accounts[i].Share = base[i]; i == leader {
				accounts[i].Share *= 2
			}
		}
		next := trial.Issue(accounts)
		run := planners[next](turn)
		return func(ctx context.Context) trial.Outcome {
			outcome := run(ctx)
			size, work, learn := len(outcome.Words), outcome.Work, outcome.Learn
			outcome.Learn = func() {
				if accounts[next].Charge(work); size > best {
					leader, best = next, size
				}
				if learn != nil {
					learn()
				}
			}
			return outcome
		}
	}
}

// shares returns the parts of the work for the additive codes, which win where codes are large;
// the search under a group, which wins wherever it can list the orbits; and repair, which wins
// where words are long and codes small, and is left out where codes are large.
func shares(p dna.Params) []int {
	space, size := p.SpaceSize(), trial.Guaranteed(p)
	switch {
	case space <= 1<<18:
		return []int{1, 16}
	case size > 100 && space > 1<<28, size > 1000:
		return []int{3, 1}
	case size > 20:
		return []int{1, 1}
	case space <= 1<<28:
		return []int{2, 8, 1}
	}
	return []int{2, 2, 2}
}
