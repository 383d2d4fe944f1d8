// Bounds

package vocab

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"dnacode/dsl/boundview"
	"dnacode/dsl/display"
	"dnacode/engine/atlas"
	"dnacode/engine/atomicfile"
	"dnacode/engine/bound"
	"dnacode/engine/bound/audit"
)

// prover serves every session: it remembers work, but its answers do not depend on that.
var prover = bound.NewProver()

// Bound is a lower bound on the size of a largest code, or an upper bound, or both. It displays
// its derivation, one step a line.
type Bound struct {
	vocabulary *Vocabulary
	pair       boundview.Pair
}

// newBound wraps one bound of the engine, or one of each side.
func (v *Vocabulary) newBound(sides ...*bound.Bound) Bound {
	b := Bound{vocabulary: v}
	for _, side := range sides {
		if side != nil && side.Side == bound.Lower {
			b.pair.Lower = side
		} else if side != nil {
			b.pair.Upper = side
		}
	}
	return b
}

// Lower returns the best lower bound that follows from the rules, the atlas and any evidence.
//
//	Lower(Weak(8, 2, 4)).Value()
//	// Output:
//	// 8960
func (v *Vocabulary) Lower(p Params, evidence ...Evidence) Bound {
	return v.newBound(v.know(evidence).Lower(p.engine()))
}

// Upper returns the best upper bound that follows from the rules, the proofs in the atlas and any evidence.
//
//	Upper(Weak(12, 10, 6)).Value()
//	// Output:
//	// 9
func (v *Vocabulary) Upper(p Params, evidence ...Evidence) Bound {
	return v.Bounds(p, evidence...).Upper()
}

// Bounds returns both the lower and the upper bound, helped by any codes, cliques and bounds that
// are passed in. It applies the rules until nothing improves, so evidence about other parameters
// counts too. Facts that contradict each other end the cell, with the derivation of each.
//
//	p := RC(5, 4, 2)
//	fmt.Println(Bounds(p, MaxClique(Graph(p)), WithoutAtlas()))
//	// Output:
//	// A^GC,RC(5,4,2) = 3 (by exhaustive search)
func (v *Vocabulary) Bounds(p Params, evidence ...Evidence) Bound {
	known := v.know(evidence)
	defer v.host.Progress("")
	v.host.Progress("Bounding " + p.String())
	return v.newBound(known.Lower(p.engine()), must(known.Upper(v.host.Context(), p.engine())))
}

// LowerOverW returns the largest lower bound for the n and d of p at any GC-content, which is what
// some tables in the literature give. Its Params() say where it is reached.
//
//	fmt.Println(LowerOverW(Weak(4, 2, 0)))
//	// Output:
//	// A^GC(4,2,2) ≥ 48
func (v *Vocabulary) LowerOverW(p Params, evidence ...Evidence) Bound {
	return v.newBound(v.know(evidence).LowerOverW(p.engine()))
}

// UpperOverW returns the largest upper bound for the n and d of p at any GC-content.
func (v *Vocabulary) UpperOverW(p Params, evidence ...Evidence) Bound {
	known := v.know(evidence)
	defer v.host.Progress("")
	v.host.Progress("Bounding " + p.String() + " at every w")
	return v.newBound(must(known.UpperOverW(v.host.Context(), p.engine())))
}

// Bound returns the lower bound that the code witnesses.
//
//	NewCode(RC(4, 4, 2), "AACC", "CCAA").Bound().Lemma1()
//	// Output:
//	// A^GC(4,4,2) ≥ 4
//	//   1. A^GC,RC(4,4,2) ≥ 2     a verified code
//	//   2. A^GC(4,4,2) ≥ 2·2 = 4  Lemma 1: add the reverse complements (from 1)
func (c Code) Bound() Bound { return c.vocabulary.newBound(c.facts()[0]) }

// Bound returns what the search showed: a lower bound from its code, and an upper bound that is
// marked as the result of exhaustive search. They meet if the clique is proved.
func (c Clique) Bound() Bound {
	facts := c.facts()
	return c.Code().vocabulary.newBound(facts...)
}

// engine returns the sides of b, or ends the cell if b was never set.
func (b Bound) engine() boundview.Pair {
	if b.vocabulary == nil {
		failf("this Bound was never set; Lower, Upper, Bounds and a code's Bound() make one")
	}
	return b.pair
}

// Params returns the parameters that are bounded.
func (b Bound) Params() Params { return Params{b.engine().Sides()[0].Params} }

// Value returns the number in the bound. Of two bounds that differ, take Lower() or Upper() first.
func (b Bound) Value() int {
	sides := b.engine().Sides()
	if len(sides) == 2 && !b.Exact() {
		failf("%v has two values; ask for .Lower().Value() or .Upper().Value()", b)
	}
	return sides[0].Value
}

// Lower returns the lower bound alone.
func (b Bound) Lower() Bound {
	if b.engine().Lower == nil {
		failf("%v is only an upper bound; Bounds(p) gives both", b)
	}
	return b.vocabulary.newBound(b.pair.Lower)
}

