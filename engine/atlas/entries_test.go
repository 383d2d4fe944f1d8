//go:build !race

package atlas

import (
	"flag"
	"io/fs"
	"slices"
	"strings"
	"testing"
	"time"

	"dnacode/engine/bound/published"
	"dnacode/engine/dna"
	"dnacode/engine/rng"
	"dnacode/engine/search"
	"dnacode/engine/search/linear"
	"dnacode/engine/search/portfolio"
)

var everyEntry = flag.Bool("every-entry", false, "verify every entry and construction, and not a sample")

// sampled reports whether a test takes the i-th of some codes: one in every few, or all with -every-entry.
func sampled(i, few int) bool { return *everyEntry || rng.New(i).IntN(few) == 0 }

func TestEntriesAreCodes(t *testing.T) {
	for i, header := range Headers() {
		if !sampled(i, 1+min(header.Size/100, 20)) {
			continue
		}
		code, err := Record(t.Context(), header.Params)
		if err != nil || code.Size() != header.Size || header.Origin == "" || header.Size < construction(header.Params).size {
			t.Fatalf("%+v: %v", header, err)
		}
		if code.Size() <= 1000 {
			checkByLetters(t, code.Params(), code.Strings())
		}
	}
}

// Each is proved and counted from its generators, and the smaller ones are listed and verified too.
func TestConstructionsAreCodes(t *testing.T) {
	for i, header := range Constructions() {
		if !sampled(i, 40) {
			continue
		}
		code, err := Generated(t.Context(), header.Params)
		if err != nil || code.Size() != header.Size || !header.Replays {
			t.Fatalf("%+v: %v", header, err)
		}
		if code.Size() <= 5000 {
			if listed, err := code.List(t.Context()); err != nil || listed.Size() != header.Size {
				t.Fatalf("%+v: %v", header, err)
			}
		}
	}
}

// checkByLetters applies the paper's definition to the spelled words, with none of the engine's code.
func checkByLetters(t *testing.T, p dna.Params, words []string) {
	distance := func(a, b string) (count int) {
		for i := range len(a) {
			if a[i] != b[i] {
				count++
			}
		}
		return count
	}
	for i, word := range words {
		gc, complement := 0, []byte(word)
		for j, base := range complement {
			if complement[j] = map[byte]byte{'A': 'T', 'T': 'A', 'C': 'G', 'G': 'C'}[base]; base == 'C' || base == 'G' {
				gc++
			}
		}
		slices.Reverse(complement)
		for j, other := range words[:i+1] {
			if len(word) != p.N || gc != p.W || j < i && distance(word, other) < p.D || p.Kind == dna.RC && distance(string(complement), other) < p.D {
				t.Fatalf("%s and %s break a rule of %v", word, other, p)
			}
		}
	}
}

func TestTheAtlasIsWholeAndSmall(t *testing.T) {
	for _, p := range Cells() {
		if size, found := Size(p); !found || size == 0 {
			t.Errorf("%v has no code", p)
		}
	}
	bytes, entries := 0, 0
	names, _ := fs.Glob(files, "data/*")
	for _, name := range names {
		data, _ := files.ReadFile(name)
		if bytes += len(data); strings.HasPrefix(string(data), firstLine) {
			entries++
			if header, _, err := parseHeader(string(data)); err != nil || header != builtIn()[header.Params] || name != "data/"+fileName(header.Params) {
				t.Errorf("%s has the header %+v, %v", name, header, err)
			}
		}
	}
	if bytes > 8_000_000 || entries != len(Headers()) { // the proved upper bounds may take 2 MB more
		t.Errorf("%d files of %d bytes hold %d entries", len(names), bytes, len(Headers()))
	}
}

// shortfalls lists the parameters at which the atlas is below a published size, as docs/atlas.md does.
var shortfalls = []string{"RC(6, 3, 3)", "RC(14, 4, 7)"}

func TestTheAtlasAgainstTheLiterature(t *testing.T) {
	var short []string
	largerInTable2, largerBeyond := 0, 0
	for _, row := range published.Rows() {
		size, _ := Size(row.Params)
		overAllW := 0
		for p := row.Params; p.W >= 0; p.W-- {
			other, _ := Size(p)
			overAllW = max(overAllW, other)
		}
		switch {
		case size < row.Best || overAllW < row.OtherW:
			short = append(short, row.Params.String())
		case row.Paper > 0 && size > row.Best:
			largerInTable2++
		case row.Params.N > 14 && size > row.Best && overAllW > row.OtherW:
			largerBeyond++
		}
	}
	if !slices.Equal(short, shortfalls) || largerInTable2 < 34 || largerBeyond < 24 {
		t.Errorf("%d codes of Table II and %d with n > 14 are larger than published, and these are smaller: %#v", largerInTable2, largerBeyond, short)
	}
}

// BenchmarkRecord expands and verifies every entry.
func BenchmarkRecord(b *testing.B) {
	var slowest time.Duration
	for b.Loop() {
		for _, header := range Headers() {
			start := time.Now()
			if _, err := Record(b.Context(), header.Params); err != nil {
				b.Fatal(err)
			}
			slowest = max(slowest, time.Since(start))
		}
	}
	b.ReportMetric(slowest.Seconds(), "s-slowest")
}

// Linear drops a quarter of an additive code here, which leaves holes.
func TestFewSymmetriesLeaveRoomInALargeCode(t *testing.T) {
	p := dna.Params{Kind: dna.RC, N: 14, D: 4, W: 3}
	start, err := linear.Method{}.Run(t.Context(), p, search.Options{Seed: 1, Steps: 60})
	if err != nil {
		t.Fatal(err)
	}
	method, found := underSmallSubgroup(t.Context(), start.Code, 1)
	polished, err := method.Run(t.Context(), p, search.Options{Seed: 1, Steps: 4, From: start.Code})
	if !found || err != nil || polished.Code.Size() <= start.Code.Size() {
		t.Errorf("%v took %d words to %+v, %v", method, start.Code.Size(), polished, err)
	}
}

// BenchmarkOneSecondSearch reports how often the default search, on all cores, beats the atlas within
// a second, at 100 of the searched parameters drawn at random.
func BenchmarkOneSecondSearch(b *testing.B) {
	cells, beaten := Cells(), 0
	rng.Shuffle(rng.New(1), cells)
	for b.Loop() {
		beaten = 0
		for _, p := range cells[:100] {
			size, _ := Size(p)
			result, err := portfolio.Ensemble{}.Run(b.Context(), p, search.Options{Seed: 1, Duration: time.Second, Target: size + 1})
			if err != nil {
				b.Fatal(err)
			} else if result.Code.Size() > size {
				beaten++
			}
		}
	}
	b.ReportMetric(float64(beaten), "beaten-of-100")
}
