// Package decl declares the Lua module gl. Each function, class and result is
// declared once; argument checking, help, completion, the reference page and
// the editor annotations all come from that declaration.
//
// # Adding a subject
//
// Write a file in package bindings (or a package under bindings/internal that
// such a file imports) and register from its init function:
//
//	var weightResult = &decl.Result{Name: "WeightResult", Summary: "The weight of a function.",
//		Fields: []decl.Field{
//			{Name: "weight", Type: "integer", Doc: "how many values are not zero", Scale: "a count of points"},
//			{Name: "witness", Type: "gl.Vector", Doc: "one such point", Optional: true},
//			decl.QueriesField, decl.SeedField,
//		}}
//
//	func init() {
//		decl.Register(weightResult, &decl.Func{
//			Name:    "gl.weight", // a method would be "Oracle:weight"
//			Summary: "Counts the points where f is not zero.",
//			Params:  []decl.Param{{Name: "f", Type: decl.Object("Oracle"), Doc: "the function"}},
//			Options: []decl.Param{
//				{Name: "effort", Type: decl.Number(0, 100), Default: lua.LNumber(1), Doc: "trades time for accuracy"},
//				decl.Seed, decl.Threads, decl.MaxQueries,
//			},
//			Returns: "gl.WeightResult",
//			Run: func(c *decl.Call) (any, error) {
//				r, err := weigh(c.Context(), decl.Get[*oracle.Oracle](c, "f"), c.Float("effort"), c.Seed())
//				if err != nil {
//					return nil, err // raised in Lua as "gl.weight: ..."
//				}
//				return weightResult.New(decl.Values{"weight": r.Weight, "queries": r.Queries, "seed": c.Seed(), "status": "exact"}), nil
//			},
//		})
//	}
//
// A positional parameter is required unless it is Optional or has a Default. An
// option is optional unless it is Required. The table of options follows the
// positional parameters. Run starts only when all of them have been checked.
//
// Run returns Go values, which [ToLua] converts. A Go type becomes a Lua object
// by registering a [Class]; a table of functions such as gl.plot is a [Module].
// The classes Oracle (*oracle.Oracle), Poly (*field.Poly), Vector, Matrix, Flat
// and Subspace hold the types of core/oracle and field as they are.
//
// After Ctrl-C, Run may return its best record so far together with the
// context's error. gl.partial then gives it, and a command prints it.
//
// Functions never capture a Lua state, so they may be called from any state and
// any coroutine: use Call.L.
package decl
