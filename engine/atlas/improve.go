package atlas

import (
	"context"
	"errors"
	"math"
	"slices"

	"dnacode/engine/additive"
	"dnacode/engine/dna"
	"dnacode/engine/rng"
	"dnacode/engine/search"
	"dnacode/engine/search/algebraic"
	"dnacode/engine/search/derive"
	"dnacode/engine/search/orbit"
	"dnacode/engine/search/symmetry"
	"dnacode/engine/search/trial"
)

// Campaign is a search for larger codes than a folder holds.
type Campaign struct {
	Folder Folder
	Cells  []dna.Params
	Method search.Method // nil leaves out the search for lists
	// ConstructSteps, if above 0, is the steps of a search among the algebraic constructions.
	ConstructSteps int
	// Options limit each search. Round r uses the r-th seed that derives from theirs.
	Options search.Options
	Rounds  int // 0 means until ctx ends, or all are settled
	// Ceiling, if set, returns an upper bound. A search ends there, and an entry that meets it is left alone.
	Ceiling func(context.Context, dna.Params) (int, error)
	// Report is called for each new entry.
	Report func(Change)

	derived map[derivation]bool
	settled map[dna.Params]bool
}

// derivation is some parameters, and an entry of a given size that a code for it has been derived from.
type derivation struct {
	p, from dna.Params
	size    int
}

// Run goes round the parameters. For each it constructs and searches anew, derives codes from the
// neighbouring entries, and carries on from the best of those and from the entry. It saves as it
// goes, and returns early once nothing is left that it could improve.
func (c *Campaign) Run(ctx context.Context) error {
	c.derived, c.settled = map[derivation]bool{}, map[dna.Params]bool{}
	open := slices.Clone(c.Cells)
	for round := 0; (c.Rounds == 0 || round < c.Rounds) && len(open) > 0; round++ {
		for _, p := range open {
			options := c.Options
			options.Seed = rng.Derive(options.Seed, round)
			if err := c.visit(ctx, stored(p), options); ctx.Err() != nil && (err == nil || errors.Is(err, ctx.Err())) {
				return nil
			} else if err != nil {
				return err
			}
		}
		open = slices.DeleteFunc(open, c.Settled)
	}
	return nil
}

// Settled reports whether Run found that it can do no more for p: its code meets the ceiling, or
// is too large for a search and constructions were not asked for.
func (c *Campaign) Settled(p dna.Params) bool { return c.settled[stored(p)] }

func (c *Campaign) visit(ctx context.Context, p dna.Params, options search.Options) (err error) {
	if err := p.Validate(); err != nil {
		return err
	}
	if c.Ceiling != nil {
		if options.Target, err = c.Ceiling(ctx, p); err != nil {
			return err
		}
	}
	// review reads the folder's code, and notes whether it is settled.
	var header Header
	listable := func() bool { return c.Method != nil && header.Size < trial.MaxWords(p) }
	review := func() (err error) {
		header, err = c.Folder.Header(p)
		c.settled[p] = c.Ceiling != nil && header.Size >= options.Target || !listable() && c.ConstructSteps == 0
		return err
	}
	if err := review(); err != nil || c.settled[p] && header.Replays { // an optimal code without a recipe gets one more try
		return err
	}
	if c.ConstructSteps > 0 {
		if err := c.construct(ctx, p, search.Options{Seed: options.Seed, Steps: c.ConstructSteps, Target: options.Target}); err != nil {
			return err
		}
		if err := review(); err != nil || c.settled[p] && header.Replays {
			return err
		}
	}
	if !listable() {
		return nil
	}
	return errors.Join(c.searchAndPolish(ctx, p, options), c.shareEntry(ctx, p), review())
}

// construct searches among the constructions, and shares what it finds.
func (c *Campaign) construct(ctx context.Context, p dna.Params, options search.Options) error {
	code, err := algebraic.Construct(ctx, p, options)
	if errors.Is(err, algebraic.ErrNone) {
		return nil
	} else if err != nil {
		return err
	}
	return c.share(ctx, code)
}

