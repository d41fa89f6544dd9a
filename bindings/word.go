package bindings

import (
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/bindings/internal/convert"
	"github.com/cubicgl/cubicgl/bindings/internal/decl"
	"github.com/cubicgl/cubicgl/core/reedmuller"
	"github.com/cubicgl/cubicgl/core/table"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/channel"
)

// wordType takes a Word, or a list that wordArgument then checks.
var wordType = decl.OneOf(decl.Object("Word"), decl.Type{Lua: `(number|"?")[]`, Want: "a list of log-likelihood ratios",
	Accept: func(v lua.LValue) bool { return decl.TypeName(v) == "table" }})

func init() {
	type property = decl.Property[*table.Word]
	sent := decl.Param{Name: "poly", Type: decl.Object("Poly"), Doc: "the polynomial over F_2 whose table is sent"}
	decl.Register(
		&decl.Class[*table.Word]{
			Name: "Word", Summary: "A received word: a log-likelihood ratio for each point of F_2^n, which gl.decode takes.",
			Doc: "A positive ratio speaks for the value 0, a zero is an erasure, and an infinity is a certain bit. docs/soft-decoding.md tells more.",
			Properties: []property{
				{Name: "n", Type: "integer", Doc: "the number of variables", Get: func(w *table.Word) any { return bits.TrailingZeros(uint(len(w.Ratios))) }},
				{Name: "name", Type: "string?", Doc: "its place in a file of several", Get: func(w *table.Word) any { return orNil(w.Name, w.Name != "") }},
			},
			Text: func(w *table.Word) string { return fmt.Sprintf("word of %d log-likelihood ratios", len(w.Ratios)) },
		},
		&decl.Func{
			Name: "Word:values", Summary: "Lists the ratios, from that of the origin on.", Returns: "number[]",
			Run: func(c *decl.Call) (any, error) {
				ratios := decl.Self[*table.Word](c).Ratios
				return ratios, convert.CheckListable(field.MustSpace(2, bits.TrailingZeros(uint(len(ratios)))))
			},
		},
		&decl.Func{
			Name: "Word:reading", Summary: "States how the word was read, if it is from a file.", Returns: "gl.Reading?",
			Run: func(c *decl.Call) (any, error) {
				if reading := decl.Self[*table.Word](c).Reading; reading.Format != "" {
					return readingRecord(reading, 0), nil
				}
				return nil, nil
			},
		},
		&decl.Func{
			Name: "gl.file.words", Summary: "Reads the words of log-likelihood ratios in a file: with the option n, a word a line.",
			Params: pathToRead,
			Options: append(slices.Clip(readOptions),
				decl.Param{Name: "tables", Type: decl.Bool, Doc: "take only what is clearly ratios for ratios, and return any other file as gl.file.read does"}),
			Returns: "gl.Word[]", Run: readWords,
		},
		&decl.Module{Name: "gl.channel", Summary: "Noisy channels. Each sends the table of a polynomial over F_2, and returns the Word that arrives."},
		&decl.Func{
			Name: "gl.channel.gaussian", Summary: "Sends 0 as +1 and 1 as -1, and adds Gaussian noise.",
			Example: `local P = gl.poly.random{n = 7, degree = 3, seed = 1}
local word = gl.channel.gaussian(P, {ebn0 = 4, degree = 3, seed = 2})
assert(gl.decode(word, {degree = 3}).poly == P)`,
			Params: []decl.Param{sent},
			Options: []decl.Param{
				{Name: "ebn0", Type: decl.Number(-100, 100), Doc: "Eb/N0 in decibels; it needs the degree"},
				{Name: "degree", Type: decl.Int(0, 64), Doc: "that of the code, which sets its rate; the polynomial's own may be less"},
				{Name: "sigma", Type: decl.Number(1e-100, 1e100), Doc: "in place of ebn0, the standard deviation of the noise"},
				decl.Seed,
			},
			Returns: "gl.Word", Run: sendGaussian,
		},
		&decl.Func{
			Name: "gl.channel.flips", Summary: "Flips each bit independently.", Params: []decl.Param{sent},
			Options: []decl.Param{{Name: "rate", Type: decl.Number(0, 0.5), Required: true, Doc: "the probability of a flip"}, decl.Seed},
			Returns: "gl.Word",
			Run: func(c *decl.Call) (any, error) {
				ratios, err := encode(c, "poly")
				channel.Flip(ratios, c.Float("rate"), convert.Rand(c))
				return &table.Word{Ratios: ratios}, err
			},
		},
		&decl.Func{
			Name: "gl.channel.erasures", Summary: "Erases each bit independently.",
			Params:  []decl.Param{{Name: "sent", Type: decl.OneOf(sent.Type, wordType), Doc: "a polynomial, or a word that has been through another channel"}},
			Options: []decl.Param{{Name: "rate", Type: decl.Number(0, 1), Required: true, Doc: "the probability of an erasure"}, decl.Seed},
			Returns: "gl.Word", Run: sendErasures,
		},
		&decl.Func{
			Name: "gl.channel.discrepancy", Summary: "Sums the magnitudes of the ratios whose signs a polynomial contradicts.",
			Doc:     "Of two polynomials, the one with less is the likelier. So a wrong answer with less than the one sent is an error of maximum likelihood too.",
			Params:  []decl.Param{{Name: "word", Type: wordType, Doc: "what arrived"}, {Name: "poly", Type: sent.Type, Doc: "what may have been sent"}},
			Returns: "number",
			Run: func(c *decl.Call) (any, error) {
				word, err := wordArgument(c, "word")
				if err != nil {
					return nil, err
				}
				return reedmuller.Discrepancy(word.Ratios, decl.Get[*field.Poly](c, "poly"))
			},
		},
	)
}

