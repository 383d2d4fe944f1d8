package symmetry

import (
	"math/bits"
	"slices"
	"strings"
	"testing"

	"dnacode/engine/dna"
	"dnacode/engine/rng"
)

func randomMap(random *rng.Source, n int) Map {
	m := Identity(n)
	rng.Shuffle(random, m.moves[:n])
	for i := range n {
		m.moves[i] |= uint8(random.IntN(4))
	}
	m.exchange = uint8(random.IntN(2))
	return m
}

func randomWord(random *rng.Source, n int) dna.Word {
	return dna.FromPlanes(uint32(random.IntN(1<<n)), uint32(random.IntN(1<<n)))
}

func TestNotation(t *testing.T) {
	word, _ := dna.ParseWord("ACGT")
	for text, want := range map[string]string{
		"2 3 4 1": "TACG", "4ac 3ac 2ac 1ac": "ACGT", "1a 2a 3a 4a": "TCGA", "1c,2c,3c,4c": "AGCT", "1 2 3 4 x": "CATG", "2a 1 3 4 x": "AGTG",
	} {
		if m, err := Parse(text, 4); err != nil || m.Apply(word).Text(4) != want {
			t.Errorf("%q: got %s, %v; want %s", text, m.Apply(word).Text(4), err, want)
		}
	}
	for text, want := range map[string]string{"": "lists 0", "1 2 3": "lists 3", "1 2 2 4": "two positions", "1 2 3 5": `"5"`, "1 2 3 4ca": `"4ca"`, "1 2 3 a": `"a"`} {
		if _, err := Parse(text, 4); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestMapsAreIsometriesAndCompose(t *testing.T) {
	random := rng.New(1)
	for range 500 {
		n := 1 + random.IntN(32)
		a, b, u, v := randomMap(random, n), randomMap(random, n), randomWord(random, n), randomWord(random, n)
		product, inverse, rc := a.Then(&b), a.Inverse(), ReverseComplement(n)
		parsed, err := Parse(a.String(), n)
		disguised := rc.renamedBy(&Map{n: a.n, moves: a.moves})
		renaming, found := disguised.AsReverseComplement()
		if dna.Distance(a.Apply(u), a.Apply(v)) != dna.Distance(u, v) || product.Apply(u) != b.Apply(a.Apply(u)) ||
			inverse.Apply(a.Apply(u)) != u || rc.Apply(u) != u.ReverseComplement(n) || err != nil || parsed != a ||
			!found || disguised.renamedBy(&renaming) != rc {
			t.Fatalf("a = %v, b = %v, u = %s, v = %s", a, b, u.Text(n), v.Text(n))
		}
	}
}

func TestBredGroupsAreGroupsAndOrbitsAreOrbits(t *testing.T) {
	large := 0
	for seed := range 150 {
		random := rng.New(seed)
		n := 2 + random.IntN(14)
		breeder := Breeder{Params: dna.Params{Kind: dna.Kind(seed % 2), N: n, D: 1 + n/3, W: n / 2}, Random: random}
		group := breeder.Fresh(64)
		switch seed % 3 {
		case 0:
			group = breeder.Regrow(breeder.Subgroup(group, false), 64)
		case 1:
			group = breeder.WithMoreFlips(breeder.AroundFlips(32), 64)
		}
		if group.Order() >= 32 {
			large++
		}
		word := randomWord(random, n)
		var want []dna.Word
		for _, element := range group.elements {
			want = append(want, element.Apply(word))
			if !group.Contains(element.Then(breeder.element(group))) || element.Exchanges() && n%2 == 1 {
				t.Fatalf("seed %d: %v does not belong", seed, element)
			}
		}
		slices.Sort(want)
		want = slices.Compact(want)
		action := group.Action()
		got := slices.Sorted(slices.Values(action.AppendOrbit(nil, word, false)))
		if !slices.Equal(got, want) || action.Order() != group.Order() || len(action.Representatives(got)) != 1 || !group.Keeps(got) {
			t.Fatalf("seed %d: the orbit is %v, not %v", seed, got, want)
		}
		if breeder.Params.Kind == dna.RC && !group.Contains(ReverseComplement(n)) {
			t.Fatalf("seed %d: rc is missing", seed)
		}
	}
	if large < 100 {
		t.Errorf("only %d groups came near the order asked for", large)
	}
}

// No binary linear code of length 15 and distance 8 has more than the 16 words of the simplex code.
func TestGroupsAroundFlipsHoldLargeBinaryCodes(t *testing.T) {
	breeder := Breeder{Params: dna.Params{Kind: dna.Weak, N: 15, D: 8, W: 7}, Random: rng.New(1)}
	var fresh, around int
	for range 60 {
		flips := breeder.AroundFlips(64).Action().Flips
		if len(flips) > 16 || slices.ContainsFunc(flips[1:], func(flip uint32) bool { return bits.OnesCount32(flip) < 8 }) {
			t.Fatalf("the flips are %b", flips)
		}
		fresh, around = fresh+len(breeder.Fresh(64).Action().Flips), around+len(flips)
	}
	if around < 2*fresh {
		t.Errorf("they held %d flips, and fresh groups %d", around, fresh)
	}
}

func TestAutomorphismsAgainstBruteForce(t *testing.T) {
	const n = 3
	var generators []Map
	for _, text := range []string{"2 3 1", "2 1 3", "1a 2 3", "1 2 3 x"} {
		m, _ := Parse(text, n)
		generators = append(generators, m)
	}
	all := Generate(n, generators, MaxOrder)
	if all.Order() != 6*64*2 {
		t.Fatalf("there are %d maps", all.Order())
	}
	for seed := range 100 {
		breeder := Breeder{Params: dna.Params{Kind: dna.Weak, N: n}, Random: rng.New(seed)}
		action := breeder.Within(generators, 24).Action()
		words := action.AppendOrbit(action.AppendOrbit(nil, randomWord(breeder.Random, n), false), randomWord(breeder.Random, n), false)
		words = slices.Compact(slices.Sorted(slices.Values(words)))
		want := 0
		for _, m := range all.elements {
			if m.keptOf(words) == len(words) {
				want++
			}
		}
		found, _ := Automorphisms(t.Context(), words, n, 1<<30)
		if group := Generate(n, found, MaxOrder); group.Order() != want || !group.Keeps(words) {
			t.Errorf("seed %d: found %d automorphisms of %d", seed, group.Order(), want)
		}
	}
}
