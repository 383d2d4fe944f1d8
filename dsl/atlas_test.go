//go:build !race

package dsl

import (
	"crypto/sha256"
	"flag"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"dnacode/engine/atlas"
	"dnacode/engine/dna"
	"dnacode/engine/rng"
)

var everyRecipe = flag.Bool("every-recipe", false, "replay every recipe of the atlas, and not a sample of the quick ones")

var stepsPattern = regexp.MustCompile(`Steps\((\d+)\)`)

// replayed reports whether a test takes the i-th recipe: some of the quick ones, or all with -every-recipe.
func replayed(i int, header atlas.Header, longest, few int) bool {
	steps := 0
	for _, match := range stepsPattern.FindAllStringSubmatch(header.Origin, -1) {
		count, _ := strconv.Atoi(match[1])
		steps += count
	}
	return header.Replays && (*everyRecipe || header.Params.N <= longest && steps < 60 && rng.New(i).IntN(few) == 0)
}

// replay is a cell that runs a recipe, and what it must print.
type replay struct{ recipe, cell, want string }

// runReplays makes a test of each length. So they run side by side, and a long run can be taken up again with -run.
func runReplays(t *testing.T, byLength map[int][]replay, least int) {
	if count := len(slices.Concat(slices.Collect(maps.Values(byLength))...)); count < least {
		t.Errorf("only %d recipes are replayed", count)
	}
	for length, replays := range byLength {
		t.Run(fmt.Sprintf("n=%02d", length), func(t *testing.T) {
			t.Parallel()
			n := newNotebook(t)
			n.transcript(t.Context(), `import "crypto/sha256"`)
			for _, r := range replays {
				if got := n.transcript(t.Context(), r.cell); strings.TrimSpace(got) != strings.TrimSpace(r.want) {
					t.Errorf("%s gave\n%.500s\nand not\n%.500s", r.recipe, got, r.want)
				}
			}
		})
	}
}

// A change to a method's random choices makes the atlas's recipes untrue. The quick ones show it.
func TestTheAtlasRecipesRebuildTheirWords(t *testing.T) {
	byLength := map[int][]replay{}
	for i, header := range atlas.Headers() {
		if !replayed(i, header, 10, 6) {
			continue
		}
		code, err := atlas.Record(t.Context(), header.Params)
		if err != nil {
			t.Fatal(err)
		}
		cell := fmt.Sprintf(`fmt.Printf("%%x", sha256.Sum256([]byte(strings.Join(%s.Words(), " "))))`, header.Origin)
		want := fmt.Sprintf("%x", sha256.Sum256([]byte(strings.Join(code.Strings(), " "))))
		byLength[header.Params.N] = append(byLength[header.Params.N], replay{header.Origin, cell, want})
	}
	runReplays(t, byLength, 20)
}

// Each recipe refits the code of a family, which is built once for all that share it.
func TestTheAtlasRecipesRebuildTheirGenerators(t *testing.T) {
	var families []string
	members := map[string][]atlas.Header{}
	for _, header := range atlas.Constructions() {
		family := strings.TrimSuffix(strings.TrimPrefix(header.Origin, fmt.Sprintf("Refit(%v, ", header.Params)), ")")
		if members[family] == nil {
			families = append(families, family)
		}
		members[family] = append(members[family], header)
	}
	byLength := map[int][]replay{}
	for i, family := range families {
		first := members[family][0]
		if !replayed(i, first, 32, 40) {
			continue
		}
		r := replay{recipe: family, cell: "family := " + family + "\n"}
		for _, header := range members[family] {
			code, err := atlas.Generated(t.Context(), header.Params)
			if err != nil {
				t.Fatal(err)
			}
			var basis []string
			for _, vector := range code.Coset().Basis() {
				basis = append(basis, vector.Text(header.Params.N))
			}
			r.cell += fmt.Sprintf("{ code := Refit(%v, family); fmt.Println(code.Size(), code.Leader(), code.Basis()) }\n", header.Params)
			r.want += fmt.Sprintln(header.Size, code.Coset().Leader().Text(header.Params.N), basis)
		}
		byLength[first.Params.N] = append(byLength[first.Params.N], r)
	}
	runReplays(t, byLength, 5)
}

func TestRecordIsAsLargeAsLower(t *testing.T) {
	n, random := newNotebook(t), rng.New(1)
	for range 60 {
		length := 3 + random.IntN(30)
		p := dna.Params{Kind: dna.Kind(random.IntN(2)), N: length, D: 3 + random.IntN(length-2), W: random.IntN(length + 1)}
		if got := n.transcript(t.Context(), fmt.Sprintf("Record(%v).Size() >= Lower(%[1]v).Value()", p)); got != "true" {
			t.Errorf("%v: %s", p, got)
		}
	}
}
