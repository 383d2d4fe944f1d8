package atlas

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"dnacode/engine/additive"
	"dnacode/engine/dna"
	"dnacode/engine/rng"
	"dnacode/engine/search"
	"dnacode/engine/search/linear"
	"dnacode/engine/search/orbit"
	"dnacode/engine/search/trial"
)

func sample(t testing.TB, name string) string {
	data, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestFormat1Opens(t *testing.T) {
	for name, size := range map[string]int{"format1-group.txt": 30, "format1-additive.txt": 40} {
		for _, text := range []string{sample(t, name), "\ufeff" + strings.ReplaceAll(sample(t, name), "\n", " \r\n")} {
			if code, err := decode(t.Context(), text); err != nil || code.Size() != size {
				t.Errorf("%s: got %+v, %v", name, code, err)
			}
		}
	}
}

func TestDamageIsNamed(t *testing.T) {
	for _, c := range []struct{ from, to, want string }{
		{"format 1", "format 2", "its format is 2"},
		{"dnacode atlas", "atlas", "no atlas entry"},
		{"size 30", "size 31", "given as 31, but it holds 30"},
		{"size 30", "size many", "no number"},
		{"code RC(8, 5", "code RC(8, 6", "needs at least 6"},
		{"code RC(8, 5", "code RC(8, 9", "distance d must be"},
		{"\nwords ", "\nwords ACGT ", "has 4 bases"},
		{"\nwords ", "\nwords ACGTACGN ", "'N'"},
		{"\nwords ", "\nword ", `starts with "word"`},
		{"\nwords ", "\ngenerator 2 3 4 5 6 7 8 1\ngenerator 2a 1 3 4 5 6 7 8\nwords ", "more than 16384 elements"},
		{"\nwords ", strings.Repeat("\ngenerator 1 2 3 4 5 6 7 8", 70) + "\nwords ", "more than 64 generators"},
		{"\nwords ", "\nbasis" + strings.Repeat(" ACGTACGT", 70) + "\nwords ", "stands for more than"},
	} {
		text := strings.Replace(sample(t, "format1-group.txt"), c.from, c.to, 1)
		if _, err := decode(t.Context(), text); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %v, want %s", c.to, err, c.want)
		}
	}
}

func TestRecordServesBothGCContents(t *testing.T) {
	p := dna.Params{Kind: dna.RC, N: 7, D: 5, W: 4}
	code, err := Record(t.Context(), p)
	if size, _ := Size(p); err != nil || code.Params() != p || code.Size() != 11 || size != 11 || Method(p) == "" {
		t.Errorf("got %+v, %v", code, err)
	}
	p = dna.Params{Kind: dna.RC, N: 17, D: 4, W: 11}
	generated, err := Generated(t.Context(), p)
	if size, _ := Size(p); err != nil || generated.Params() != p || generated.Size() != size || Method(p) != Generators || Searched(p) {
		t.Errorf("got %+v, %v", generated, err)
	}
	p.D, p.W = 3, 8
	if _, err := Record(t.Context(), p); !errors.Is(err, additive.ErrTooLarge) || !Searched(p) {
		t.Errorf("%v: got %v", p, err)
	}
}

func TestAFolderKeepsOnlyBetterCodes(t *testing.T) {
	p, folder := dna.Params{Kind: dna.Weak, N: 6, D: 4, W: 3}, Folder(t.TempDir())
	result, err := linear.Method{}.Run(t.Context(), p, search.Options{Target: 40})
	if err != nil {
		t.Fatal(err)
	}
	listed, _ := dna.NewCode(t.Context(), p, result.Code.Words())
	part, _ := dna.NewCode(t.Context(), p, result.Code.Words()[:7])
	for i, c := range []struct {
		offer  *dna.Code
		taken  bool
		recipe string
	}{{part, true, "Record("}, {listed, true, "Record("}, {part, false, "Record("}, {result.Code, true, "Search("}, {listed, false, "Search("}} {
		change, err := folder.Offer(t.Context(), c.offer)
		kept, readErr := folder.Record(t.Context(), p)
		if err != nil || readErr != nil || (change != nil) != c.taken || !strings.HasPrefix(kept.Recipe(), c.recipe) ||
			c.taken && !slices.Equal(kept.Words(), c.offer.Words()) {
			t.Fatalf("offer %d: got %+v, %v, and then %+v, %v", i, change, err, kept, readErr)
		}
	}
	path := filepath.Join(string(folder), fileName(p))
	newer := []byte(firstLine + "2\n")
	if err := os.WriteFile(path, newer, 0o666); err != nil {
		t.Fatal(err)
	}
	_, err = folder.Offer(t.Context(), result.Code)
	if after, _ := os.ReadFile(path); err == nil || !slices.Equal(after, newer) {
		t.Errorf("an entry of a newer format gave %v, and became %s", err, after)
	}
}

