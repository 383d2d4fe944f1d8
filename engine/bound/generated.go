package bound

import (
	"context"
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"dnacode/engine/additive"
	"dnacode/engine/atlas"
	"dnacode/engine/dna"
)

// additiveRule brings in a code that is held as its generators; see additive.Code.
var additiveRule = &Rule{Name: "Additive", calling: ", from %s", explain: func(b *Bound) (string, string) {
	return "", fmt.Sprintf("a code in a coset of 2^%d words, counted and proved from its generators", b.coset.Dimension())
}}

// OfGenerated returns the lower bound that a code held as its generators witnesses.
func OfGenerated(code *additive.Code) *Bound {
	p, size, inner := code.Params(), code.Size(), code.Unpadded()
	if p.Kind == dna.RC && inner == code || p.Kind == dna.Weak && size == code.Coset().CountByGC()[p.W] {
		return ofCoset(p, size, code.Coset(), brief(code.Recipe()))
	}
	// It comes from a DNA code, by letters in the middle or by Lemma 1 or both.
	if p.Kind == dna.Weak {
		size /= 2
	}
	b, _ := ofCoset(inner.Params().As(dna.RC), size, inner.Coset(), "").CarryTo(p.As(dna.RC), Monotonicity) // which is what padding does
	if p.Kind == dna.Weak {
		return Lemma1.conclude(p, Lower, 2*size, b)
	}
	return b
}

func ofCoset(p dna.Params, size int, coset *additive.Coset, call string) *Bound {
	return additiveRule.conclude(p, Lower, size).with(proof{coset: coset, call: call})
}

// parseCoset reads the coset of a step that has been checked.
func parseCoset(n int, leader string, generators []string) (*additive.Coset, error) {
	var words []dna.Word
	for _, text := range append(slices.Clone(generators), leader) {
		word, err := dna.ParseWord(text)
		if err != nil {
			return nil, err
		}
		words = append(words, word)
	}
	code, err := additive.Span(n, words[:len(generators)])
	if err != nil {
		return nil, err
	}
	return code.Shifted(words[len(generators)]), nil
}

// ErrNotAdditive marks a lower bound whose derivation does not give a coset of an additive code.
var ErrNotAdditive = errors.New("its code is no coset of an additive code")

// Generated returns a code of at least b.Value words that is held as its generators, however large
// it is. It follows the derivation as Witness does, and fails with ErrNotAdditive at a step that
// works only on lists of words.
func (b *Bound) Generated(ctx context.Context) (*additive.Code, error) {
	switch err := b.refuseUpper(); {
	case err != nil:
		return nil, err
	case b.hasGenerators():
		return atlas.Generated(ctx, b.Params)
	case b.carriesRC():
		return b.carryRC(ctx)
	}
	coset, err := b.follow(ctx)
	if err != nil {
		return nil, err
	}
	code, err := additive.NewCode(ctx, b.Params, coset)
	if err == nil && code.Size() < b.Value {
		return nil, fmt.Errorf("the rule %s built %d words for %v, which is a bug in dnacode", b.Rule.Name, code.Size(), b)
	}
	return code, err
}

func (b *Bound) carriesRC() bool {
	return b.Rule == Lemma1 || b.Params.Kind == dna.RC && (b.Rule == Monotonicity || b.Rule == Mirror)
}

// carryRC follows a relation from a DNA code. That takes more than its coset, which does not hold
// its reverse complements once it is padded.
func (b *Bound) carryRC(ctx context.Context) (*additive.Code, error) {
	code, err := b.From[0].Generated(ctx)
	switch {
	case err != nil:
		return nil, err
	case b.Rule == Lemma1 && code.Unpadded() == code:
		return code.Closed(), nil
	case b.Rule == Lemma1:
		return code.Closed().WithRecipe(code.Recipe() + ".Bound().Lemma1().Witness()"), nil
	}
	inner := code.Unpadded()
	if b.Rule == Mirror {
		inner = inner.Exchanged()
	}
	if code, err = inner.Padded(b.Params); err != nil || code.Unpadded() == code {
		return code, err
	}
	return code.WithRecipe(fmt.Sprintf("%s.Bound().Monotonicity(%v).Witness()", inner.CosetRecipe(), b.Params)), nil
}

