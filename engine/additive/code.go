package additive

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"

	"dnacode/engine/dna"
	"dnacode/engine/internal/gf2"
	"dnacode/engine/rng"
)

// MaxListed is the most words of a code that List returns.
const MaxListed = 1 << 22

// ErrTooLarge marks a code with more than MaxListed words.
var ErrTooLarge = errors.New("too many to list")

// Code is the words of GC-content w in a coset whose distance has been proved. It never changes.
//
// For RC parameters the coset holds the reverse complement of each of its words. The code then has
// the numerically lesser word of each pair {u, rc(u)}, and no word with u = rc(u).
type Code struct {
	params  dna.Params
	coset   *Coset
	paired  bool // the words with u = rc(u) are left out
	size    int
	padding int // the letters in the middle that Padded added
	recipe  string
}

// NewCode proves that a coset gives a code for p, and counts its words.
func NewCode(ctx context.Context, p dna.Params, coset *Coset) (*Code, error) {
	if err := checkFit(p, coset); err != nil {
		return nil, err
	}
	if p.Kind == dna.RC && !coset.keptByComplement() {
		return nil, fmt.Errorf("%v needs a coset that holds the reverse complement of each of its words", p)
	}
	lighter, _, err := coset.Lighter(ctx, p.D)
	if err != nil {
		return nil, err
	} else if lighter != 0 {
		return nil, fmt.Errorf("the coset's words %s and %s are at distance %d, and %v needs at least %d",
			coset.leader.Text(p.N), (coset.leader ^ lighter).Text(p.N), weight(lighter), p, p.D)
	}
	return &Code{params: p, coset: coset, paired: p.Kind == dna.RC, size: coset.size(p)}, nil
}

func checkFit(p dna.Params, coset *Coset) error {
	if err := p.Validate(); err != nil {
		return err
	}
	if coset == nil {
		return fmt.Errorf("%v: the coset is nil", p)
	} else if coset.n != p.N {
		return fmt.Errorf("the generators have length %d, and %v needs %d", coset.n, p, p.N)
	}
	return nil
}

// Params returns the parameters that the code was proved for.
func (c *Code) Params() dna.Params { return c.params }

// Coset returns the coset that the words come from.
func (c *Code) Coset() *Coset { return c.coset }

// Size returns the number of words.
func (c *Code) Size() int { return c.size }

// Recipe returns the expression that WithRecipe was given, or "".
func (c *Code) Recipe() string { return c.recipe }

// WithRecipe returns the same code, knowing the expression that rebuilds it.
func (c *Code) WithRecipe(recipe string) *Code {
	known := *c
	known.recipe = recipe
	return &known
}

// CosetRecipe returns the call of CosetCode that spells out the code's leader and generators.
func (c *Code) CosetRecipe() string {
	recipe := fmt.Sprintf("CosetCode(%v", c.params)
	for _, word := range append([]dna.Word{c.coset.Leader()}, c.coset.Basis()...) {
		recipe += fmt.Sprintf(", %q", word.Text(c.params.N))
	}
	return recipe + ")"
}

// Closed returns the weak code of an RC code's words and their reverse complements, as in Lemma 1.
// It has twice the size. A weak code is returned as it is.
func (c *Code) Closed() *Code {
	if c.params.Kind == dna.Weak {
		return c
	}
	return &Code{params: c.params.As(dna.Weak), coset: c.coset, paired: true, size: 2 * c.size, padding: c.padding}
}

// Exchanged returns a code as large for GC-content n − w, from the coset with A and C exchanged, and T and G.
func (c *Code) Exchanged() *Code {
	p := c.params
	p.W = p.N - p.W
	return &Code{params: p, coset: c.coset.Shifted(planeX), paired: c.paired, size: c.size, padding: c.padding}
}

// Contains reports whether the code holds a word.
func (c *Code) Contains(word dna.Word) bool {
	return word.GC() == c.params.W && c.coset.Contains(word) && c.keeps(word)
}

// keeps applies the rule about reverse complements to a word of the coset.
func (c *Code) keeps(word dna.Word) bool {
	if !c.paired {
		return true
	}
	word, n := c.withoutPadding(word)
	complement := word.ReverseComplement(n)
	return word < complement || word > complement && c.params.Kind == dna.Weak
}

// Words yields every word once, in an order that depends only on the code.
func (c *Code) Words() iter.Seq[dna.Word] {
	_, withoutGC := c.coset.basis.split()
	return func(yield func(dna.Word) bool) {
		for first := range c.firstWords() {
			for word := range sums(first, withoutGC) {
				if c.keeps(word) && !yield(word) {
					return
				}
			}
		}
	}
}

// firstWords yields one word of the coset for each of its planes x of weight w. It goes through the
// coset's planes or through all masks of that weight, whichever are fewer.
func (c *Code) firstWords() iter.Seq[dna.Word] {
	withGC, _ := c.coset.basis.split()
	return func(yield func(dna.Word) bool) {
		if c.hasFewPlanes() {
			for word := range sums(c.coset.leader, withGC) {
				if word.GC() == c.params.W && !yield(word) {
					return
				}
			}
			return
		}
		for x := range dna.Masks(c.params.N, c.params.W) {
			if word, found := c.wordWithPlane(x); found && !yield(word) {
				return
			}
		}
	}
}

func (c *Code) hasFewPlanes() bool {
	withGC, _ := c.coset.basis.split()
	return 1<<len(withGC) <= dna.Binomial(c.params.N, c.params.W)
}

// wordWithPlane returns a word of the coset that has G or C just where x says, if there is one.
func (c *Code) wordWithPlane(x uint32) (word dna.Word, found bool) {
	wanted := dna.FromPlanes(x, 0)
	rest := c.coset.basis.reduce(wanted ^ c.coset.leader)
	return wanted ^ rest, rest.GC() == 0
}

// Sample returns a word drawn uniformly. For a code without words it returns all A.
func (c *Code) Sample(random *rng.Source) dna.Word {
	_, withoutGC := c.coset.basis.split()
	for fewPlanes := c.hasFewPlanes(); c.size > 0; {
		var word dna.Word
		var found bool
		if fewPlanes {
			word = c.coset.leader ^ gf2.Combine(c.coset.basis, random.Uint64())
			found = word.GC() == c.params.W
		} else if word, found = c.wordWithPlane(randomMask(random, c.params.N, c.params.W)); found {
			word ^= gf2.Combine(withoutGC, random.Uint64())
		}
		if found && c.keeps(word) {
			return word
		}
	}
	return 0
}

// randomMask returns a uniform mask of n bits with w of them set, by Floyd's algorithm.
func randomMask(random *rng.Source, n, w int) (mask uint32) {
	for top := n - w; top < n; top++ {
		if bit := uint32(1) << random.IntN(top+1); mask&bit == 0 {
			mask |= bit
		} else {
			mask |= 1 << top
		}
	}
	return mask
}

// List returns the words in alphabetical order, verified once more as a list, or ErrTooLarge.
func (c *Code) List(ctx context.Context) (*dna.Code, error) {
	if c.size > MaxListed {
		return nil, fmt.Errorf("the code for %v has %d words, which are %w", c.params, c.size, ErrTooLarge)
	}
	words := slices.AppendSeq(make([]dna.Word, 0, c.size), c.Words())
	dna.Sort(words)
	code, err := dna.NewCode(ctx, c.params, words)
	if err != nil {
		return nil, err
	}
	return code.WithRecipe(c.recipe), nil
}
