package orbit

import (
	"context"
	"slices"
	"strings"
	"testing"

	"dnacode/engine/dna"
	"dnacode/engine/rng"
	"dnacode/engine/search"
	"dnacode/engine/search/scan"
	"dnacode/engine/search/symmetry"
	"dnacode/engine/search/trial"
)

// plainCandidates is the oracle of the sieve: it tries the orbit of every word. It returns what
// each candidate adds to a closed code, by its least word.
func plainCandidates(p dna.Params, action *symmetry.Action, fixed []dna.Word) map[dna.Word]int {
	sizes, seen := map[dna.Word]int{}, map[dna.Word]bool{}
	for word := range p.As(dna.Weak).Admissible() {
		if seen[word] {
			continue
		}
		orbit := action.AppendOrbit(nil, word, false)
		for _, image := range orbit {
			seen[image] = true
		}
		near := func(other dna.Word) bool { return dna.Distance(word, other) < p.D }
		others := slices.DeleteFunc(slices.Clone(orbit), func(image dna.Word) bool { return image == word })
		if size := len(trial.Open(p, orbit)) * trial.Multiplicity(p); size > 0 && !slices.ContainsFunc(slices.Concat(others, fixed), near) {
			sizes[slices.Min(orbit)] = size
		}
	}
	return sizes
}

func TestSieveListsEveryCandidateOnce(t *testing.T) {
	listed := 0
	for seed := range 240 {
		random := rng.New(seed)
		p := dna.Params{Kind: dna.Kind(seed % 2), N: 3 + random.IntN(6)}
		p.D, p.W = 1+random.IntN(p.N), p.N/2-random.IntN(2)
		if seed < 2 { // several fibres to a plane
			p.N, p.D, p.W = 16, 8, 0
		}
		breeder := symmetry.Breeder{Params: p, Random: random}
		var s solver
		draw := breeder.Fresh
		if s.sieve.skipsDeadFibres = seed >= 120; s.sieve.skipsDeadFibres {
			draw = breeder.AroundFlips
		}
		s.begin(t.Context(), trial.Turn{Params: p, Random: random, Unit: scan.Choose(false)}, draw(2+random.IntN(2+seed%120)))
		var fixed []dna.Word
		for range 2 {
			pool, complete := s.sieve.list(nil, fixed, 1<<30, 1<<50)
			want := plainCandidates(p, s.action, fixed)
			if !complete || len(pool) != len(want) {
				t.Fatalf("seed %d, %v: %d candidates, want %d", seed, p, len(pool), len(want))
			}
			for _, c := range pool {
				orbit := s.appendOrbit(nil, c)
				if want[slices.Min(orbit)] != int(c.size) {
					t.Fatalf("seed %d, %v: the orbit of %s is wrong or repeated", seed, p, c.word.Text(p.N))
				}
				delete(want, slices.Min(orbit))
				fixed = orbit
				listed++
			}
		}
	}
	if listed < 10_000 {
		t.Errorf("only %d candidates were compared", listed)
	}
}

// A few units of work seldom change a short search's words, so this compares the work of each trial.
func TestThreadsChangeNoCountOfWork(t *testing.T) {
	p := dna.Params{Kind: dna.RC, N: 7, D: 3, W: 2}
	counts := func(threads int) (work []int) {
		plan := NewFlipsPlanner()
		_, err := trial.Run(t.Context(), p, Flips{}, search.Options{Steps: 60, Threads: threads}, func(turn trial.Turn) trial.Trial {
			run := plan(turn)
			return func(ctx context.Context) trial.Outcome {
				outcome := run(ctx)
				learn, count := outcome.Learn, outcome.Work
				outcome.Learn = func() { learn(); work = append(work, count) }
				return outcome
			}
		})
		if err != nil {
			t.Fatal(err)
		}
		return work
	}
	if one, many := counts(1), counts(8); len(one) != 60 || !slices.Equal(one, many) {
		t.Errorf("one thread counted\n%v\nand eight\n%v", one, many)
	}
}

func TestAGivenGroupKeepsTheCode(t *testing.T) {
	p := dna.Params{Kind: dna.RC, N: 7, D: 4, W: 3}
	method := Method{Generators: []string{"2 3 4 5 6 7 1"}}
	result, err := method.Run(t.Context(), p, search.Options{Steps: 6})
	group, _ := method.group(p)
	if err != nil || result.Code.Size() == 0 || group.Order() != 14 || !group.Keeps(sortedClosure(p, result.Code.Words())) {
		t.Fatalf("got %+v, %v", result, err)
	}
	if !strings.Contains(result.Code.Recipe(), `Symmetric("2 3 4 5 6 7 1")`) {
		t.Errorf("the recipe is %s", result.Code.Recipe())
	}
	for want, generators := range map[string][]string{
		"lists 2 positions": {"2 1"},
		"needs n = 2w":      {"1 2 3 4 5 6 7 x"},
		"more than 16384":   {"2 3 4 5 6 7 1", "2 1 3 4 5 6 7a"},
	} {
		if _, err := (Method{generators}).Run(t.Context(), p, search.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v", generators, err)
		}
	}
}

// A word that is its own reverse complement adds nothing to a code, and a pool may hold no other.
func TestTabuSearchAmongWorthlessCandidates(t *testing.T) {
	p, random := dna.Params{Kind: dna.RC, N: 4, D: 4, W: 2}, rng.New(1)
	breeder, s := symmetry.Breeder{Params: p, Random: random}, new(solver)
	s.begin(t.Context(), trial.Turn{Params: p, Random: random, Unit: scan.Choose(false)}, breeder.Least())
	word, _ := dna.ParseWord("ACGT")
	s.tabu.load(s, []candidate{s.newCandidate(word, 2)}, 0)
	if s.tabu.run(10, trial.Millisecond); s.tabu.bestSize != 0 || len(s.tabu.chosen) != 1 {
		t.Errorf("it chose %v, for %d words", s.tabu.chosen, s.tabu.bestSize)
	}
}