func TestACampaignDerivesFromNeighbours(t *testing.T) {
	p, folder := dna.Params{Kind: dna.RC, N: 8, D: 5, W: 4}, Folder(t.TempDir())
	if err := os.WriteFile(filepath.Join(string(folder), fileName(p)), []byte(sample(t, "format1-group.txt")), 0o666); err != nil {
		t.Fatal(err)
	}
	var sizes []int
	campaign := Campaign{
		Folder: folder, Cells: []dna.Params{p.As(dna.Weak)}, Method: orbit.Method{Generators: []string{"1a 2 3 4 5 6 7 8"}},
		Options: search.Options{Steps: 2}, Rounds: 1, Report: func(change Change) { sizes = append(sizes, change.Size) },
	}
	if err := campaign.Run(t.Context()); err != nil || len(sizes) < 2 || sizes[0] >= 60 || sizes[len(sizes)-1] < 60 {
		t.Errorf("the sizes were %v, %v", sizes, err)
	}
}

func TestACampaignLeavesAnOptimalEntryAlone(t *testing.T) {
	p, method := dna.Params{Kind: dna.Weak, N: 6, D: 4, W: 3}, &countedMethod{Method: linear.Method{}}
	campaign := Campaign{
		Folder: Folder(t.TempDir()), Cells: []dna.Params{p}, Method: method, // with no limit on its rounds
		Ceiling: func(context.Context, dna.Params) (int, error) { return 40, nil },
	}
	err := campaign.Run(t.Context())
	if header, _, _ := campaign.Folder.read(p); err != nil || header.Size != 40 || method.runs != 1 || !campaign.Settled(p) {
		t.Errorf("%d searches gave %+v, %v", method.runs, header, err)
	}
}

// The hexacode has 40 words of GC-content 3 in one coset, and 30 of GC-content 2 in another.
func TestAnAdditiveEntryServesEveryGCContent(t *testing.T) {
	p := dna.Params{Kind: dna.Weak, N: 6, D: 4, W: 3}
	campaign := Campaign{Folder: Folder(t.TempDir()), Cells: []dna.Params{p}, Method: linear.Method{}, Options: search.Options{Target: 40}, Rounds: 1}
	err := campaign.Run(t.Context())
	if p.W = 2; err != nil {
		t.Fatal(err)
	}
	if code, err := campaign.Folder.Generated(t.Context(), p); err != nil || code.Size() != 30 {
		t.Errorf("got %v, %v", code, err)
	}
}

type countedMethod struct {
	search.Method
	runs int
}

func (m *countedMethod) Run(ctx context.Context, p dna.Params, options search.Options) (search.Result, error) {
	m.runs++
	return m.Method.Run(ctx, p, options)
}

func TestACodeWithoutStructureIsTooLong(t *testing.T) {
	p, random := dna.Params{Kind: dna.Weak, N: 32, D: 2, W: 16}, rng.New(1)
	words := make([]dna.Word, maxEntryBytes/p.N)
	for i := range words {
		words[i] = trial.RandomWord(random, p)
	}
	code, err := dna.NewCode(t.Context(), p, words)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := Folder(t.TempDir()).Offer(t.Context(), code); !errors.Is(err, ErrTooLong) {
		t.Errorf("got %v", err)
	}
}

func FuzzDecode(f *testing.F) {
	f.Add(sample(f, "format1-group.txt"))
	f.Add(sample(f, "format1-additive.txt"))
	f.Fuzz(func(t *testing.T, text string) {
		if code, err := decode(t.Context(), text); err == nil && code.Size() > maxExpanded {
			t.Errorf("%d words", code.Size())
		}
	})
}
