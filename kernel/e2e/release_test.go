//go:build unix && !race

package e2e

// What was written against a release must keep working. The folder releases holds a sample of each
// release, which "make release-sample" records: its examples, flags, JSON fields and recipes, which
// the tests here compare with today's program, and its Go API, which "make api" compares.

import (
	"archive/zip"
	"crypto/sha256"
	"encoding/json"
	"flag"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"dnacode/engine"
	"dnacode/kernel/notebook"
)

var (
	record    = flag.Bool("record", false, "record the sample of this release")
	everyCell = flag.Bool("every-cell", false, "run the cells of earlier releases even if today's notebooks hold them too")
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func eachRelease(t *testing.T, test func(t *testing.T, sample string)) {
	for _, release := range must(os.ReadDir(testdata("releases"))) {
		t.Run(release.Name(), func(t *testing.T) { test(t, testdata("releases/"+release.Name())) })
	}
}

func readLines(path string) []string {
	return strings.Split(strings.TrimSpace(string(must(os.ReadFile(path)))), "\n")
}

func TestReleasedFlagsAndFieldsRemain(t *testing.T) {
	today := append(commandFlags(t), reportFields(t)...)
	eachRelease(t, func(t *testing.T, sample string) {
		for _, name := range readLines(filepath.Join(sample, "names.txt")) {
			if !slices.Contains(today, name) {
				t.Errorf("%s is gone", name)
			}
		}
	})
}

var (
	commandInHelp = regexp.MustCompile(`(?m)^  ([a-z]+) {2,}[A-Z]`)
	flagInHelp    = regexp.MustCompile(`(?m)^  (?:(-\w), |    )(--[\w-]+)`)
)

// commandFlags lists a command and those below it, each with each of its flags.
func commandFlags(t *testing.T, words ...string) []string {
	name := strings.Join(append([]string{"dnacode"}, words...), " ")
	_, help, _ := strings.Cut(run(t, root, slices.Concat([]string{program(t)}, words, []string{"--help"})...), "Usage:")
	names := []string{name}
	for _, match := range flagInHelp.FindAllStringSubmatch(help, -1) {
		for _, spelling := range strings.Fields(match[1] + " " + match[2]) {
			names = append(names, name+" "+spelling)
		}
	}
	for _, match := range commandInHelp.FindAllStringSubmatch(help, -1) {
		if match[1] != "help" && match[1] != "completion" { // cobra's own
			names = append(names, commandFlags(t, append(slices.Clone(words), match[1])...)...)
		}
	}
	return names
}

// reportFields lists the fields of "check --json", with their types, for a set that breaks its rules.
func reportFields(t *testing.T) []string {
	check := command(t, root, program(t), "check", "-", "--json", "--hamming", "4", "--max-run", "2")
	check.Stdin = strings.NewReader("name,index\na,AAAACCGT\nb,AAAACCGA\nc,AAAACCGA\nd,GTCAGTCA\n")
	output, _ := check.Output()
	var report any
	if err := json.Unmarshal(output, &report); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	fields := map[string]bool{}
	var visit func(path string, value any)
	visit = func(path string, value any) {
		switch value := value.(type) {
		case map[string]any:
			for name, field := range value {
				visit(path+"."+name, field)
			}
		case []any:
			for _, element := range value {
				visit(path+"[]", element)
			}
		default:
			fields[fmt.Sprintf("%s %T", path, value)] = true
		}
	}
	visit("check --json: ", report)
	return slices.Sorted(maps.Keys(fields))
}

func TestReleasedRecipesGiveTheirWords(t *testing.T) {
	eachRelease(t, func(t *testing.T, sample string) {
		want := readLines(filepath.Join(sample, "recipes.tsv"))
		var recipes []string
		for _, line := range want {
			recipe, _, _ := strings.Cut(line, "\t")
			recipes = append(recipes, recipe)
		}
		for i, got := range follow(t, recipes) {
			if _, words, _ := strings.Cut(got, "\t"); recipes[i]+"\t"+words != want[i] {
				t.Errorf("got %s\nwant %s", got, want[i])
			}
		}
	})
}

// follow runs calls that give a code, and returns for each its recipe, its size and a hash of its words.
func follow(t *testing.T, calls []string) (lines []string) {
	script := "for _, code := range []Code{" + strings.Join(calls, ",\n") + `} {
		fmt.Printf("%s\t%d\t%s\n", code.Recipe(), code.Size(), code.Words())
	}`
	for line := range strings.Lines(run(t, root, program(t), "run", "-e", script)) {
		end := strings.LastIndex(line, "\t") + 1
		lines = append(lines, fmt.Sprintf("%s%.8x", line[:end], sha256.Sum256([]byte(line[end:]))))
	}
	if len(lines) != len(calls) {
		t.Fatalf("%d calls gave %d codes", len(calls), len(lines))
	}
	return lines
}

// A released notebook must run to its end. Its outputs may differ, since bounds and records improve.
func TestReleasedExamplesRun(t *testing.T) {
	eachRelease(t, func(t *testing.T, sample string) {
		folder, archive := t.TempDir(), must(zip.OpenReader(filepath.Join(sample, "examples.zip")))
		defer func() { _ = archive.Close() }()
		if err := os.CopyFS(folder, archive); err != nil {
			t.Fatal(err)
		}
		for _, name := range must(fs.Glob(archive, "*.dsl")) {
			t.Run(name, func(t *testing.T) { expectScriptOutput(t, folder, name, program(t), "run", name) })
		}
		for _, name := range must(fs.Glob(archive, "*.ipynb")) {
			t.Run(name, func(t *testing.T) {
				released := must(notebook.Parse(must(fs.ReadFile(archive, name))))
				if today, err := os.ReadFile(filepath.Join(root, "notebooks", name)); err == nil && !*everyCell {
					released.Cells = withoutSharedEnd(released.Cells, must(notebook.Parse(today)).Cells)
				}
				if err := os.WriteFile(filepath.Join(folder, name), released.Marshal(), 0o666); err != nil {
					t.Fatal(err)
				}
				run(t, folder, program(t), "run", name)
			})
		}
	})
}

// withoutSharedEnd drops the last cells for as long as today's notebook holds them too, since
// TestShippedExamples runs those.
func withoutSharedEnd(released, today []*notebook.Cell) []*notebook.Cell {
	for len(released) > 0 {
		last := released[len(released)-1]
		if last.Type == notebook.Code && !slices.ContainsFunc(today, func(c *notebook.Cell) bool { return c.Source == last.Source }) {
			break
		}
		released = released[:len(released)-1]
	}
	return released
}

func TestRecordRelease(t *testing.T) {
	if !*record {
		t.Skip("make release-sample runs this")
	}
	sample := testdata("releases/" + engine.Version)
	if err := os.Mkdir(sample, 0o777); err != nil { // a release's sample never changes
		t.Fatal(err)
	}
	run(t, root, "git", "archive", "--output", filepath.Join(sample, "examples.zip"), "HEAD:notebooks")
	for name, lines := range map[string][]string{"names.txt": append(commandFlags(t), reportFields(t)...), "recipes.tsv": follow(t, sampleSearches())} {
		if err := os.WriteFile(filepath.Join(sample, name), []byte(strings.Join(lines, "\n")+"\n"), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

// sampleSearches covers each method at short and long words, and each setting that a recipe can hold.
func sampleSearches() []string {
	calls := []string{
		"Search(RC(8, 4, 4), Metropolis(), Alpha(1e-3), Beta(2), Chains(3), Steps(2e5))",
		"Search(RC(9, 5, 4), Metropolis(), Target(64))",
		"Search(Weak(7, 4, 2), Metropolis(), Stall(5e4))",
		"Search(RC(8, 5, 4), Metropolis(), Steps(1e5), From(Search(RC(8, 5, 4), Template(), Steps(1))))",
		`Search(Weak(7, 5, 3), Symmetric("2 3 4 5 6 7 1"), Steps(5))`,
		"Search(RC(9, 5, 4), Symmetric(), Steps(60))",
		"Search(RC(9, 6, 4), Portfolio(), Steps(60))",
		"Search(RC(12, 7, 6), Flips(), Steps(100))",
		"Search(RC(13, 8, 6), Ensemble(), Steps(100))",
		"Refit(Weak(11, 5, 5), Construct(RC(12, 6, 6), Steps(60)))",
		"Search(RC(8, 5, 4), Portfolio(), Stall(8), From(Search(RC(8, 5, 4), Lexicographic(), Steps(1))))",
		"Search(RC(10, 4, 5), Linear(), Steps(40))",
		"Derive(Weak(7, 4, 3), Search(Weak(8, 4, 4), Linear(), Steps(3)))",
	}
	for _, method := range []string{"Ensemble()", "Portfolio()", "Metropolis()", "Symmetric()", "Flips()", "Algebraic()", "Linear()", "Repair()", "Lexicographic()", "Template()", "Deletion()"} {
		steps := 4
		if method == "Metropolis()" {
			steps = 100_000
		}
		for i, p := range []string{"RC(7, 3, 3)", "Weak(8, 5, 2)", "RC(12, 6, 6)", "Weak(20, 13, 10)"} {
			calls = append(calls, fmt.Sprintf("Search(%s, %s, Seed(%d), Steps(%d))", p, method, i+1, steps))
		}
	}
	return calls
}
