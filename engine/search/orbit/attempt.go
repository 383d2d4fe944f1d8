package orbit

import (
	"slices"

	"dnacode/engine/dna"
	"dnacode/engine/search/symmetry"
	"dnacode/engine/search/trial"
)

// attempt is one trial at work: a solver, with what the planner gave it and a source of groups.
type attempt struct {
	*solver
	turn    trial.Turn
	breeder symmetry.Breeder
	effort  effort
}

func sortedClosure(p dna.Params, words []dna.Word) []dna.Word {
	closed := trial.Close(p, words)
	slices.Sort(closed)
	return closed
}

// buildUnder builds a code under a group, from no words.
func (a *attempt) buildUnder(group *symmetry.Group) solution {
	a.begin(a.ctx, a.turn, group)
	return newSolution(group, a.extend(nil, nil, a.effort))
}

// buildUnderRelative builds a code under a relative of a group that has done well: a larger group, a
// subgroup, or a subgroup grown in another direction. It wants a new group of more than a quarter of
// the model's order, and after four misses takes the model again. Of ten relatives, withFlips are grown by flips first.
func (a *attempt) buildUnderRelative(model *symmetry.Group, withFlips int) solution {
	random, order := a.turn.Random, model.Order()
	for range 4 {
		var group *symmetry.Group
		switch roll := random.IntN(10); {
		case roll < 2:
			group = a.breeder.Grow(model, 2*order)
		case roll < 3:
			group = a.breeder.Subgroup(model, true)
		default:
			subgroup := a.breeder.Subgroup(model, random.IntN(2) == 0)
			wanted := max(2*subgroup.Order(), trial.Scale(random, (2*order+2)/3, 2*order))
			if roll >= 10-withFlips {
				subgroup = a.breeder.WithMoreFlips(subgroup, wanted)
			}
			group = a.breeder.Regrow(subgroup, wanted)
		}
		if group != model && 4*group.Order() > order {
			return a.buildUnder(group)
		}
	}
	return a.buildUnder(model)
}

// improveUnderAutomorphisms improves a sorted closed code under a random subgroup of its own
// automorphism group, which is often larger than the group that it was built under. The budget is
// for finding the automorphisms.
func (a *attempt) improveUnderAutomorphisms(words []dna.Word, budget int) solution {
	generators, work := symmetry.Automorphisms(a.ctx, words, a.turn.Params.N, budget)
	a.breeder.Work += work
	limit := trial.Scale(a.turn.Random, min(max(4, len(words)/64), 512), min(4*len(words), 4096))
	return a.improveUnder(a.breeder.Within(generators, limit), words)
}

// improveUnder takes a sorted closed code that the group keeps, holds most of its orbits fixed, and lets
// the solver exchange the others. If the group has few orbits in all, the whole code may be exchanged.
func (a *attempt) improveUnder(group *symmetry.Group, words []dna.Word) solution {
	a.begin(a.ctx, a.turn, group)
	orbits := a.orbitsOf(words)
	if len(orbits) == 0 {
		return a.buildUnder(group)
	}
	a.sortByCloseness(orbits)
	movable := len(orbits)
	if a.params.SpaceSize()/group.Order() > 8192 {
		movable = 1 + a.random.IntN(1+min(len(orbits)*3/4, 400))
	}
	movable = min(movable, len(orbits), 2000)
	a.effort.sizeToBeat = totalSize(orbits) + 1
	return newSolution(group, a.extend(slices.Clone(orbits[movable:]), orbits[:movable], a.effort))
}

// sortByCloseness puts first the orbits that come closest to a random word, since taking out
// neighbours leaves one large hole and not many small ones. Half of the time it shuffles them instead.
func (a *attempt) sortByCloseness(orbits []candidate) {
	var centre []dna.Word
	if a.random.IntN(2) == 0 {
		centre = a.appendOrbit(nil, candidate{word: trial.RandomWord(a.random, a.params), fullLength: true})
	}
	keys := make([]int, len(orbits)) // the distance, a random number to break ties, and the place
	for i, c := range orbits {
		distance := a.params.N
		for _, word := range centre {
			distance = min(distance, dna.Distance(word, c.word))
		}
		keys[i] = distance<<48 | a.random.IntN(1<<16)<<32 | i
	}
	slices.Sort(keys)
	unsorted := slices.Clone(orbits)
	for i, key := range keys {
		orbits[i] = unsorted[uint32(key)]
	}
	a.work += len(orbits) * (60 + len(centre))
}