// wordArgument returns an argument of wordType as a Word, which must be left alone.
func wordArgument(c *decl.Call, name string) (*table.Word, error) {
	if word, ok := decl.As[*table.Word](c.Value(name)); ok {
		return word, nil
	}
	entries, isList := decl.Entries(c.Table(name))
	if !isList {
		return nil, c.Errorf(name, "want a list of 2^n log-likelihood ratios, got a table with gaps, or with keys other than 1, 2, 3...")
	}
	if bits.OnesCount(uint(len(entries))) != 1 {
		return nil, c.Errorf(name, "want a list of 2^n log-likelihood ratios, got %d entries", len(entries))
	}
	ratios, onlyBits := make([]float64, len(entries)), true
	for i, entry := range entries {
		v, isNumber := entry.(lua.LNumber)
		if ratios[i] = float64(v); math.IsNaN(ratios[i]) || !isNumber && entry != lua.LString("?") {
			return nil, c.Errorf(name, `entry %d is %s, but must be a number or "?"`, i+1, decl.Describe(entry))
		}
		onlyBits = onlyBits && (v == 0 || v == 1)
	}
	if onlyBits && slices.Contains(entries, lua.LValue(lua.LNumber(0))) && slices.Contains(ratios, 1) {
		return nil, c.Errorf(name, `a list is read as log-likelihood ratios, but this one looks like bits: `+
			`gl.oracle.table makes an oracle of bits; if the zeros are erasures, write "?"`)
	}
	return &table.Word{Ratios: ratios}, nil
}

func readWords(c *decl.Call) (any, error) {
	options := fileOptions(c)
	if options.Values == "" && !c.Bool("tables") {
		options.Values = "real"
	}
	words, functions, err := table.ReadWords(c.Context(), c.String("path"), options)
	switch {
	case err != nil:
		return nil, err
	case functions != nil && c.Bool("tables"):
		return functions, nil
	case functions != nil:
		return nil, fmt.Errorf("%s holds no log-likelihood ratios over F_2; it reads as %v", c.String("path"), functions[0].Reading)
	}
	objects := make([]*table.Word, len(words))
	for i := range words {
		objects[i] = &words[i]
	}
	return objects, nil
}

// encode returns the certain bits of a polynomial argument.
func encode(c *decl.Call, name string) ([]float64, error) {
	poly := decl.Get[*field.Poly](c, name)
	if poly.Space().P() != 2 || !poly.IsClassical() {
		return nil, c.Errorf(name, "a channel sends bits, so want a classical polynomial over F_2")
	}
	if err := (reedmuller.Settings{}).CheckSoft(poly.Space()); err != nil {
		return nil, err
	}
	return channel.Encode(poly)
}

func sendGaussian(c *decl.Call) (any, error) {
	if c.Has("ebn0") == c.Has("sigma") || c.Has("ebn0") && !c.Has("degree") {
		return nil, errors.New("give either ebn0 and the degree of the code, or sigma")
	}
	ratios, err := encode(c, "poly")
	if err != nil {
		return nil, err
	}
	poly, sigma := decl.Get[*field.Poly](c, "poly"), c.Float("sigma")
	if c.Has("degree") && poly.Degree() > c.Int("degree") {
		return nil, c.Errorf("degree", "the polynomial has degree %d, so it is not in a code of degree %d", poly.Degree(), c.Int("degree"))
	}
	if c.Has("ebn0") {
		sigma = channel.Sigma(poly.Space().N(), c.Int("degree"), c.Float("ebn0"))
	}
	channel.Gaussian(ratios, sigma, convert.Rand(c))
	return &table.Word{Ratios: ratios}, nil
}

func sendErasures(c *decl.Call) (any, error) {
	ratios, err := sentRatios(c)
	channel.Erase(ratios, c.Float("rate"), convert.Rand(c))
	return &table.Word{Ratios: ratios}, err
}

// sentRatios returns new ratios for the argument sent, a polynomial or a word.
func sentRatios(c *decl.Call) ([]float64, error) {
	if !wordType.Accept(c.Value("sent")) {
		return encode(c, "sent")
	}
	word, err := wordArgument(c, "sent")
	if err != nil {
		return nil, err
	}
	return slices.Clone(word.Ratios), nil
}
