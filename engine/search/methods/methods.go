// Package methods lists the search methods, for callers that choose one by name.
package methods

import (
	"fmt"
	"strings"

	"dnacode/engine/search"
	"dnacode/engine/search/algebraic"
	"dnacode/engine/search/deletion"
	"dnacode/engine/search/lexicographic"
	"dnacode/engine/search/linear"
	"dnacode/engine/search/metropolis"
	"dnacode/engine/search/orbit"
	"dnacode/engine/search/portfolio"
	"dnacode/engine/search/repair"
	"dnacode/engine/search/template"
)

// All returns every method with its default settings, the default method first.
func All() []search.Method {
	return []search.Method{
		portfolio.Ensemble{},
		portfolio.Method{},
		metropolis.Default(),
		orbit.Method{},
		orbit.Flips{},
		algebraic.Method{},
		linear.Method{},
		repair.Method{},
		lexicographic.Method{},
		template.Method{},
		deletion.Method{},
	}
}

// Name returns the name of a method in lower case, such as "symmetric".
func Name(method search.Method) string {
	name, _, _ := strings.Cut(method.String(), "(")
	return strings.ToLower(name)
}

// Names returns the names of All.
func Names() (names []string) {
	for _, method := range All() {
		names = append(names, Name(method))
	}
	return names
}

// ByName returns the method of All with a name, in any case and with or without "()".
func ByName(name string) (search.Method, error) {
	for _, method := range All() {
		if strings.EqualFold(Name(method), strings.TrimSuffix(name, "()")) {
			return method, nil
		}
	}
	return nil, fmt.Errorf("there is no method %.40q; the methods are %s", name, strings.Join(Names(), ", "))
}
