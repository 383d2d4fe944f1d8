// The atlas

package vocab

import (
	"fmt"

	"dnacode/engine/atlas"
	"dnacode/engine/bound"
	"dnacode/engine/dna"
)

// Record returns the largest code for p that dnacode knows, verified. It found them all itself.
// For d ≥ 3 it has searched every w for n ≤ 14, and w = ⌊n/2⌋ and ⌈n/2⌉ for n ≤ 24. Elsewhere, up
// to n = 32, the code is the best that Construct gave. Where Lower makes a larger one from other
// codes, it is that. A large code is held by its generators. A later release may have a larger code.
//
//	Record(RC(6, 4, 3)).Size()
//	// Output:
//	// 16
func (v *Vocabulary) Record(p Params) Code {
	if atlas.Searched(p.engine()) && p.N() <= atlas.FullLength { // there the rules add nothing, and are slower to ask
		return v.atlasCode(p.engine())
	}
	lower := v.know(nil).Lower(p.engine())
	code := v.bestKnown(lower)
	if code.Size() < lower.Value {
		code.note = fmt.Sprintf("Lower(%v) counts more words, but cannot build them.", p)
	} else if lower.Unsearched {
		code.note = fmt.Sprintf("This is a construction: nobody has searched %v yet.", p)
	}
	return code
}

// bestKnown returns the atlas's code, or the witness of the lower bound if that is larger and can be built.
func (v *Vocabulary) bestKnown(lower *bound.Bound) Code {
	if size, found := atlas.Size(lower.Params); size < lower.Value {
		if code, err := v.witness(lower); err == nil || !found || v.host.Context().Err() != nil {
			return must(code, err)
		}
	}
	return v.atlasCode(lower.Params)
}

func (v *Vocabulary) atlasCode(p dna.Params) Code {
	if atlas.Method(p) == atlas.Generators {
		return v.generatedCode(must(atlas.Generated(v.host.Context(), p)))
	}
	return v.newCode(must(atlas.Record(v.host.Context(), p)))
}

// Atlas lists the parameters of the atlas's entries: RC codes first, by n, d and w. It leaves out
// the codes that are held by their generators, so each Record of these can be listed.
//
//	Atlas()[0]
//	// Output:
//	// RC(3, 3, 0)
func (*Vocabulary) Atlas() []Params {
	var cells []Params
	for _, header := range atlas.Headers() {
		cells = append(cells, Params{header.Params})
	}
	return cells
}
