package main

import (
	"path/filepath"
	"strings"
	"testing"
)

func TestSearchPrintsSavesAndCarriesOn(t *testing.T) {
	got := call(t, "search", "6", "4", "3", "--target", "16")
	if got.status != 0 || len(strings.Fields(got.stdout)) != 16 || !strings.Contains(got.stderr, "recipe: Search(RC(6, 4, 3), Ensemble(), Seed(1), Steps(") {
		t.Errorf("got %+v", got)
	}
	file := filepath.Join(t.TempDir(), "first.code")
	if got := call(t, "search", "6", "4", "3", "--weak", "--method", "template", "--steps", "1", "--out", file); got.status != 0 || got.stdout != "" {
		t.Errorf("got %+v", got)
	}
	got = call(t, "search", "6", "4", "3", "--weak", "--from", file, "--target", "40")
	if got.status != 0 || len(strings.Fields(got.stdout)) != 40 || !strings.Contains(got.stderr, "From(Search(Weak(6, 4, 3), Template()") {
		t.Errorf("got %+v", got)
	}
}

func TestSearchTakesParametersAndMethodsAsSweepDoes(t *testing.T) {
	for _, params := range [][]string{{"7", "4", "--weak"}, {"7,4,3", "--weak"}, {"Weak(7, 4, 3)"}} {
		got := call(t, append([]string{"search", "--method", "Metropolis(), Beta(1.5)", "--steps", "99"}, params...)...)
		if got.status != 0 || !strings.Contains(got.stderr, "recipe: Search(Weak(7, 4, 3), Metropolis(), Beta(1.5), ") {
			t.Errorf("%q: got %+v", params, got)
		}
	}
}

func TestSearchLosesNoWordsWhenItFails(t *testing.T) {
	if got := call(t, "search", "4", "3", "2", "--target", "7", "--steps", "9"); got.status != 1 || got.stdout == "" || !strings.Contains(got.stderr, "short of its target of 7") {
		t.Errorf("got %+v", got)
	}
	got := call(t, "search", "4", "3", "2", "--steps", "9", "--out", filepath.Join(t.TempDir(), "missing", "a.code"))
	if got.status != 2 || got.stdout == "" || !strings.Contains(got.stderr, "cannot write") {
		t.Errorf("got %+v", got)
	}
}

func TestWrongCallsOfSearchAndAtlas(t *testing.T) {
	for line, want := range map[string]string{
		"search":                             "dnacode search N D [W]",
		"search 9":                           "N,D or N,D,W",
		"search 8-9,5":                       "2 sets of parameters",
		"search 9 5 4 --steps 1.5":           "takes a whole number",
		"search 9 5 4 --seed x":              "that is not the number",
		"search 9 five 4":                    `D must be a whole number, not "five"`,
		"search 9 10 4":                      "distance d must be",
		"search 9 5 4 --method magic":        "the methods are ensemble, portfolio",
		"search 9 5 4 --steps=-1":            "--steps cannot be negative",
		"search 9 5 4 --from nowhere":        "nowhere",
		"atlas improve":                      "there is no folder engine/atlas/data",
		"atlas improve --folder . 9":         "N,D or N,D,W",
		"atlas improve --folder . --for=-1s": "--for cannot be negative",
		"atlas add --folder . nowhere":       "nowhere",
		"atlas list --folder does-not-exist": "there is no folder",
	} {
		if got := call(t, strings.Fields(line)...); got.status != 2 || !strings.Contains(got.stderr, want) {
			t.Errorf("%s: got %+v, want %s", line, got, want)
		}
	}
}

func TestAnAtlasGrowsBySearchAndFromFiles(t *testing.T) {
	folder, file := t.TempDir(), filepath.Join(t.TempDir(), "a.code")
	call(t, "search", "5", "3", "3", "--target", "15", "--out", file)
	if got := call(t, "atlas", "add", file, file, "--folder", folder); got.status != 0 || strings.Count(got.stdout, "RC(5, 3, 2): 0 → 15 words") != 1 {
		t.Errorf("got %+v", got)
	}
	if got := call(t, "atlas", "improve", "Weak(5, 3, 2)", "--folder", folder, "--steps", "2", "--rounds", "1"); got.status != 0 || !strings.Contains(got.stdout, "→ 30 words") {
		t.Errorf("got %+v", got)
	}
	if got := call(t, "atlas", "list", "--folder", folder); strings.Count(got.stdout, "\n") != 3 || !strings.Contains(got.stdout, " 30 ") {
		t.Errorf("got %+v", got)
	}
	if got := call(t, "atlas", "improve", "Weak(5, 3, 2)", "--folder", folder); got.status != 0 || !strings.Contains(got.stderr, "Nothing is left to improve") {
		t.Errorf("a campaign on an optimal code, with no limit: %+v", got)
	}
	// Without --each, so many steps would take minutes.
	if got := call(t, "atlas", "improve", "RC(9, 5, 4)", "--folder", folder, "--method", "flips", "--each", "100ms", "--steps", "1000000", "--rounds", "1"); got.status != 0 {
		t.Errorf("--each: %+v", got)
	}
	if got := call(t, "atlas", "improve", "--folder", folder, "--each", "-1s"); got.status == 0 || !strings.Contains(got.stderr, "--each cannot be negative") {
		t.Errorf("a negative --each: %+v", got)
	}
	if got := call(t, "atlas", "construct", "20,5", "--folder", folder, "--steps", "20", "--rounds", "1"); got.status != 0 || !strings.Contains(got.stdout, "words (generators)") {
		t.Errorf("construct: %+v", got)
	}
	if got := call(t, "atlas", "list"); !strings.Contains(got.stdout, "RC(14, 4, 7)") {
		t.Errorf("got %+v", got)
	}
}

func TestPortfolioCanStillBeNamed(t *testing.T) {
	if got := call(t, "search", "6", "4", "3", "--method", "portfolio", "--target", "16"); got.status != 0 || !strings.Contains(got.stderr, "Portfolio(), Seed(1)") {
		t.Errorf("%+v", got)
	}
}
