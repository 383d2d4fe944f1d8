// Search methods

package vocab

import (
	"slices"

	"dnacode/engine/search"
	"dnacode/engine/search/algebraic"
	"dnacode/engine/search/deletion"
	"dnacode/engine/search/derive"
	"dnacode/engine/search/lexicographic"
	"dnacode/engine/search/linear"
	"dnacode/engine/search/orbit"
	"dnacode/engine/search/portfolio"
	"dnacode/engine/search/repair"
	"dnacode/engine/search/template"
)

// defaultMethod is the method of a Search that names none.
func defaultMethod() methodChoice { return plainMethod(portfolio.Ensemble{}) }

// plainMethod is the choice of a method that has no options of its own.
func plainMethod(method search.Method) methodChoice {
	return methodChoice{build: func([]Option) search.Method { return method }}
}

func selectMethod(method search.Method) Option {
	return methodOption.written(plainMethod(method), method.String())
}

// Ensemble is the method of a Search that names none. It shares its work among Algebraic,
// Flips, Linear and Repair, and each can build on the others' codes. A step is one step of one of them.
//
//	Search(RC(8, 5, 4), Ensemble(), Target(28)).Size() >= 28
//	// Output:
//	// true
func (*Vocabulary) Ensemble() Option { return selectMethod(portfolio.Ensemble{}) }

// Portfolio is like Ensemble, but its members are Symmetric, Linear and Repair.
//
//	Search(RC(8, 5, 4), Portfolio(), Target(28)).Size() >= 28
//	// Output:
//	// true
func (*Vocabulary) Portfolio() Option { return selectMethod(portfolio.Method{}) }

// Symmetric searches for a code that a symmetry group keeps, an orbit at a time. It holds most of
// the records. A step is one trial of one group, of some milliseconds.
//
// Without arguments it draws groups, varies the best, and polishes good codes under subgroups.
// Given generators, it uses their group alone, with the reverse complement added for RC codes.
// A generator lists where each position goes, followed by a if A and T are swapped on the way and
// by c if C and G are. When n = 2w, a last field x then exchanges A with C and T with G everywhere.
//
//	Search(Weak(7, 5, 3), Symmetric("2 3 4 5 6 7 1"), Steps(5)).Size() % 7
//	// Output:
//	// 0
func (*Vocabulary) Symmetric(generators ...string) Option {
	return selectMethod(orbit.Method{Generators: slices.Clone(generators)})
}

// Flips is Symmetric with groups that hold many flips, the maps that only complement bases. Its codes
// are unions of cosets of a good binary code. For codes of some hundreds or thousands of words it
// usually does better than Symmetric. A step is one trial of one group.
//
//	Search(RC(14, 7, 7), Flips(), Target(749)).Size() >= 749
//	// Output:
//	// true
func (*Vocabulary) Flips() Option { return selectMethod(orbit.Flips{}) }

// Linear takes the words of GC-content w from a coset of a linear or additive code over GF(4) or
// Z4, as Gaborit and King do: cyclic, quasi-cyclic, extended, shortened, punctured, or built from
// greedy parity checks. It is best where n − d is large. A step tries one family of codes.
//
//	Search(Weak(6, 4, 3), Linear(), Target(40)).Size()
//	// Output:
//	// 40
func (*Vocabulary) Linear() Option { return selectMethod(linear.Method{}) }

// Algebraic lists the codes of Construct, as far as a search can. A step tries one family of codes
// at one dimension.
//
//	Search(RC(12, 6, 6), Algebraic(), Target(924)).Size()
//	// Output:
//	// 924
func (*Vocabulary) Algebraic() Option { return selectMethod(algebraic.Method{}) }

// Repair is the search of Tulpan, Hoos and Condon: it adds a random word, and mutates words in
// conflict until none is. Most of its runs do so under a symmetry group. It suits long words at a
// large distance. A step is one run, of some milliseconds.
//
//	Search(RC(20, 16, 10), Repair(), Target(4)).Size() >= 4
//	// Output:
//	// true
func (*Vocabulary) Repair() Option { return selectMethod(repair.Method{}) }

// Lexicographic builds King's lexicographic codes: it goes through the words in order, and keeps
// each that fits. A step is one pass: the first is alphabetical, and the others shuffle the alphabet.
//
//	Search(RC(4, 3, 2), Lexicographic(), Steps(1)).Size() > 1
//	// Output:
//	// true
func (*Vocabulary) Lexicographic() Option { return selectMethod(lexicographic.Method{}) }

// Template is the template construction: one binary code says where G and C stand, and another
// which letter of its pair each base is. A step builds one pair of binary codes.
//
//	Search(Weak(8, 4, 4), Template(), Steps(5)).Size()
//	// Output:
//	// 224
func (*Vocabulary) Template() Option { return selectMethod(template.Method{}) }

// Deletion is the Gilbert–Varshamov construction: it starts from all words, or a sample of 30,000,
// and deletes one with the most conflicts until none has any. A step is one run.
//
//	Search(RC(6, 4, 3), Deletion(), Steps(5)).Size() > 8
//	// Output:
//	// true
func (*Vocabulary) Deletion() Option { return selectMethod(deletion.Method{}) }

// Derive makes a code for p from one with nearby parameters and no smaller d: by shortening,
// puncturing or padding, by exchanging w with n − w, by doubling an RC code into a weak one, or by
// halving a weak code along one of its symmetries. The result is a good start for From.
//
//	Derive(RC(5, 3, 2), Record(RC(6, 4, 3))).Size() > 4
//	// Output:
//	// true
func (v *Vocabulary) Derive(p Params, code Code) Code {
	return v.newCode(must(derive.Code(v.host.Context(), p.engine(), code.engine())))
}
