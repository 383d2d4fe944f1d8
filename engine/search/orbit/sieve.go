package orbit

import (
	"math/bits"
	"slices"

	"dnacode/engine/dna"
	"dnacode/engine/rng"
	"dnacode/engine/search/scan"
	"dnacode/engine/search/trial"
)

const (
	fibreBits  = 14      // a fibre has up to 2^fibreBits words
	maxListed  = 200_000 // with more x planes than this, a sample stands in for them
	sampleSize = 4096    // the x planes that the orbits of the sample have together
)

// candidate is an orbit whose words are at distance at least d from each other.
type candidate struct {
	word       dna.Word // one of its words
	size       int32    // the words that it adds to a closed code
	fullLength bool     // whether it has as many words as the group has maps
}

// sieve lists the candidates of a group without visiting all words.
//
// A word is a plane x, which says where G and C stand, and a plane y. The group permutes the x planes,
// so one from each of their orbits is enough. The group's flips, the maps that only complement bases,
// change y alone, so y may be taken as 0 at their pivots; see symmetry.Action. The other positions of
// y are split into inner and outer ones. The words with one x and one value of the outer positions
// are a fibre, which vector code tests 64 words at a time.
//
// That works because, for a fixed x, a map changes y by a linear map plus a constant. The linear part
// is tabulated once for the group, and the constant is worked out for each fibre. A word survives if
// each of its images, and each fixed word, is either the word itself or at distance at least d.
type sieve struct {
	*solver
	skipsDeadFibres bool
	trace           *tableTrace // see leftovers.go; nil outside a search

	planes  []uint32 // the x planes
	short   int      // how many planes, at the front, some map other than a flip fixes: only they have short orbits
	sampled bool     // planes is only a sample
	inner   []uint32 // the free positions of y that vary within a fibre, a bit each
	outer   []uint32 // and those that tell fibres apart
	// tables holds the y planes of a fibre, and then for each coset of the flips what it changes in them.
	tables     []uint32
	stride     int                            // the length of one table
	tests      []scan.Test                    // for the current fibre
	byDistance [dna.MaxLength + 1][]scan.Test // the same, by the distance between the x planes
	stabiliser []int                          // the cosets that keep the current x plane, but for the first
	taken      []uint32                       // the y planes of fixed words on the current x plane
}

// prepare makes the tables and lists the x planes, for the solver's group.
func (s *sieve) prepare() {
	s.inner, s.outer = s.inner[:0], s.outer[:0]
	for free := uint32(1<<s.params.N-1) &^ s.action.Pivots(); free != 0; free &= free - 1 {
		if len(s.inner) < fibreBits {
			s.inner = append(s.inner, free&-free)
		} else {
			s.outer = append(s.outer, free&-free)
		}
	}
	s.stride = scan.Block + scan.Blocks(1<<len(s.inner))
	s.tables = slices.Grow(s.tables[:0], s.stride*(len(s.action.Leaders)+1))[:s.stride*(len(s.action.Leaders)+1)]
	start := s.tables[:min(len(s.tables), shortTablesLength(s.params.N))]
	for i := range start {
		start[i] = unwritten
	}
	s.fillTable(s.tables, func(bit uint32) uint32 { return bit })
	for i := range s.action.Leaders {
		if !s.action.Mirrored[i] {
			s.fillTable(s.tables[(i+1)*s.stride:], func(bit uint32) uint32 { return bit ^ s.action.Leaders[i].Permute(bit) })
		}
	}
	if s.trace != nil {
		if s.trace.record(start); 1<<len(s.inner) < scan.Block {
			s.trace.complete(s.ctx, s.tables)
		}
	}
	s.work += len(s.tables) / 2
	s.listPlanes()
}

// fillTable tabulates a linear map of the inner positions in two parts: its 64 values on the first
// six positions, and then those on the others. Any value is the sum of one from each part.
func (s *sieve) fillTable(table []uint32, image func(bit uint32) uint32) {
	const blockBits = 6
	table[0], table[scan.Block] = 0, 0
	for i, bit := range s.inner {
		part, half := table, 1<<i
		if i >= blockBits {
			part, half = table[scan.Block:], half>>blockBits
		}
		vector := image(bit)
		for j, value := range part[:half] {
			part[half+j] = value ^ vector
		}
	}
}

// listPlanes lists the least x plane of each orbit, or of a sample of the orbits.
func (s *sieve) listPlanes() {
	p, leaders := s.params, s.action.Leaders
	count := dna.Binomial(p.N, p.W)
	s.planes, s.short, s.sampled = s.planes[:0], 0, count > maxListed || p.N > 24
	image := func(leader int, x uint32) uint32 {
		if leaders[leader].Exchanges() {
			x ^= 1<<p.N - 1
		}
		s.work += p.N / 2
		return leaders[leader].Permute(x)
	}
	if s.sampled {
		for range 1 + sampleSize/len(leaders) {
			x := trial.RandomMask(s.random, p.N, p.W)
			least := x
			for i := range leaders {
				least = min(least, image(i, x))
			}
			s.planes = append(s.planes, least)
		}
		slices.Sort(s.planes)
		s.planes = slices.Compact(s.planes)
		return
	}
	seen := make([]uint64, scan.Blocks(1<<p.N))
	for x := range dna.Masks(p.N, p.W) {
		if seen[x/64]>>(x%64)&1 == 0 {
			fixed := false
			for i := 1; i < len(leaders); i++ {
				other := image(i, x)
				seen[other/64] |= 1 << (other % 64)
				fixed = fixed || other == x
			}
			if s.planes = append(s.planes, x); fixed {
				s.planes[s.short], s.planes[len(s.planes)-1] = x, s.planes[s.short]
				s.short++
			}
		}
	}
	s.work += 3 * count
}