// shareEntry shares p's entry if it is an additive code, as those of Linear often are.
func (c *Campaign) shareEntry(ctx context.Context, p dna.Params) error {
	header, text, err := c.Folder.read(p)
	if errors.Is(err, ErrMissing) || err == nil && header.Form != Additive {
		return nil
	} else if err != nil {
		return err
	}
	e, err := parse(text)
	if err != nil {
		return err
	}
	// The entry's words are at distance d, but the rest of their coset need not be.
	if span, err := additive.Span(p.N, e.basis); err == nil && len(e.words) == 1 {
		if code, err := additive.NewCode(ctx, p, span.Shifted(e.words[0])); err == nil {
			return c.share(ctx, code.WithRecipe(code.CosetRecipe()))
		}
	}
	return nil
}

// share offers an additive code to the folder for every w, and passes it on to the neighbouring lengths.
func (c *Campaign) share(ctx context.Context, code *additive.Code) error {
	for queue := []*additive.Code{code}; len(queue) > 0; queue = queue[1:] {
		changes, err := c.Folder.OfferGenerators(context.WithoutCancel(ctx), queue[0])
		if err != nil {
			return err
		} else if len(changes) == 0 || ctx.Err() != nil {
			continue
		}
		for _, change := range changes {
			if best, _ := c.Folder.Header(change.Params); c.Report != nil && change.Params == queue[0].Params() && best.Size == change.Size {
				c.Report(change)
			}
		}
		if !slices.ContainsFunc(changes, func(change Change) bool {
			return change.Params.W+1 >= change.Params.N/2 && change.Size-change.Before > change.Before/32
		}) {
			continue // a slightly fuller coset is not worth passing on
		}
		refitted, err := c.refit(ctx, queue[0], queue[0] == code)
		if err != nil {
			return err
		}
		queue = append(queue, refitted...)
	}
	return nil
}

// refit returns the codes that a construction gives at neighbouring lengths, where they are larger than
// the folder's. Only a fresh one is extended, since each extension is a little worse.
func (c *Campaign) refit(ctx context.Context, code *additive.Code, fresh bool) (better []*additive.Code, err error) {
	from := code.Params()
	for _, kind := range slices.Compact([]dna.Kind{from.Kind, dna.Weak}) {
		for _, step := range []struct{ n, d int }{{-1, -1}, {-1, 0}, {-2, -2}, {-2, 0}, {1, 0}} {
			p := dna.Params{Kind: kind, N: from.N + step.n, D: from.D + step.d}
			if p.W = p.N / 2; kind == dna.RC && p.N%2 == 0 {
				p.W -= (p.W + from.W*(1-from.N%2)) % 2 // such a code suits either odd w or even w
			}
			if p.Validate() != nil || p.N < 3 || !algebraic.CanRefit(p, from) || step.n == -2 && kind == dna.Weak || step.n > 0 && !fresh {
				continue
			}
			t, err := c.Folder.table(p)
			if err != nil {
				return nil, err
			}
			// Its share of the words of GC-content w is at most doubled by parity, and a little more by luck.
			dimension := code.Coset().Dimension() + 2*min(0, step.n-step.d)
			hope := math.Ldexp(float64(dna.Binomial(p.N, p.W)), dimension-p.N+1) / float64(trial.Multiplicity(p))
			if known := t.at(p).size; known == 0 && !fresh || float64(known) > 1.5*hope+100 || algebraic.Fit(ctx, p, code).Size <= known {
				continue
			}
			next, err := algebraic.Refit(ctx, p, code)
			if err != nil {
				return nil, err
			}
			better = append(better, next)
		}
	}
	return better, nil
}

func (c *Campaign) searchAndPolish(ctx context.Context, p dna.Params, options search.Options) error {
	if err := c.search(ctx, p, c.Method, options); err != nil {
		return err
	}
	record, err := c.Folder.Record(ctx, p)
	if errors.Is(err, ErrMissing) { // the code found was too long to keep
		return nil
	} else if err != nil {
		return err
	}
	derived, err := c.deriveBest(ctx, p, record.Size())
	if err != nil {
		return err
	}
	options.Steps, options.Stall, options.Duration = (options.Steps+7)/8, (options.Stall+7)/8, (options.Duration+7)/8
	for _, options.From = range []*dna.Code{derived, record} {
		if options.From != nil && ctx.Err() == nil {
			if err := c.search(ctx, p, orbit.Method{}, options); err != nil {
				return err
			}
		}
	}
	if method, found := underSmallSubgroup(ctx, record, options.Seed); found && ctx.Err() == nil {
		options.From = record
		return c.search(ctx, p, method, options)
	}
	return nil
}