// follow returns a coset that holds a code for a lower bound.
func (b *Bound) follow(ctx context.Context) (*additive.Coset, error) {
	if b.carriesRC() {
		code, err := b.carryRC(ctx)
		if err != nil {
			return nil, err
		}
		return code.Coset(), nil
	}
	var parts []*additive.Coset
	for _, premise := range b.From {
		part, err := premise.follow(ctx)
		if err != nil {
			return nil, err
		}
		parts = append(parts, part)
	}
	p := b.Params
	switch rule := b.Rule; {
	case rule == additiveRule:
		return b.coset, nil
	case rule == atlasRule:
		spelled, err := b.spelledOut(ctx)
		if err != nil {
			return nil, err
		} else if spelled.Rule == additiveRule {
			return spelled.coset, nil
		}
	case rule == cosetRule:
		return fullCoset(b), nil
	case rule == closedRule && hasClosedCoset(p):
		return closedCoset(p), nil
	case rule == Inclusion || rule == Monotonicity && p.N == b.From[0].Params.N:
		return parts[0], nil
	case rule == Mirror:
		return parts[0].Shifted(dna.FromPlanes(ones(p.N), 0)), nil
	case rule == Monotonicity:
		added := letter(2*(p.W-b.From[0].Params.W)) << (p.N - 1)
		return mapCoset(parts[0], p.N, func(word dna.Word) dna.Word { return word | added }), nil
	case rule == Shortening || rule == Puncturing:
		return deletePosition(b, parts[0]), nil
	case rule == parityRule:
		return mapCoset(binaryPart(parts[0]), p.N, func(word dna.Word) dna.Word { return withParity(word, p.N-1) }), nil
	case rule == concatenationRule && p.Kind == dna.Weak:
		n := parts[0].Length()
		second := mapWords(parts[1].Basis(), func(word dna.Word) dna.Word { return word << n })
		return spanned(p.N, parts[0].Leader()|parts[1].Leader()<<n, slices.Concat(parts[0].Basis(), second)), nil
	}
	return nil, fmt.Errorf("%v is by the rule %s, and %w", b, b.Rule.Name, ErrNotAdditive)
}

func spanned(n int, leader dna.Word, generators []dna.Word) *additive.Coset {
	code, _ := additive.Span(n, generators) // which fails only for words of the wrong length
	return code.Shifted(leader)
}

func wholeSpace(n int) *additive.Coset {
	space, _ := additive.Kernel(n, nil)
	return space
}

// mapCoset returns the image of a coset under an affine map to words of length n.
func mapCoset(c *additive.Coset, n int, change func(dna.Word) dna.Word) *additive.Coset {
	return spanned(n, change(c.Leader()), mapWords(c.Basis(), func(word dna.Word) dna.Word { return change(word) ^ change(0) }))
}

func parityOf(word dna.Word) int { return bits.OnesCount64(uint64(word)) % 2 }

// restrict returns the words of a coset whose bits under a mask have a parity, or nil if none has.
func restrict(c *additive.Coset, mask dna.Word, parity int) *additive.Coset {
	if c == nil {
		return nil
	}
	basis, leader := c.Basis(), c.Leader()
	if at := slices.IndexFunc(basis, func(word dna.Word) bool { return parityOf(word&mask) == 1 }); at >= 0 {
		odd := basis[at]
		basis = mapWords(basis, func(word dna.Word) dna.Word { return word ^ odd*dna.Word(parityOf(word&mask)) })
		leader ^= odd * dna.Word(parityOf(leader&mask)^parity)
	}
	if parityOf(leader&mask) != parity {
		return nil
	}
	return spanned(c.Length(), leader, basis)
}

// binaryPart returns the words of a coset that have no G or C.
func binaryPart(c *additive.Coset) *additive.Coset {
	for i := range c.Length() {
		c = restrict(c, dna.FromPlanes(1<<i, 0), 0)
	}
	return c
}

// fullest returns the first of some cosets with the most words of GC-content w. It skips nil.
func fullest(cosets []*additive.Coset, w int) (at int) {
	most := -1
	for i, c := range cosets {
		if c == nil {
			continue
		} else if words := c.CountByGC()[w]; words > most {
			at, most = i, words
		}
	}
	return at
}

// deletePosition is removeCommonest for a coset.
func deletePosition(b *Bound, c *additive.Coset) *additive.Coset {
	long := b.From[0].Params
	var parts []*additive.Coset // two for each position
	for i := range long.N {
		part := restrict(c, dna.FromPlanes(1<<i, 0), long.W-b.Params.W)
		if y := dna.FromPlanes(0, 1<<i); b.Rule == Shortening {
			parts = append(parts, restrict(part, y, 0), restrict(part, y, 1))
		} else {
			parts = append(parts, part, nil)
		}
	}
	at := fullest(parts, long.W)
	return mapCoset(parts[at], b.Params.N, func(word dna.Word) dna.Word { return remove(word, at/2) })
}
