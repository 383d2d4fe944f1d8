package symmetry

import (
	"slices"

	"dnacode/engine/dna"
	"dnacode/engine/rng"
)

// Breeder draws random groups for a family of codes. It grows a group by a map that normalises
// it, which multiplies the order by a small factor where an arbitrary map would make it huge.
type Breeder struct {
	Params dna.Params
	Random *rng.Source
	Work   int // grows by about one for each nanosecond spent
}

// elementCost is the work of listing one element of a group.
const elementCost = 120

// Least returns the group that every closed code has: that of rc, or for weak codes the trivial one.
func (b *Breeder) Least() *Group {
	if b.Params.Kind == dna.Weak {
		return Trivial(b.Params.N)
	}
	return Trivial(b.Params.N).With(ReverseComplement(b.Params.N), MaxOrder)
}

// Fresh returns a group of about the given order. For RC codes it contains rc.
func (b *Breeder) Fresh(order int) *Group {
	group := Trivial(b.Params.N)
	if b.Params.Kind == dna.RC && b.Random.IntN(3) == 0 {
		group = b.Least()
	}
	return b.Regrow(group, order)
}

// Regrow extends any group to about the given order. For RC codes the result contains rc, to
// which end its positions and letters may have been renamed.
func (b *Breeder) Regrow(group *Group, order int) *Group {
	if b.Params.Kind == dna.Weak {
		return b.Grow(group, order)
	}
	for range 6 {
		if !group.Contains(ReverseComplement(b.Params.N)) && b.Random.IntN(4) > 0 {
			if renamed := b.withReversal(b.Grow(group, 1+b.Random.IntN(1+order/2))); renamed != nil {
				return b.Grow(renamed, order)
			}
		} else if renamed := b.withReversal(group); renamed != nil {
			return b.Grow(renamed, order)
		}
	}
	return b.Grow(b.Least(), order)
}

// Grow returns a group that contains the given one and has about the given order, if it finds one.
func (b *Breeder) Grow(group *Group, order int) *Group {
	limit := min(2*order, MaxOrder)
	for failures := 0; failures < 24 && 3*group.Order() <= 2*order; {
		if larger := b.extend(group, limit); larger != nil {
			group = larger
		} else {
			failures++
		}
	}
	return group
}

func (b *Breeder) extend(group *Group, limit int) *Group {
	if b.Random.IntN(6) == 0 {
		return b.adjoin(group, b.invariantFlips(group), limit)
	}
	extra, found := b.normaliser(group, false)
	if !found {
		return nil
	}
	// The order of extra modulo the group, and those of its divisors that keep within the limit.
	index := 1
	for power := extra; !group.Contains(power); power = power.Then(&extra) {
		index++
	}
	b.Work += index * elementCost / 2
	var divisors []int
	for divisor := 2; divisor <= min(index, limit/group.Order()); divisor++ {
		if index%divisor == 0 {
			divisors = append(divisors, divisor)
		}
	}
	rng.Shuffle(b.Random, divisors)
	for _, divisor := range divisors {
		if larger := b.adjoin(group, []Map{extra.power(index / divisor)}, limit); larger != nil {
			return larger
		}
	}
	return nil
}

// adjoin returns the group with more generators, or nil if it is no larger, too large, or has an
// element that changes fewer than d positions: that one would have to fix every word of a code.
func (b *Breeder) adjoin(group *Group, extras []Map, limit int) *Group {
	larger := group
	for _, extra := range extras {
		if larger.Contains(extra) {
			continue
		}
		known := larger.Order()
		if extra.reach() < b.Params.D {
			return nil
		}
		if larger = larger.With(extra, limit); larger == nil {
			b.Work += limit * elementCost
			return nil
		}
		b.Work += larger.Order() * elementCost
		for i := known; i < larger.Order(); i++ {
			if larger.elements[i].reach() < b.Params.D {
				return nil
			}
		}
	}
	if larger == group {
		return nil
	}
	return larger
}

// submoduleMask returns a random mask, after sums of random elements have pushed it into a submodule.
func (b *Breeder) submoduleMask(group *Group) uint32 {
	mask := uint32(b.Random.IntN(1 << b.Params.N))
	for range 1 + b.Random.IntN(6) {
		element, sum := b.element(group), mask
		for term, pattern := mask, 1+b.Random.IntN(31); pattern != 0; pattern >>= 1 {
			term = element.Permute(term)
			sum ^= term & -uint32(pattern&1)
		}
		if sum != 0 {
			mask = sum
		}
	}
	return mask
}

// invariantFlips returns flips that span a small binary code which the group keeps: the images of a mask.
func (b *Breeder) invariantFlips(group *Group) []Map {
	n, mask := b.Params.N, b.submoduleMask(group)
	span := Action{basis: []uint32{mask}}
	var flips []Map
	for i := 0; i < len(span.basis) && mask != 0; i++ {
		flips = append(flips, Flip(n, span.basis[i]))
		for g := range group.generators {
			if rest := span.Reduce(group.generators[g].Permute(span.basis[i])); rest != 0 {
				span.basis = append(span.basis, rest)
			}
		}
	}
	if len(flips) > n-b.Params.D+1 || 1<<len(flips) > MaxOrder/2 {
		return nil
	}
	return flips
}

func (b *Breeder) element(group *Group) *Map { return &group.elements[b.Random.IntN(group.Order())] }

// Subgroup returns a random proper subgroup, mostly a large one. If keepLeast is set it contains
// Least, and is the group itself when that leaves no choice.
func (b *Breeder) Subgroup(group *Group, keepLeast bool) *Group {
	subgroup := Trivial(group.length())
	if keepLeast {
		subgroup = b.Least()
	}
	limit := group.Order() / 2
	for limit > 2 && b.Random.IntN(3) == 0 {
		limit /= 2
	}
	for range 12 {
		element := b.element(group).power(1 + b.Random.IntN(2)*b.Random.IntN(4))
		if larger := subgroup.With(element, limit); larger != nil {
			subgroup = larger
		}
		b.Work += min(limit, 4*subgroup.Order()) * elementCost / 2
	}
	return subgroup
}

// Within returns a random group of at most the given order inside the one that generators
// generate, which may be far too large to list. For RC codes it contains rc.
func (b *Breeder) Within(generators []Map, limit int) *Group {
	group, walk := b.Least(), NewWalk(b.Params.N, generators, b.Random)
	for try := 0; try < 16 && len(generators) > 0; try++ {
		element := walk.Next()
		element = element.power(1 + b.Random.IntN(2)*b.Random.IntN(6))
		if larger := group.With(element, limit); larger != nil {
			group = larger
		}
		b.Work += limit * elementCost / 4
	}
	return group
}

// Walk draws nearly uniform elements of a group from its generators, by product replacement.
type Walk struct {
	pool    []Map
	current Map
	random  *rng.Source
}

// NewWalk starts a walk.
func NewWalk(n int, generators []Map, random *rng.Source) *Walk {
	walk := &Walk{append(slices.Clone(generators), Identity(n), Identity(n), Identity(n)), Identity(n), random}
	for range 10 * len(walk.pool) {
		walk.Next()
	}
	return walk
}

// Next returns an element.
func (w *Walk) Next() Map {
	i := w.random.IntN(len(w.pool))
	j := (i + 1 + w.random.IntN(len(w.pool)-1)) % len(w.pool)
	w.pool[i] = w.pool[i].Then(&w.pool[j])
	w.current = w.current.Then(&w.pool[i])
	return w.current
}
