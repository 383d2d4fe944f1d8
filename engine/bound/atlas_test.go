//go:build !race

package bound

import (
	"slices"
	"strings"
	"testing"

	"dnacode/engine/atlas"
	"dnacode/engine/dna"
	"dnacode/engine/search"
	"dnacode/engine/search/portfolio"
)

func TestLowerSaysWhereNobodyHasSearched(t *testing.T) {
	known, marked := must(shared.Know(t.Context(), Evidence{})), 0
	for p := range everyParams(dna.MaxLength) {
		b := known.Lower(p)
		if b.Unsearched && (atlas.Searched(p) || b.Value == known.upper.at(p).Value) || b.Unsearched != strings.Contains(b.Note(), "Nobody has searched") {
			t.Fatal(b.Derivation())
		} else if b.Value > MaxWitness && strings.Contains(b.Note(), "Search(") {
			t.Fatalf("a search cannot list so many words:\n%s", b.Derivation())
		}
		if b.Unsearched {
			marked++
		}
	}
	if marked < 1000 || rulesAlone().Lower(rc(31, 12, 9)).Unsearched {
		t.Errorf("%d bounds are marked, or one that is without the atlas", marked)
	}
}

// Record relies on this. After a change to the rules or the atlas, a campaign mends it.
func TestTheRulesAddNothingToTheShortEntries(t *testing.T) {
	known := must(shared.Know(t.Context(), Evidence{}))
	for p := range everyParams(atlas.FullLength) {
		if size, _ := atlas.Size(p); atlas.Searched(p) && size < known.Lower(p).Value {
			t.Errorf("the atlas has %d words, and\n%s", size, known.Lower(p).Derivation())
		}
	}
}

func TestConsequencesDoNotPraiseAShortSearch(t *testing.T) {
	ctx, known := t.Context(), must(shared.Know(t.Context(), Evidence{}))
	for p := range ofLength(25) {
		old := known.Lower(p)
		if !old.Unsearched || old.Value < 20 || old.Value > 60 || p.W < 3 {
			continue
		}
		trivial := must(portfolio.Ensemble{}.Run(ctx, p, search.Options{Seed: search.DefaultSeed, Steps: 20})).Code
		if trivial.Size() <= old.Value {
			continue
		}
		if praise := must(shared.Consequences(ctx, []*Bound{OfCode(trivial)}, Evidence{}, nil)); len(praise) > 0 {
			t.Errorf("%v improves %v", praise[0].After, praise[0].Before)
		}
		return
	}
	t.Skip("a short search beats the atlas nowhere at this length")
}

func TestConsequencesListUnsearchedParametersLast(t *testing.T) {
	improved := must(shared.Consequences(t.Context(), []*Bound{must(Assume(rc(9, 5, 4), Lower, 150, "a hope"))}, Evidence{}, nil))
	first := slices.IndexFunc(improved, func(i Improvement) bool { return i.Before.Unsearched })
	if first < 1 || slices.ContainsFunc(improved[first:], func(i Improvement) bool { return !i.Before.Unsearched }) {
		t.Errorf("got %v", improved)
	}
}

// Marshal writes the generators, and Unmarshal has the checker count and prove them with its own code.
func TestLargeLowerBoundsAreWitnessedAndChecked(t *testing.T) {
	ctx, known := t.Context(), must(shared.Know(t.Context(), Evidence{}))
	for _, p := range []dna.Params{rc(16, 3, 8), weak(17, 3, 9), rc(20, 4, 10), weak(20, 5, 10), weak(26, 6, 13), rc(25, 6, 12), rc(31, 12, 15), rc(32, 3, 16), weak(32, 7, 20)} {
		b := known.Lower(p)
		if code, err := b.Generated(ctx); err != nil || code.Size() < b.Value {
			t.Errorf("%v\n%s", err, b.Derivation())
		}
		data := must(Marshal(ctx, b))
		if lower, _, err := Unmarshal(ctx, data); err != nil || lower.Value != b.Value || len(data) > 10_000 {
			t.Errorf("%v came back from %d bytes as %v, %v", b, len(data), lower, err)
		}
	}
}

// The checker expands an entry with its own code, and must come to the very words that the atlas does.
func TestLongEntriesAreSavedCompactly(t *testing.T) {
	ctx, saved := t.Context(), map[string]int{}
	for _, header := range atlas.Headers() {
		p := header.Params
		if index(p)%2 == 0 {
			p.W = p.N - p.W
		}
		if header.Size <= 1000 || header.Size > 6000 || index(p)%3 != 0 {
			continue
		}
		b := atlasRule.conclude(p, Lower, header.Size)
		lower, _, err := Unmarshal(ctx, must(Marshal(ctx, b)))
		if err != nil || lower.Value != b.Value {
			t.Fatalf("%v came back as %v, %v", b, lower, err)
		}
		saved[lower.Rule.Name]++
		closed := func(b *Bound) []dna.Word {
			words := dna.WithComplements(must(b.Witness(ctx)).Words(), p.N)
			slices.Sort(words)
			return words
		}
		if !slices.Equal(closed(lower), closed(b)) {
			t.Errorf("%v came back with other words", b)
		}
	}
	if saved["Orbits"] == 0 || saved["Additive"] == 0 {
		t.Errorf("the rules were %v", saved)
	}
}
