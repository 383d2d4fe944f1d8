package symmetry

import (
	"math/bits"
	"slices"
)

// AroundFlips returns a group of about the given order that holds many flips. It draws some small
// groups, finds for each a binary code of distance d that it keeps, and grows the one with the largest
// code. Fresh seldom meets such groups, and they keep many of the best codes.
func (b *Breeder) AroundFlips(order int) *Group {
	n := b.Params.N
	var best *Group
	var bestCode []uint32
	for range 1 << b.Random.IntN(4) {
		small := 2 + b.Random.IntN(max(1, min(n, order/4)))
		group := b.Grow(Trivial(n), small)
		if b.Random.IntN(2) == 0 {
			group = b.Regrow(group, small)
		}
		if code := b.flipCode(group, order); best == nil || len(code) > len(bestCode) {
			best, bestCode = group, code
		}
	}
	return b.Regrow(b.withFlips(best, bestCode), order)
}

// WithMoreFlips returns the group with as many more flips as it finds, up to about the given order.
func (b *Breeder) WithMoreFlips(group *Group, order int) *Group {
	return b.withFlips(group, b.flipCode(group, order))
}

// withFlips returns the group with the flips of some masks, or as it is if adjoin refuses them.
func (b *Breeder) withFlips(group *Group, masks []uint32) *Group {
	flips := make([]Map, len(masks))
	for i, mask := range masks {
		flips[i] = Flip(b.Params.N, mask)
	}
	if larger := b.adjoin(group, flips, MaxOrder); larger != nil {
		return larger
	}
	return group
}

// flipCode returns a basis of a binary code of distance d that the group keeps, and that holds its
// flips. It adds random masks with their images, for as long as the two together stay near an order.
func (b *Breeder) flipCode(group *Group, order int) []uint32 {
	const draws = 100
	code := *group.Action()
	b.Work += group.Order()*elementCost/2 + 300*draws
	for range draws {
		if larger, fits := b.withImages(code, group, b.submoduleMask(group), order); fits {
			code = larger
		}
	}
	return code.basis
}

// withImages adds a mask and its images under the group to an action's flips. It reports whether they
// still have distance d, and at most twice the order.
func (b *Breeder) withImages(code Action, group *Group, mask uint32, order int) (_ Action, fits bool) {
	for queue := []uint32{mask}; len(queue) > 0; queue = queue[1:] {
		rest := code.Reduce(queue[0])
		if rest == 0 {
			continue
		}
		b.Work += len(code.Flips) + 50
		if code.Order() > order || slices.ContainsFunc(code.Flips, func(flip uint32) bool { return bits.OnesCount32(flip^rest) < b.Params.D }) {
			return code, false
		}
		code.basis = append(code.basis, rest)
		for _, flip := range code.Flips {
			code.Flips = append(code.Flips, flip^rest)
		}
		for g := range group.generators {
			queue = append(queue, group.generators[g].Permute(rest))
		}
	}
	return code, true
}
