package dsl

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestCodesHeldByGenerators(t *testing.T) {
	n, path := newNotebook(t), filepath.Join(t.TempDir(), "words.txt")
	for _, c := range []struct{ cell, want string }{
		{"large := Record(RC(17, 3, 8)); large.HasGenerators() && large.Size() > 1<<22", "true"},
		{"large", "held by"},
		{"some := large.Sample(50, Seed(2)); some.Size() == 50 && large.Contains(some.Words()[49])", "true"},
		{"large.Contains(ReverseComplement(some.Words()[0])) || large.Contains(\"ACGT\")", "false"},
		{"CosetCode(large.Params(), large.Leader(), large.Basis()...).Size() == large.Size()", "true"},
		{"large.Words()", "too large to list"},
		{"large.Sample(-1)", "Sample can draw from 0"},
		{"Record(RC(17, 4, 3))", "nobody has searched RC(17, 4, 3) yet"},
		{"Record(RC(31, 2, 15))", "counts more words, but cannot build them"},
		{"Record(RC(6, 4, 3)).Basis()", "is a list"},
		{`CosetCode(Weak(4, 4, 2), "AACC", "TTTA")`, "at distance 3"},
		{`CosetCode(Weak(4, 4, 2), "AACC", "TTT")`, "has 3 bases"},
		{"Refit(RC(17, 4, 8), large)", "d cannot grow"},
		{"Construct(RC(9, 5, 4), Threads(2))", "Threads"},
		{fmt.Sprintf("Construct(Weak(32, 2, 16), Steps(5)).Stream(%q)", path), "more than 100 GB"},
		{fmt.Sprintf("small := Construct(Weak(11, 3, 5), Steps(30)); small.Stream(%q); small.Sample(small.Size()).Size() == small.Size()", path), "true"},
	} {
		if got := n.transcript(t.Context(), c.cell); !strings.Contains(got, c.want) {
			t.Errorf("%s: got %s, want %s", c.cell, got, c.want)
		}
	}
	data, err := os.ReadFile(path)
	streamed := slices.Sorted(strings.FieldsSeq(string(data)))
	if listed := n.transcript(t.Context(), `fmt.Println(strings.Join(small.Words(), " "))`); err != nil || len(streamed) < 5000 || !slices.Equal(streamed, strings.Fields(listed)) {
		t.Errorf("Stream wrote %d words, which are not those of Words; %v", len(streamed), err)
	}
}