// list appends to pool the candidates that are at distance at least d from the fixed words. It
// reports whether these are all, as they are unless it finds about limit or spends the budget.
// Short orbits are rare and often make the best codes, so their planes go first, with two thirds of both.
func (s *sieve) list(pool []candidate, fixed []dna.Word, limit, budget int) (_ []candidate, complete bool) {
	quota, deadline := max(8*limit/len(s.planes)>>len(s.outer), 256), s.work+budget
	pool, shortComplete := s.listOn(s.planes[:s.short], pool, fixed, quota, limit*2/3, deadline-budget/3)
	pool, complete = s.listOn(s.planes[s.short:], pool, fixed, quota, limit, deadline)
	return pool, complete && shortComplete && !s.sampled
}

// listOn is list for some x planes, with a quota of candidates for each fibre. It takes the planes in
// turn, each from a random fibre on, so that a list which is cut short is spread over all of them.
func (s *sieve) listOn(planes []uint32, pool []candidate, fixed []dna.Word, quota, limit, deadline int) (_ []candidate, complete bool) {
	rng.Shuffle(s.random, planes)
	offset := s.random.IntN(1 << len(s.outer))
	alive := make([]uint64, s.stride-scan.Block)
	complete = true
	for fibre := range len(planes) << len(s.outer) {
		if len(pool) >= limit || s.work > deadline || s.ctx.Err() != nil {
			return pool, false
		}
		plane, y := fibre%len(planes), uint32(0)
		for i, bit := range s.outer {
			y |= bit & -uint32((fibre/len(planes)+offset*(2*plane+1))>>i&1)
		}
		base := dna.FromPlanes(planes[plane], y)
		if !s.chooseTests(base, fixed) {
			continue
		}
		s.work += 3*s.unit.Sieve(s.tables, s.tests, s.params.D, alive)/2 + 5*len(alive)
		if len(s.inner) < 6 {
			alive[0] &= 1<<(1<<len(s.inner)) - 1
		}
		var all bool
		pool, all = s.collect(pool, base, alive, len(pool)+quota)
		complete = complete && all
	}
	return pool, complete
}

// chooseTests lists what the words of base's fibre must pass, the hardest first. Words whose
// x planes differ in d positions need no test. It returns false if a flip rules out every word. With
// skipsDeadFibres it does so too for any map that changes every word of the fibre, and none in d positions.
func (s *sieve) chooseTests(base dna.Word, fixed []dna.Word) bool {
	d := s.params.D
	s.stabiliser, s.taken = s.stabiliser[:0], s.taken[:0]
	for distance := range d {
		s.byDistance[distance] = s.byDistance[distance][:0]
	}
	for i := range s.action.Leaders {
		differ, offset := (s.action.Leaders[i].Apply(base) ^ base).Planes()
		if differ == 0 && i > 0 {
			s.stabiliser = append(s.stabiliser, i)
		}
		if distance := bits.OnesCount32(differ); distance < d && !s.action.Mirrored[i] {
			for _, flip := range s.action.Flips {
				if i == 0 && flip != 0 {
					if bits.OnesCount32(flip) < d {
						return false
					}
					continue
				}
				if moved, changed := s.action.Moved(i), offset^flip; s.skipsDeadFibres && differ|changed&^moved != 0 && bits.OnesCount32(differ|changed|moved) < d {
					s.work += 50 + i*(s.params.N+5)
					return false
				}
				s.byDistance[distance] = append(s.byDistance[distance], scan.Test{Table: uint32((i + 1) * s.stride), Offset: offset ^ flip, Differ: differ})
			}
		}
	}
	for _, word := range fixed {
		differ, offset := (word ^ base).Planes()
		if distance := bits.OnesCount32(differ); distance < d {
			s.byDistance[distance] = append(s.byDistance[distance], scan.Test{Offset: offset, Differ: differ})
			if distance == 0 {
				s.taken = append(s.taken, uint32(word))
			}
		}
	}
	s.tests = s.tests[:0]
	for distance := range d {
		s.tests = append(s.tests, s.byDistance[distance]...)
	}
	s.work += 50 + len(s.action.Leaders)*(s.params.N+5) + 2*len(fixed) + 2*len(s.tests)
	return true
}

// collect appends a candidate for each orbit among the survivors, until pool has limit of them.
func (s *sieve) collect(pool []candidate, base dna.Word, alive []uint64, limit int) (_ []candidate, all bool) {
	start := s.random.IntN(len(alive))
	for i := range alive {
		block := (start + i) & (len(alive) - 1)
		for set := alive[block]; set != 0; set &= set - 1 {
			if len(pool) >= limit {
				return pool, false
			}
			word := base ^ dna.Word(s.tables[bits.TrailingZeros64(set)]^s.tables[scan.Block+block])
			s.work += 8
			if stabiliserOrder := s.stabiliserOrderOf(word); stabiliserOrder > 0 && !slices.Contains(s.taken, uint32(word)) {
				if found := s.newCandidate(word, stabiliserOrder); found.size > 0 {
					pool = append(pool, found)
				}
			}
		}
	}
	return pool, true
}

// stabiliserOrderOf returns the number of maps that fix a word. It returns 0 unless the word is the
// least of its orbit on this x plane, so that each orbit is listed once.
func (s *sieve) stabiliserOrderOf(word dna.Word) int {
	stabiliserOrder := 1
	for _, i := range s.stabiliser {
		s.work += s.params.N + 5
		switch y := s.action.Reduce(uint32(s.action.Leaders[i].Apply(word))); {
		case y < uint32(word):
			return 0
		case y == uint32(word):
			stabiliserOrder++
		}
	}
	return stabiliserOrder
}