// Upper returns the upper bound alone.
func (b Bound) Upper() Bound {
	if b.engine().Upper == nil {
		failf("%v is only a lower bound; Bounds(p) gives both", b)
	}
	return b.vocabulary.newBound(b.pair.Upper)
}

// Exact reports whether a lower and an upper bound meet, so that the size is known.
func (b Bound) Exact() bool { return b.engine().Exact() }

// Assumed reports whether some step is an assumption, rather than something proved.
func (b Bound) Assumed() bool { return b.engine().Basis() == bound.Assumed }

// Checked reports whether a checker can confirm every step, as "dnacode bounds --check FILE --strict"
// demands: none is an assumption, or an exhaustive search without a certificate.
func (b Bound) Checked() bool {
	return !slices.ContainsFunc(b.engine().Sides(), func(side *bound.Bound) bool { return len(side.Unchecked()) > 0 })
}

// Witness builds and verifies a code that has as many words as the lower bound says. A large one is
// held by its generators, and may then have more. It ends the cell if the bound is assumed, or only
// counts words that are too many to build.
//
//	NewCode(RC(4, 4, 2), "AACC", "CCAA").Bound().Lemma1().Witness().Size()
//	// Output:
//	// 4
func (b Bound) Witness() Code {
	side := b.engine().Sides()[0]
	code, err := b.vocabulary.witness(side)
	if size, found := atlas.Size(side.Params); found && errors.Is(err, errNoLargeWitness) {
		failf("%w. Record(%v) has %s", err, side.Params, display.Count(size, "word"))
	}
	return must(code, err)
}

var errNoLargeWitness = errors.New("the witness is too large to list, and cannot be held by generators")

// witness builds a bound's code as a list if that is quick, and else by its generators if it has any.
func (v *Vocabulary) witness(side *bound.Bound) (Code, error) {
	const fewWords, shortWords = 50_000, 14 // a list is quickly verified if it has either
	ctx, listable := v.host.Context(), side.Value <= bound.MaxWitness
	if side.Side == bound.Lower && side.Value > fewWords && (!listable || side.Params.N > shortWords) {
		code, err := side.Generated(ctx)
		if !errors.Is(err, bound.ErrNotAdditive) {
			return v.generatedCode(code), err
		} else if !listable {
			return Code{}, fmt.Errorf("%w: %w", errNoLargeWitness, err)
		}
		defer v.host.Progress("")
		v.host.Progress("Verifying " + display.Count(side.Value, "word"))
	}
	code, err := side.Witness(ctx)
	return v.newCode(code), err
}

// LaTeX returns the derivation as an array, to put between \[ and \] in a paper that uses amsmath.
func (b Bound) LaTeX() string { return b.engine().LaTeX() }

// Save writes the derivation to a JSON file, with its codes and certificates. ReadBound, and
// "dnacode bounds --check FILE" in a shell, check it again.
func (b Bound) Save(file string) {
	sides := b.engine().Sides()
	check(atomicfile.Write(file, must(bound.Marshal(b.vocabulary.host.Context(), sides...))))
}

// ReadBound checks every step of a saved bound, with a checker that shares no code with the rules,
// and returns the bound. If a step does not hold it ends the cell, naming the step. An assumption,
// or an exhaustive search without a certificate, is only compared with what is known; see Checked.
// It refuses a file that would take more than a few seconds to check.
func (v *Vocabulary) ReadBound(file string) Bound {
	lower, upper, err := bound.ReadFile(v.host.Context(), file)
	if errors.Is(err, audit.ErrTooMuchWork) {
		failf("%w; ReadBoundSlowly checks for as long as it takes", err)
	}
	check(err)
	return v.newBound(lower, upper)
}

// ReadBoundSlowly is ReadBound for as long as the check takes, as a long search's certificate needs.
func (v *Vocabulary) ReadBoundSlowly(file string) Bound {
	defer v.host.Progress("")
	v.host.Progress("Checking " + file)
	lower, upper, err := bound.Reader{Unlimited: true}.ReadFile(v.host.Context(), file)
	check(err)
	return v.newBound(lower, upper)
}

func (b Bound) String() string {
	if b.vocabulary == nil {
		return "no bound"
	}
	return b.pair.String()
}

// Display shows the derivation, as text and as typeset mathematics.
func (b Bound) Display() display.Output {
	if b.vocabulary == nil {
		return display.Output{Text: b.String()}
	}
	return b.pair.Display()
}

// carry applies a relation to whichever sides of b it says something about.
func (b Bound) carry(to Params, rule *bound.Rule) Bound {
	var carried []*bound.Bound
	var refusals []string
	for _, side := range b.engine().Sides() {
		if next, err := side.CarryTo(to.engine(), rule); err != nil {
			refusals = append(refusals, err.Error())
		} else {
			carried = append(carried, next)
		}
	}
	if carried == nil {
		failf("%s", strings.Join(refusals, "\n"))
	}
	return b.vocabulary.newBound(carried...)
}