// underSmallSubgroup returns a search under few of a large code's symmetries. Symmetric alone polishes
// such a code under large groups, whose orbits are too long for its holes.
func underSmallSubgroup(ctx context.Context, code *dna.Code, seed int) (method orbit.Method, found bool) {
	const large, mostOrbits = 3000, 8000 // in the closed code; more orbits would make a long entry
	p := code.Params()
	closed := trial.Close(p, code.Words())
	if len(closed) < large {
		return method, false
	}
	slices.Sort(closed)
	generators, _ := symmetry.Automorphisms(ctx, closed, p.N, trial.Second/2)
	breeder, least := symmetry.Breeder{Params: p, Random: rng.New(seed)}, max(2, len(closed)/mostOrbits)
	group := breeder.Within(generators, trial.Scale(breeder.Random, 2*least, max(32, 8*least)))
	for _, generator := range group.Generators() {
		method.Generators = append(method.Generators, generator.String())
	}
	return method, group.Order() >= least
}

// search offers the folder the result of a search, and what it has found whenever that has stood for a while.
func (c *Campaign) search(ctx context.Context, p dna.Params, method search.Method, options search.Options) error {
	const patience = 25 // reports, which come five times a second
	var failure error
	size, reports := 0, 0
	options.Progress = func(progress search.Progress) {
		if progress.Size > size {
			size, reports = progress.Size, 0
		}
		if reports++; reports == patience && failure == nil {
			var code *dna.Code
			if code, failure = progress.Best(); failure == nil {
				failure = c.offer(ctx, code)
			}
		}
	}
	result, err := method.Run(ctx, p, options)
	if err != nil || failure != nil {
		return errors.Join(err, failure)
	}
	return c.offer(ctx, result.Code)
}

func (c *Campaign) offer(ctx context.Context, code *dna.Code) error {
	change, err := c.Folder.Offer(context.WithoutCancel(ctx), code)
	if errors.Is(err, ErrTooLong) {
		return nil
	}
	if change != nil && err == nil && c.Report != nil {
		c.Report(*change)
	}
	return err
}

// deriveBest returns the largest code that a neighbour not yet tried gives, if it comes near size.
func (c *Campaign) deriveBest(ctx context.Context, p dna.Params, size int) (best *dna.Code, err error) {
	for _, neighbour := range neighbours(p) {
		header, err := c.Folder.Header(neighbour.params)
		if err != nil {
			return nil, err
		}
		key := derivation{p, neighbour.params, header.Size}
		hope := int(neighbour.share * float64(header.Size*trial.Multiplicity(neighbour.params)/trial.Multiplicity(p)))
		if header.Size == 0 || header.Size > 2*trial.MaxWords(neighbour.params) || c.derived[key] || 10*hope < 7*size {
			continue
		}
		c.derived[key] = true
		code, err := c.Folder.Record(ctx, neighbour.params)
		if err == nil {
			code, err = derive.Code(ctx, p, code)
		}
		if err != nil {
			return nil, err
		}
		if 10*code.Size() >= 7*size && (best == nil || code.Size() > best.Size()) {
			best = code
		}
	}
	return best, nil
}

// neighbour is parameters whose codes give one for others, with about a share of their words.
type neighbour struct {
	params dna.Params
	share  float64
}

func neighbours(p dna.Params) (list []neighbour) {
	for _, kind := range []dna.Kind{dna.RC, dna.Weak} {
		for _, step := range []struct{ n, d int }{{0, 0}, {0, 1}, {-1, 0}, {1, 1}, {1, 0}, {2, 2}, {2, 1}} {
			for w := p.W + min(step.n, 0); w <= p.W+max(step.n, 0); w++ {
				from := stored(dna.Params{Kind: kind, N: p.N + step.n, D: p.D + step.d, W: w})
				if from != p && from.Validate() == nil && derive.Possible(p, from) {
					share := 1.0
					if step.n > 0 { // the deleted positions must have the right GC-content, and shortening halves the rest
						share = math.Ldexp(float64(dna.Binomial(p.N, p.W))/float64(dna.Binomial(from.N, from.W)), step.d-step.n)
					}
					list = append(list, neighbour{from, share})
				}
			}
		}
	}
	return list
}
