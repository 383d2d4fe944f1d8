// Package atlas keeps the largest codes that dnacode has found. An entry holds generators of a
// group and one word of each orbit, or the basis of an additive code. Beside the entries, tables hold
// the generators of the best algebraic constructions for all lengths. Every code is verified when it is read.
package atlas

import (
	"bytes"
	"cmp"
	"context"
	"embed"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"dnacode/engine/additive"
	"dnacode/engine/dna"
	"dnacode/engine/search/derive"
)

//go:embed data/*.txt
var files embed.FS

// ErrMissing marks parameters for which the atlas has no code.
var ErrMissing = errors.New("the atlas has no code")

// entryPattern matches the names of entries, and not those of tables.
const entryPattern = "*-*-*-*.txt"

// builtIn returns the headers of the entries that ship with the program. It is a constant table,
// and the tests read every file, so one that does not parse is a broken build.
var builtIn = sync.OnceValue(func() map[dna.Params]Header {
	listing, _ := files.ReadDir("data")
	headers, start := make(map[dna.Params]Header, len(listing)), make([]byte, maxHeaderBytes)
	for _, item := range listing {
		if strings.Count(item.Name(), "-") < 3 {
			continue
		}
		file, _ := files.Open("data/" + item.Name())
		count, _ := file.Read(start)
		lines, _, _ := bytes.Cut(start[:count], []byte("\n\n"))
		header, _, err := parseHeader(string(lines))
		if err != nil {
			panic(fmt.Errorf("%s: %w", item.Name(), err))
		}
		headers[header.Params] = header
	}
	return headers
})

// maxHeaderBytes is how much of a built-in entry is read for its header.
const maxHeaderBytes = 8 << 10

// builtInTables holds the constructions that ship with the program, by kind and length.
var builtInTables = sync.OnceValue(func() (tables [2][dna.MaxLength + 1]*table) {
	for kind := range tables {
		for n := range tables[kind] {
			p := dna.Params{Kind: dna.Kind(kind), N: n}
			if data, err := files.ReadFile("data/" + tableName(p)); err == nil {
				if tables[kind][n], err = parseTable(p, string(data)); err != nil {
					panic(fmt.Errorf("%s: %w", tableName(p), err))
				}
			}
		}
	}
	return tables
})

// construction returns the built-in construction for p, whose size is 0 if there is none.
func construction(p dna.Params) *coset {
	if p.Validate() != nil || builtInTables()[p.Kind][p.N] == nil {
		return new(coset)
	}
	return builtInTables()[p.Kind][p.N].at(p)
}

// stored returns the parameters under which a code for p is kept: w and n − w give the same sizes.
func stored(p dna.Params) dna.Params {
	p.W = min(p.W, p.N-p.W)
	return p
}

func kindName(kind dna.Kind) string { return strings.ToLower(kind.String()) }

func fileName(p dna.Params) string {
	return fmt.Sprintf("%s-%02d-%02d-%02d.txt", kindName(p.Kind), p.N, p.D, p.W)
}

// Size returns the size of the largest code for p at once, and whether there is one.
func Size(p dna.Params) (int, bool) {
	if header, found := builtIn()[stored(p)]; found {
		return header.Size, true
	}
	size := construction(p).size
	return size, size > 0
}

// Method returns the form of the largest code for p: Additive, Orbits or Listed for an entry,
// Generators for a construction, or "" if there is none.
func Method(p dna.Params) string {
	if header, found := builtIn()[stored(p)]; found {
		return header.Form
	} else if construction(p).size > 0 {
		return Generators
	}
	return ""
}

// Headers describes the entries, RC codes first, by n, d and w. All of them can be listed.
func Headers() []Header { return sortedHeaders(builtIn()) }

// Constructions describes the codes that are held by their generators, in the order of Headers.
// Where there is an entry too, that is at least as large.
func Constructions() (headers []Header) {
	for _, tables := range builtInTables() {
		for _, t := range tables {
			if t == nil {
				continue
			}
			for _, p := range t.filled() {
				headers = append(headers, t.at(p).header(p))
			}
		}
	}
	return headers
}

func sortedHeaders(headers map[dna.Params]Header) []Header {
	return slices.SortedFunc(maps.Values(headers), func(a, b Header) int {
		p, q := a.Params, b.Params
		return cmp.Or(cmp.Compare(p.Kind, q.Kind), p.N-q.N, p.D-q.D, p.W-q.W)
	})
}

// Record returns the largest code for p in the atlas, as a verified list. For a construction of too
// many words it returns additive.ErrTooLarge, and Generated has the code.
func Record(ctx context.Context, p dna.Params) (*dna.Code, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	data, err := files.ReadFile("data/" + fileName(stored(p)))
	if err != nil {
		code, err := Generated(ctx, p)
		if err != nil {
			return nil, err
		}
		return code.List(ctx)
	}
	code, err := decode(ctx, string(data))
	if err != nil || code.Params() == p {
		return code, err
	}
	return derive.Code(ctx, p, code)
}

// Generated returns the largest construction for p, proved and counted, or ErrMissing. It is the
// atlas's largest code if Method(p) is Generators.
func Generated(ctx context.Context, p dna.Params) (*additive.Code, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	} else if construction(p).size == 0 {
		return nil, fmt.Errorf("%w for %v", ErrMissing, p)
	}
	return construction(p).code(ctx, p)
}

// Searched reports whether the atlas's code for p comes from a search for these very parameters.
// Elsewhere it holds only what the constructions give, and a search may well find more.
func Searched(p dna.Params) bool {
	_, found := builtIn()[stored(p)]
	return found || covers(stored(p))
}

// FullLength is the greatest n at which every w is searched.
const FullLength = 14

// covers says which parameters with w ≤ n/2 are searched. An RC code of even length is often
// larger at an even w, so there the GC-content below an odd n/2 is searched too.
func covers(p dna.Params) bool {
	return p.D >= 3 && (p.N <= FullLength || p.N <= 24 && (p.W == p.N/2 || p.Kind == dna.RC && p.N%4 == 2 && p.W == p.N/2-1))
}

// Cells lists the parameters that the atlas sets out to search, with w ≤ n/2.
func Cells() []dna.Params { return allParams(covers) }

// ConstructionCells lists the parameters at which constructions are sought. Their cosets serve the other w.
func ConstructionCells() []dna.Params {
	return allParams(func(p dna.Params) bool {
		return p.W == p.N/2 || p.Kind == dna.RC && p.N%2 == 0 && p.W == p.N/2-1
	})
}

func allParams(wanted func(dna.Params) bool) (all []dna.Params) {
	for n := 1; n <= dna.MaxLength; n++ {
		for d := n; d >= 1; d-- {
			for w := n / 2; w >= 0; w-- {
				for _, kind := range []dna.Kind{dna.RC, dna.Weak} {
					if p := (dna.Params{Kind: kind, N: n, D: d, W: w}); wanted(p) {
						all = append(all, p)
					}
				}
			}
		}
	}
	return all
}
