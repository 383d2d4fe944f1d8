//go:build !race

package methods

import (
	"context"
	"crypto/sha256"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"testing"

	"dnacode/engine/dna"
	"dnacode/engine/rng"
	"dnacode/engine/search"
	"dnacode/engine/search/linear"
	"dnacode/engine/search/trial"
	"dnacode/engine/testkit"
)

// Every result is verified as it is returned, so a run without an error is a valid code.
func TestAnyParametersGiveACode(t *testing.T) {
	eachMethod(t, func(t *testing.T, method search.Method) {
		random := rng.New(1)
		for i := range 20 {
			p := dna.Params{Kind: dna.Kind(i % 2), N: 1 + random.IntN(6)}
			p.D, p.W = 1+random.IntN(p.N), random.IntN(p.N+1)
			size := run(t, method, p, search.Options{Seed: i, Steps: stepsFor(method, 3)}).Code.Size()
			if size == 0 && p.Kind == dna.Weak && Name(method) != "symmetric" && Name(method) != "flips" {
				t.Errorf("%v: no words", p)
			}
		}
		for _, p := range []dna.Params{{Kind: dna.RC, N: 32, D: 27, W: 16}, {Kind: dna.Weak, N: 31, D: 20, W: 31}} {
			if Name(method) != "lexicographic" && Name(method) != "deletion" || p.Kind == dna.Weak {
				run(t, method, p, search.Options{Steps: stepsFor(method, 1)})
			}
		}
	})
}

// The sizes are those of Table II in Chee and Ling (2008), and the optimum for the weak code.
func TestTheDefaultSearchReachesThePaper(t *testing.T) {
	for p, size := range map[dna.Params]int{
		{Kind: dna.RC, N: 7, D: 3, W: 3}:   135,
		{Kind: dna.RC, N: 8, D: 5, W: 4}:   28,
		{Kind: dna.RC, N: 9, D: 5, W: 4}:   67,
		{Kind: dna.RC, N: 10, D: 4, W: 5}:  855,
		{Kind: dna.RC, N: 12, D: 4, W: 6}:  14624,
		{Kind: dna.RC, N: 14, D: 7, W: 7}:  749,
		{Kind: dna.Weak, N: 5, D: 3, W: 2}: 30,
	} {
		if got := run(t, All()[0], p, search.Options{Seed: search.DefaultSeed, Target: size}); got.Stop != search.ReachedTarget {
			t.Errorf("%v: %d words, and the paper has %d", p, got.Code.Size(), size)
		}
	}
}

func TestATargetDoublesTheLimitOnSize(t *testing.T) {
	p := dna.Params{Kind: dna.Weak, N: 14, D: 3, W: 7}
	limit, method := trial.MaxWords(p), linear.Method{}
	if got := run(t, method, p, search.Options{Steps: 1000}); got.Stop != search.ReachedLimit || got.Code.Size() != limit {
		t.Errorf("it %s at %d words, and the limit is %d", got.Stop, got.Code.Size(), limit)
	}
	larger := run(t, method, p, search.Options{Steps: 1000, Target: limit + 1}).Code
	if larger.Size() <= limit || !slices.Equal(replay(t, method, larger).Words(), larger.Words()) {
		t.Errorf("%s gave %d words, or does not replay", larger.Recipe(), larger.Size())
	}
}

// With this argument the test program prints its digests, and runs no test.
const digestsFlag = "-digests"

func TestMain(m *testing.M) {
	if slices.Contains(os.Args, digestsFlag) {
		fmt.Print(digests(context.Background()))
		return
	}
	m.Run()
}

// digests lists the recipe and a hash of the words of a short search by each method.
func digests(ctx context.Context) (lines string) {
	for _, method := range All() {
		trials := max(2, map[string]int{"portfolio": 8, "symmetric": 8, "flips": 8, "linear": 8}[Name(method)])
		result, err := method.Run(ctx, dna.Params{Kind: dna.RC, N: 7, D: 5, W: 1}, search.Options{Seed: 5, Steps: stepsFor(method, trials)})
		if err != nil {
			panic(err)
		}
		lines += fmt.Sprintf("%s %.8x\n", result.Code.Recipe(), sha256.Sum256(fmt.Append(nil, result.Code.Strings())))
	}
	return lines
}

func TestArm64GivesTheSameWords(t *testing.T) {
	if runtime.GOOS != "linux" {
		testkit.Missing(t, "Linux, for qemu-user,")
	}
	qemu, binary := testkit.Tool(t, "qemu-aarch64"), filepath.Join(t.TempDir(), "methods.test")
	build := exec.CommandContext(t.Context(), testkit.Tool(t, "go"), "test", "-c", "-vet=off", "-o", binary)
	build.Env = append(os.Environ(), "GOARCH=arm64", "CGO_ENABLED=0")
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	output, err := exec.CommandContext(t.Context(), qemu, binary, digestsFlag).CombinedOutput()
	if want := digests(t.Context()); err != nil || string(output) != want {
		t.Fatalf("arm64 gave %v and\n%s\nand this processor\n%s", err, output, want)
	}
}
