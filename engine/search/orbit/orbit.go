// Package orbit has the methods that a cell calls Symmetric and Flips: they search under a symmetry group.
//
// A code that a group keeps is a union of orbits. An orbit is a candidate if its own words are far
// enough apart, and two candidates conflict if a word of one is too close to a word of the other. So
// the search is for a heavy set of candidates without conflicts, in a space that is smaller by the
// group's order. For example, the 4,480 words of Weak(7, 5, 3) fall into 640 orbits under the
// cyclic shift, and a code of 21 words is a choice of three.
//
// For RC codes the group holds the reverse complement, and the search works on the closed code
// C ∪ rc(C), which is a weak code of twice the size. All sizes in this package are those of closed codes.
//
// The files, from the top down:
//
//   - planner.go decides what each trial does, from what the earlier ones found. It keeps the best
//     solutions, each a code with its group, in the lists of elite.go.
//   - attempt.go has the things that a trial can do: build a code under a new group or under a
//     relative of a good one, or improve a good code under a smaller or a larger group.
//   - solver.go extends a set of orbits under one group. It lists candidates with sieve.go, and
//     chooses among them with tabu.go or, if they are many, with window.go. Both read graph.go.
//   - leftovers.go keeps the sieve's count of work the same on any number of threads.
//
// Each part adds an estimate of its cost to the solver's work, and budgets are counted in that, never
// in time. A recipe's words depend on these estimates and on the order of the random draws, so neither
// may change.
package orbit

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"dnacode/engine/dna"
	"dnacode/engine/search"
	"dnacode/engine/search/symmetry"
	"dnacode/engine/search/trial"
)

// Method is the search under a symmetry group. A step is one trial of one group.
type Method struct {
	// Generators, in the notation of symmetry.Parse, give the one group to use, together with rc
	// for RC codes. Without them the search chooses its groups.
	Generators []string
}

func (m Method) String() string {
	quoted := make([]string, len(m.Generators))
	for i, generator := range m.Generators {
		quoted[i] = strconv.Quote(generator)
	}
	return "Symmetric(" + strings.Join(quoted, ", ") + ")"
}

// Run implements search.Method.
func (m Method) Run(ctx context.Context, p dna.Params, options search.Options) (search.Result, error) {
	if err := p.Validate(); err != nil {
		return search.Result{}, err
	}
	given, err := m.group(p)
	if err != nil {
		return search.Result{}, err
	}
	return trial.Run(ctx, p, m, options, newPlanner(plainStyle, given).plan)
}

// NewPlanner returns the plan of a search that chooses its groups.
func NewPlanner() trial.Planner { return newPlanner(plainStyle, nil).plan }

// Flips is the search under groups that hold many flips, the maps that only complement bases. Its
// codes are unions of cosets of a good binary code. A step is one trial of one group.
type Flips struct{}

func (Flips) String() string { return "Flips()" }

// Run implements search.Method.
func (f Flips) Run(ctx context.Context, p dna.Params, options search.Options) (search.Result, error) {
	return trial.Run(ctx, p, f, options, NewFlipsPlanner())
}

// NewFlipsPlanner returns the plan of a search by Flips.
func NewFlipsPlanner() trial.Planner { return newPlanner(flipsStyle, nil).plan }

// group lists the group of the generators, or returns nil if there are none.
func (m Method) group(p dna.Params) (*symmetry.Group, error) {
	if len(m.Generators) == 0 {
		return nil, nil
	}
	var generators []symmetry.Map
	if p.Kind == dna.RC {
		generators = append(generators, symmetry.ReverseComplement(p.N))
	}
	for _, text := range m.Generators {
		generator, err := symmetry.Parse(text, p.N)
		if err != nil {
			return nil, err
		}
		if generator.Exchanges() && 2*p.W != p.N {
			return nil, fmt.Errorf("the map %q ends in x, which changes the GC-content of %v; it needs n = 2w", text, p)
		}
		generators = append(generators, generator)
	}
	group := symmetry.Generate(p.N, generators, symmetry.MaxOrder)
	if group == nil {
		return nil, fmt.Errorf("the group has more than %d elements, the most that a search takes (for RC codes it includes the reverse complement); "+
			"in a cell, Symmetric(NewGroup(p, generators...)) takes a subgroup", symmetry.MaxOrder)
	}
	return group, nil
}
