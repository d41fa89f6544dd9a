---@meta gl
-- Generated from the declarations in bindings/ by `go test ./bindings -run TestGenerated -update`.

---Higher-order Fourier analysis. help(name) tells more of any name below.
gl = {}

---Affine flats, which are also affine maps.
gl.flat = {}

---Matrices over F_p.
gl.matrix = {}

---Functions on F_p^n that can be queried.
gl.oracle = {}

---Polynomials over F_p, and non-classical ones over F_2.
gl.poly = {}

---Streams of random points, flats, cubes and members of a set.
gl.sampler = {}

---Linear subspaces of F_p^n.
gl.subspace = {}

---Points of F_p^n, and the 32-bit words that hold them.
gl.vector = {}

---One Fourier coefficient.
---@class gl.Coefficient
---@field frequency integer[] the n coordinates of r
---@field form gl.Poly the frequency as a linear form; not in JSON (r.x, for the frequency r)
---@field re number the real part (with im, the coefficient E f(x) e(-r.x/p))
---@field im number the imaginary part
---@field walsh? integer given if every point of a Boolean function was read (the sum of (-1)^(f(x) + r.x), which is 2^n times re)

---The nearest polynomial that was found.
---@class gl.DecodeResult
---@field found boolean whether there is a polynomial; if not, its figures are nil
---@field poly gl.Poly? the polynomial P
---@field correlation number? measured on fresh points, or on all (|E f(x) e(-P(x))|, where 1 is a perfect match)
---@field interval number[]? [low, high] (bounds on the correlation)
---@field agreement number? measured as the correlation is (the share of points where f = P)
---@field distance? integer given if every point was read (the number of points where f and P differ)
---@field optimal? boolean given with the distance (whether it is proved that no polynomial is nearer)
---@field lower_bound? integer given by an exact search (a distance that no polynomial can beat, by proof)
---@field confidence? number the least probability that the bounds hold; absent if all is exact
---@field significant? boolean false if a random table would be likely to do as well
---@field queries integer how many points the oracle was asked
---@field seed integer the seed that repeats this result
---@field status string found, not_found or budget_exhausted; for an exact search also time_limit or interrupted
---@field message? string why nothing was found, or why the answer needs care

---The best-correlated phase that was found.
---@class gl.FindResult
---@field found boolean whether there is a polynomial; if not, its figures are nil
---@field poly gl.Poly? the polynomial P
---@field correlation number? measured on fresh points, or on all (|E f(x) e(-P(x))|, where 1 is a perfect match)
---@field interval number[]? [low, high] (bounds on the correlation)
---@field phases? gl.Phase[] with a threshold: all that were found, best first
---@field confidence? number the least probability that the bounds hold; absent if all is exact
---@field significant? boolean false if a random table would be likely to do as well
---@field queries integer how many points the oracle was asked
---@field seed integer the seed that repeats this result
---@field status string found, not_found or budget_exhausted; for an exact search also time_limit or interrupted
---@field message? string why nothing was found, or why the answer needs care

---A Gowers norm, with its evidence.
---@class gl.GowersResult
---@field k integer the order
---@field norm number exact, or the best estimate (the U^k norm; 1 for a phase of degree below k)
---@field power number exact, or the best estimate (norm^(2^k), the mean over cubes)
---@field fraction? string given if exact, and every value is 1 or -1 (the power, exactly)
---@field exact boolean whether every cube was counted
---@field interval number[] [low, high] (bounds on the power)
---@field norm_interval? number[] [low, high], unless exact (bounds on the norm)
---@field confidence? number the least probability that the bounds hold; absent if all is exact
---@field queries integer how many points the oracle was asked
---@field seed integer the seed that repeats this result
---@field status string exact, estimated, or upper_bound if the interval reaches 0
---@field message? string why nothing was found, or why the answer needs care

---What joining the parts of a sweep found.
---@class gl.MergeResult
---@field out string the file of rows
---@field written boolean false if conflicts kept it from being written
---@field trials integer how many distinct trials were found
---@field failed integer how many of them failed
---@field duplicates integer how many rows repeated another, and were left out
---@field missing integer how many trials no part has
---@field conflicts integer how many rows give another result for the same trial
---@field missing_trials string[] the first ten that are missing
---@field conflicting_trials string[] the first ten conflicts
---@field unfinished_shards string[] the shards to run again, each as `I/N`

---One phase of a list.
---@class gl.Phase
---@field poly gl.Poly? the polynomial P
---@field correlation number? measured on fresh points, or on all (|E f(x) e(-P(x))|, where 1 is a perfect match)
---@field interval number[]? [low, high] (bounds on the correlation)

---The large Fourier coefficients of a function.
---@class gl.SpectrumResult
---@field coefficients gl.Coefficient[] largest first
---@field radius number 0 if exact (a bound on the error of each coefficient)
---@field complete_above number? the threshold, unless the budget ran out (every coefficient of at least this modulus is listed)
---@field confidence? number the least probability that the bounds hold; absent if all is exact
---@field queries integer how many points the oracle was asked
---@field seed integer the seed that repeats this result
---@field status string exact, complete (with the stated confidence) or budget_exhausted
---@field message? string why nothing was found, or why the answer needs care

---What a sweep, or one shard of it, has written.
---@class gl.SweepResult
---@field out string the file of rows
---@field shard? string `I/N`, if only that part was run
---@field trials integer how many trials the sweep or shard has
---@field resumed integer how many of them the file already held
---@field ran integer how many were run now
---@field failed integer how many raised an error or passed the time limit, now or before
---@field seed integer the seed that repeats this result

---One term of a polynomial: num/den times a product of variables, modulo 1.
---@class gl.Term
---@field vars integer[] the variables, from 1, each repeated for a power
---@field num integer the numerator
---@field den integer p for a classical term; over F_2, any power of 2

---The points offset + y1*basis[1] + ... + yk*basis[k], with y as their coordinates.
---
---A flat of dimension n is a change of basis.
---@class gl.Flat
---@field p integer the prime
---@field n integer the dimension of the space F_p^n
---@field dim integer k
---@field offset gl.Vector the point at y = 0
---@field basis gl.Matrix a direction a row
local Flat = {}

---A matrix over F_p. It never changes.
---@class gl.Matrix
---@field p integer the prime
---@field rows integer the number of rows
---@field cols integer the number of columns
---@operator add(gl.Matrix): gl.Matrix
---@operator mul(gl.Matrix|integer|gl.Vector|integer[]): gl.Matrix|gl.Vector
---@operator sub(gl.Matrix): gl.Matrix
---@field [integer] gl.Vector
---@operator len: integer
local Matrix = {}

---A fixed function on F_p^n, with values in F_p or in C, that counts the points it is asked.
---
---A value v in F_p also stands for the phase e(v/p). Methods make new oracles, whose queries count for the old one too.
---@class gl.Oracle
---@field p integer the prime
---@field n integer the dimension of the space F_p^n
---@field values "field"|"complex" where the values lie
---@field tabulated boolean whether it is a table, and no black box
---@field bound number a bound on the modulus: 1, unless it was scaled or is a sum
---@overload fun(x: gl.Vector|integer[]): number, number?
local Oracle = {}

---A polynomial function on F_p^n. It never changes, and two are equal when they are the same function.
---
---`tostring` gives its text and `gl.json` its JSON, both whole. A classical polynomial is written as a function
---to F_p. A non-classical one is written modulo 1, as in `x1*x2/4 + x3/2`.
---@class gl.Poly
---@field p integer the prime
---@field n integer the dimension of the space F_p^n
---@field degree integer the degree
---@field classical boolean whether every denominator is p
---@field size integer the number of terms
---@field terms gl.Term[] the terms, as a new list each time
---@operator add(gl.Poly|integer): gl.Poly
---@operator mul(gl.Poly|integer): gl.Poly
---@operator pow(integer): gl.Poly
---@operator sub(gl.Poly|integer): gl.Poly
---@overload fun(x: gl.Vector|integer[]): integer
---@operator unm: gl.Poly
local Poly = {}

---A stream of independent draws, fixed by a seed.
---@class gl.Sampler
---@field drawn integer how many draws were asked for
---@field tested integer how many points rejection has tested; drawn/tested estimates the set's density
local Sampler = {}

---A linear subspace of F_p^n. Two are equal when they hold the same vectors.
---@class gl.Subspace
---@field p integer the prime
---@field n integer the dimension of the space F_p^n
---@field dim integer the dimension
---@field basis gl.Matrix in reduced row echelon form
---@operator add(gl.Subspace): gl.Subspace
local Subspace = {}

---Statistics of a sweep, a row for each group of trials.
---@class gl.Summary
---@field columns string[] the names in each row, in order
local Summary = {}

---A point of F_p^n. It never changes, and prints with x1 first.
---
---Wherever a Vector is wanted, a list of its coordinates will do.
---@class gl.Vector
---@field p integer the prime
---@field n integer the dimension of the space F_p^n
---@operator add(gl.Vector|integer[]): gl.Vector
---@operator mul(gl.Vector|integer|gl.Matrix): gl.Vector
---@operator sub(gl.Vector|integer[]): gl.Vector
---@field [integer] integer
---@operator len: integer
---@operator unm: gl.Vector
local Vector = {}

---Tells whether a point lies on the flat.
---@param x gl.Vector|integer[] the point
---@return boolean
function Flat:contains(x) end

---Gives the change of basis that undoes this one, or nil if there is none.
---@return gl.Flat?
function Flat:inverse() end

---Gives the point with coordinates y.
---@param y gl.Vector|integer[] k coordinates
---@return gl.Vector
function Flat:point(y) end

---Gives all p^k points, a row each, in the order of a table.
---@return gl.Matrix
function Flat:points() end

---Gives the rows that are not zero in the reduced row echelon form.
---@return gl.Matrix
function Matrix:echelon() end

---Gives the inverse, or nil if there is none.
---@return gl.Matrix?
function Matrix:inverse() end

---Gives the subspace of all x with m * x = 0.
---@return gl.Subspace
function Matrix:kernel() end

---Lists the rows, each a list of integers.
---@return integer[][]
function Matrix:list() end

---Gives the rank.
---@return integer
function Matrix:rank() end

---Gives an x with m * x = b, or nil if there is none.
---@param b gl.Vector|integer[] the right-hand side
---@return gl.Vector?
function Matrix:solve(b) end

---Gives the transpose.
---@return gl.Matrix
function Matrix:transpose() end

---Asks many points at once. A complex value comes as a pair {re, im}.
---@param rows gl.Matrix|(gl.Vector|integer[])[] the points
---@return integer[]|number[][]
function Oracle:batch(rows) end

---Gives the same function with a count of its own, which refuses to pass a budget.
---@param queries integer the most points that it answers
---@return gl.Oracle
function Oracle:budget(queries) end

---Gives the same function, which asks this one only about points not seen before.
---@return gl.Oracle
function Oracle:cache() end

---Ends the program of an oracle that gl.oracle.exec made. It does nothing to any other.
function Oracle:close() end

---Gives the same function with complex values: e(v/p) for v in F_p.
---@return gl.Oracle
function Oracle:complex() end

---Gives the complex conjugate: for values in F_p, the negative.
---@return gl.Oracle
function Oracle:conjugate() end

---Gives y -> f(y + x) - f(y), or for complex values f(y + x) times the conjugate of f(y).
---@param x gl.Vector|integer[] the direction
---@return gl.Oracle
function Oracle:derivative(x) end

---Lists every value, as gl.oracle.table takes them.
---@return integer[]|number[][]
function Oracle:list() end

---Multiplies values in F_p by an integer.
---@param c integer taken modulo p
---@return gl.Oracle
function Oracle:multiple(c) end

---@class (exact) gl.options.Oracle.noisy
---@field rate number the share of values that change (required)
---@field seed? integer fixes the result; drawn at random if absent

---Replaces a share of the values, each by another value drawn uniformly.
---
---The noise is fixed, so a repeated query gets the same answer. A complex value is multiplied by a p-th root of unity other than 1.
---@param options gl.options.Oracle.noisy the options
---@return gl.Oracle
function Oracle:noisy(options) end

---Gives the real and imaginary part of the phase at a point: e(v/p) for a value v in F_p.
---@param x gl.Vector|integer[] the point
---@return number, number
function Oracle:phase(x) end

---Asks every point, and gives the polynomial with those values: the algebraic normal form.
---@return gl.Poly
function Oracle:poly() end

---Multiplies by g, as gl.oracle.product does.
---@param g gl.Oracle an oracle on the same space
---@return gl.Oracle
function Oracle:product(g) end

---Gives the number of points asked so far, repeats included.
---@return integer
function Oracle:queries() end

---Gives the value at a point: an integer from 0 to p - 1, or a real and an imaginary part.
---@param x gl.Vector|integer[] the point
---@return number, number?
function Oracle:query(x) end

---Gives y -> f(flat:point(y)), an oracle in the flat's coordinates.
---@param flat gl.Flat a flat of the same space
---@return gl.Oracle
function Oracle:restrict(flat) end

---Multiplies the phases by a complex number.
---@param c number|number[] a number, or a pair {re, im}
---@return gl.Oracle
function Oracle:scale(c) end

---Adds g, as gl.oracle.sum does.
---@param g gl.Oracle an oracle on the same space
---@return gl.Oracle
function Oracle:sum(g) end

---@class (exact) gl.options.Oracle.tabulate
---@field threads? integer how many cores to use; all if absent

---Asks every point once, and gives the same function as a table.
---@param options? gl.options.Oracle.tabulate the options
---@return gl.Oracle
function Oracle:tabulate(options) end

---Gives y -> P(y1*rows[1] + ... + yn*rows[n]).
---@param rows gl.Matrix|(gl.Vector|integer[])[] the new basis: n independent vectors
---@return gl.Poly
function Poly:change_basis(rows) end

---Gives y -> P(y + x) - P(y).
---@param x gl.Vector|integer[] the direction
---@return gl.Poly
function Poly:derivative(x) end

---Gives y -> P(flat:point(y)), a polynomial in the flat's coordinates.
---@param flat gl.Flat a flat of the same space
---@return gl.Poly
function Poly:restrict(flat) end

---Lists the numerator at every point, in the order of a table, and gives the denominator.
---@return integer[], integer
function Poly:table() end

---Gives the value at x modulo 1: the t in [0, 1) of the phase e(t).
---@param x gl.Vector|integer[] a point
---@return number
function Poly:turns(x) end

---Draws one value.
---@return any
function Sampler:next() end

---Draws a list of values.
---@param count integer how many
---@return any[]
function Sampler:take(count) end

---Tells whether a vector lies in the subspace.
---@param x gl.Vector|integer[] the vector
---@return boolean
function Subspace:contains(x) end

---Gives the vectors that lie in both.
---@param other gl.Subspace another subspace
---@return gl.Subspace
function Subspace:intersect(other) end

---Gives the vectors whose inner product with all of the subspace is 0.
---@return gl.Subspace
function Subspace:orthogonal() end

---Gives a vector that depends only on the coset of x, and lies in it.
---@param x gl.Vector|integer[] the vector
---@return gl.Vector
function Subspace:reduce(x) end

---Returns the summary as CSV, and writes it to a file if one is named.
---@param path? string the file to replace (optional)
---@return string
function Summary:csv(path) end

---Returns a table for each group. A figure that is not defined is nil.
---@return table[]
function Summary:rows() end

---Gives the inner product, from 0 to p - 1.
---@param x gl.Vector|integer[] the other vector
---@return integer
function Vector:dot(x) end

---Gives the point's index in a table, from 0. It needs p^n <= 2^53.
---@return integer
function Vector:index() end

---Lists the coordinates.
---@return integer[]
function Vector:list() end

---Counts the coordinates that are not 0.
---@return integer
function Vector:weight() end

---@class (exact) gl.options.decode
---@field degree? integer the highest degree: 1 to 3, or 4 over F_2; any if exact (default 3)
---@field exact? boolean read every point, and prove that no polynomial is nearer (default false)
---@field time_limit? number the seconds after which an exact search stops with its best so far
---@field effort? number trades time for tolerance of noise; 1 if absent
---@field confidence? number the least probability that a sampled figure lies within its bounds (default 0.999)
---@field min_correlation? number look for nothing weaker, which makes finding nothing much cheaper
---@field correlation? number the correlation to expect, as a hint
---@field rate? number the share of noise to expect: the same hint in other words
---@field seed_dim? integer the dimension at which the seed flat starts
---@field slice_dim? integer the dimension at which the seed of each slice starts
---@field block_dim? integer the most coefficients that one transform decodes
---@field seed? integer fixes the result; drawn at random if absent
---@field threads? integer how many cores to use; all if absent
---@field max_queries? integer the most points that the oracle may be asked; if absent, 2^25, and 64 for each coefficient

---Finds the classical polynomial that agrees with f most often (Theorem 1.2 of Cubic Goldreich-Levin).
---
---f has values in F_p. A table always gets its nearest polynomial found; a black box gets one only if it is verified on
---fresh points. Stopped by Ctrl-C, an exact search leaves its best result so far in `gl.partial()`.
---@param f gl.Oracle the function
---@param options? gl.options.decode the options
---@return gl.DecodeResult
function gl.decode(f, options) end

---@class (exact) gl.options.find
---@field degree? integer the highest degree: 1 to 3, or 4 over F_2 (default 3)
---@field classical? boolean find only classical polynomials (default false)
---@field threshold? number list every phase found whose correlation is at least this
---@field limit? integer the most phases to list; 32 if absent
---@field engine? "lift"|"paper" seed and lift, or the paper's own chain of stages (default "lift")
---@field log? function is called with a line for each stage of the paper's chain
---@field effort? number trades time for tolerance of noise; 1 if absent
---@field confidence? number the least probability that a sampled figure lies within its bounds (default 0.999)
---@field min_correlation? number look for nothing weaker, which makes finding nothing much cheaper
---@field correlation? number the correlation to expect, as a hint
---@field rate? number the share of noise to expect: the same hint in other words
---@field seed_dim? integer the dimension at which the seed flat starts
---@field slice_dim? integer the dimension at which the seed of each slice starts
---@field block_dim? integer the most coefficients that one transform decodes
---@field seed? integer fixes the result; drawn at random if absent
---@field threads? integer how many cores to use; all if absent
---@field max_queries? integer the most points that the oracle may be asked; if absent, 2^25, and 64 for each coefficient

---Finds a polynomial phase e(P) that correlates with f (Theorem 1.1 of Cubic Goldreich-Levin).
---
---f may have complex values, with any global phase. Over F_2, P is non-classical if that correlates better.
---The answer is verified on fresh points; finding nothing does not prove that nothing is there.
---@param f gl.Oracle the function
---@param options? gl.options.find the options
---@return gl.FindResult
function gl.find(f, options) end

---@class (exact) gl.options.flat.new
---@field offset? gl.Vector|integer[] the point at y = 0; the origin if absent
---@field p? integer the prime; that of the vectors if absent, or else 2
---@field n? integer the length of a row, needed only if there are none

---Makes a flat from its directions and one of its points.
---@param rows gl.Matrix|(gl.Vector|integer[])[] the directions
---@param options? gl.options.flat.new the options
---@return gl.Flat
function gl.flat.new(rows, options) end

---@class (exact) gl.options.flat.random
---@field p? integer the prime, at most 251 (default 2)
---@field n integer the number of variables (required)
---@field dim integer the dimension, at most n (required)
---@field seed? integer fixes the result; drawn at random if absent

---Draws a uniformly random flat.
---@param options gl.options.flat.random the options
---@return gl.Flat
function gl.flat.random(options) end

---Lists every Fourier coefficient E f(x) e(-r.x/p) as a pair {re, im}, for each r in the order of a table.
---@param f gl.Oracle the function
---@return number[][]
function gl.fourier(f) end

---@class (exact) gl.options.gowers
---@field exact? boolean true counts every cube, however long it takes; false always samples
---@field confidence? number the least probability that a sampled figure lies within its bounds (default 0.999)
---@field precision? number stop sampling when the interval lies within this share of the power (default 0.01)
---@field seed? integer fixes the result; drawn at random if absent
---@field threads? integer how many cores to use; all if absent
---@field max_queries? integer the most points that the oracle may be asked; if absent, 4194304 for sampling

---Computes or estimates the Gowers U^k norm.
---
---It is exact where that takes about a minute at most, and otherwise estimated from random cubes.
---@param f gl.Oracle the function
---@param k integer|table the order (or give it among the options)
---@param options? gl.options.gowers the options
---@return gl.GowersResult
function gl.gowers(f, k, options) end

---Prints what a function, module or object is for.
---
---In glrepl it is also the global `help`.
---@param topic? any a name, or the thing itself (default "gl")
function gl.help(topic) end

---Writes a value as one line of JSON.
---
---A result's fields come in their documented order, and any others by name. An empty table is `[]`.
---@param value any a result, polynomial, table, string, number or Boolean
---@return string
function gl.json(value) end

---@class (exact) gl.options.matrix.identity
---@field p? integer the prime, at most 251 (default 2)
---@field n integer the number of variables (required)

---Makes the identity matrix.
---@param options gl.options.matrix.identity the options
---@return gl.Matrix
function gl.matrix.identity(options) end

---@class (exact) gl.options.matrix.new
---@field p? integer the prime; that of the vectors if absent, or else 2
---@field n? integer the length of a row, needed only if there are none

---Makes a matrix from its rows.
---@param rows gl.Matrix|(gl.Vector|integer[])[] the rows
---@param options? gl.options.matrix.new the options
---@return gl.Matrix
function gl.matrix.new(rows, options) end

---@class (exact) gl.options.matrix.random
---@field p? integer the prime, at most 251 (default 2)
---@field n integer the number of variables (required)
---@field rows? integer the number of rows; n if absent
---@field independent? boolean make the rows independent, so that a square matrix is invertible
---@field seed? integer fixes the result; drawn at random if absent

---Draws a uniformly random matrix with n columns.
---@param options gl.options.matrix.random the options
---@return gl.Matrix
function gl.matrix.random(options) end

---@class (exact) gl.options.merge
---@field keep_first? boolean settle a conflict for the part named first (default false)

---Joins the parts of a sharded sweep, and reports missing and conflicting trials.
---@param out string the file to write; any rows that it has are kept
---@param parts string[] the shards' files
---@param options? gl.options.merge the options
---@return gl.MergeResult
function gl.merge(out, parts, options) end

---@class (exact) gl.options.oracle.exec
---@field p? integer the prime, at most 251 (default 2)
---@field n integer the number of variables (required)
---@field values? "field"|"complex" whether the values lie in F_p or in the unit disc (default "field")
---@field timeout? number how many seconds it may stay silent (default 10)

---Starts a program that answers queries, a point a line.
---
---The protocol is that of `--exec`. The program runs until `f:close()`, or until glrepl ends.
---@param command string split into words as a shell would, and run without a shell
---@param options gl.options.oracle.exec the options
---@return gl.Oracle
function gl.oracle.exec(command, options) end

---@class (exact) gl.options.oracle.new
---@field p? integer the prime, at most 251 (default 2)
---@field n integer the number of variables (required)
---@field fn function gives the value at a point (required)
---@field values? "field"|"complex" whether the values lie in F_p or in the unit disc (default "field")
---@field parallel? boolean call fn on every core, in copies of the Lua state as it is now; what fn writes stays in the copy (default false)

---Makes an oracle from a Lua function.
---
---`fn(x)` reads the coordinates `x[1]` to `x[n]`. It returns an integer, which is taken modulo p, or for complex
---values the real and, optionally, the imaginary part. The table `x` is reused: copy it to keep it.
---@param options gl.options.oracle.new the options
---@return gl.Oracle
function gl.oracle.new(options) end

---Makes the oracle of a polynomial; that of a non-classical P is the complex function e(P).
---@param P gl.Poly the polynomial
---@return gl.Oracle
function gl.oracle.poly(P) end

---Multiplies oracles pointwise: in F_p if all have values there, and else as complex numbers.
---@param oracles gl.Oracle[] on one space
---@return gl.Oracle
function gl.oracle.product(oracles) end

---@class (exact) gl.options.oracle.random
---@field p? integer the prime, at most 251 (default 2)
---@field n integer the number of variables (required)
---@field seed? integer fixes the result; drawn at random if absent

---Makes a function whose values are independent and uniform in F_p.
---@param options gl.options.oracle.random the options
---@return gl.Oracle
function gl.oracle.random(options) end

---Adds oracles pointwise: in F_p if all have values there, and else as complex numbers.
---
---For field-valued f and g, the sum f + g has the product of their phases. To add the phases, use `f:complex()` or `f:scale(c)`.
---@param oracles gl.Oracle[] on one space
---@return gl.Oracle
function gl.oracle.sum(oracles) end

---@class (exact) gl.options.oracle.table
---@field p? integer the prime, at most 251 (default 2)
---@field n? integer the number of variables, as a check on the length
---@field values? "field"|"complex" whether the values lie in F_p or in the unit disc (default "field")

---Makes an oracle from the list of all its values.
---@param entries (number|number[])[] p^n integers from 0 to p - 1, or complex values; the first is at the origin, and x1 changes fastest
---@param options? gl.options.oracle.table the options
---@return gl.Oracle
function gl.oracle.table(entries, options) end

---Returns the best result that a search had reached when Ctrl-C stopped it.
---
---Exact decoding leaves one. It is nil if no such search has been stopped.
---@return table?
function gl.partial() end

---Reads a polynomial that gl.json or --json wrote.
---@param text string an object with p, n and terms
---@return gl.Poly
function gl.poly.from_json(text) end

---@class (exact) gl.options.poly.interpolate
---@field p? integer the prime, at most 251 (default 2)
---@field den? integer over F_2, a value v stands for v/den modulo 1; p if absent

---Finds the polynomial that has a table of values: its algebraic normal form.
---@param values integer[] p^n values; the first is at the origin, and x1 changes fastest
---@param options? gl.options.poly.interpolate the options
---@return gl.Poly
function gl.poly.interpolate(values, options) end

---@class (exact) gl.options.poly.new
---@field p? integer the prime, at most 251 (default 2)
---@field n integer the number of variables (required)
---@field terms? table[] each {vars, num, den}, as in JSON; num is 1 and den is p if absent

---Makes a polynomial from its terms.
---@param options gl.options.poly.new the options
---@return gl.Poly
function gl.poly.new(options) end

---@class (exact) gl.options.poly.parse
---@field p? integer the prime, at most 251 (default 2)
---@field n? integer the number of variables; as many as the text needs if absent

---Reads a polynomial from text.
---
---Variables are x1, x2, ...; text that mentions x0 counts from zero, and prints so. A term is a value in F_p
---unless it is divided: `x1/8` is that fraction of a turn.
---@param text string such as `x1*x2 + x3`
---@param options? gl.options.poly.parse the options
---@return gl.Poly
function gl.poly.parse(text, options) end

---@class (exact) gl.options.poly.random
---@field p? integer the prime, at most 251 (default 2)
---@field n integer the number of variables (required)
---@field degree integer the highest degree (required)
---@field classical? boolean false draws non-classical terms too, over F_2 (default true)
---@field seed? integer fixes the result; drawn at random if absent

---Draws a dense polynomial: each coefficient is uniformly random.
---@param options gl.options.poly.random the options
---@return gl.Poly
function gl.poly.random(options) end

---@class (exact) gl.options.sampler.cubes
---@field p? integer the prime, at most 251 (default 2)
---@field n integer the number of variables (required)
---@field k integer the number of directions (required)
---@field seed? integer fixes the result; drawn at random if absent

---Draws the cubes of the U^k norm, each a Matrix of 2^k vertices.
---
---Row w + 1 is x + w1*h1 + ... + wk*hk, where w1 is the lowest bit of w, and x and the h are uniform.
---@param options gl.options.sampler.cubes the options
---@return gl.Sampler
function gl.sampler.cubes(options) end

---@class (exact) gl.options.sampler.flats
---@field p? integer the prime, at most 251 (default 2)
---@field n integer the number of variables (required)
---@field dim integer the dimension, at most n (required)
---@field seed? integer fixes the result; drawn at random if absent

---Draws uniform flats of one dimension, each a Flat.
---@param options gl.options.sampler.flats the options
---@return gl.Sampler
function gl.sampler.flats(options) end

---@class (exact) gl.options.sampler.members
---@field p? integer the prime, at most 251 (default 2)
---@field n integer the number of variables (required)
---@field test function returns true or false for a point, given as to an oracle (required)
---@field max_tries? integer the most points to test for one member (default 1000000)
---@field seed? integer fixes the result; drawn at random if absent

---Draws uniform members of a set by rejection, each a Vector.
---@param options gl.options.sampler.members the options
---@return gl.Sampler
function gl.sampler.members(options) end

---@class (exact) gl.options.sampler.on
---@field seed? integer fixes the result; drawn at random if absent

---Draws uniform points of a flat or subspace, each a Vector.
---@param where gl.Flat|gl.Subspace where the points lie
---@param options? gl.options.sampler.on the options
---@return gl.Sampler
function gl.sampler.on(where, options) end

---@class (exact) gl.options.sampler.points
---@field p? integer the prime, at most 251 (default 2)
---@field n integer the number of variables (required)
---@field seed? integer fixes the result; drawn at random if absent

---Draws uniform points of F_p^n, each a Vector.
---@param options gl.options.sampler.points the options
---@return gl.Sampler
function gl.sampler.points(options) end

---Draws a seed, as a function that is given none does.
---
---Any integer from 0 to 2^53 - 1 is a seed. Those that are drawn lie below 2^46, so that `tostring` keeps every digit.
---@return integer
function gl.seed() end

---@class (exact) gl.options.spectrum
---@field confidence? number the least probability that a sampled figure lies within its bounds (default 0.999)
---@field accuracy? number a bound on the error of each sampled coefficient; 0.02 or finer if absent
---@field noisy? boolean the oracle's answers are random, and only their mean is the function
---@field error? number a noisy oracle answers within this of the function
---@field failure? number the probability that it does not
---@field seed? integer fixes the result; drawn at random if absent
---@field threads? integer how many cores to use; all if absent
---@field max_queries? integer the most points that the oracle may be asked; if absent, 268435456

---Lists the Fourier coefficients whose modulus is at least a threshold.
---
---A table is transformed exactly. A black box is sampled by the Goldreich-Levin algorithm, and the list then holds every
---coefficient that may reach the threshold, given the radius.
---@param f gl.Oracle the function
---@param threshold number|table on the scale of E f(x) e(-r.x/p), which is at most 1; 0 lists all of a table (or give it among the options)
---@param options? gl.options.spectrum the options
---@return gl.SpectrumResult
function gl.spectrum(f, threshold, options) end

---@class (exact) gl.options.subspace.random
---@field p? integer the prime, at most 251 (default 2)
---@field n integer the number of variables (required)
---@field dim integer the dimension, at most n (required)
---@field seed? integer fixes the result; drawn at random if absent

---Draws a uniformly random subspace.
---@param options gl.options.subspace.random the options
---@return gl.Subspace
function gl.subspace.random(options) end

---@class (exact) gl.options.subspace.span
---@field p? integer the prime; that of the vectors if absent, or else 2
---@field n? integer the length of a row, needed only if there are none

---Makes the subspace that vectors span.
---@param rows gl.Matrix|(gl.Vector|integer[])[] the vectors
---@param options? gl.options.subspace.span the options
---@return gl.Subspace
function gl.subspace.span(rows, options) end

---@class (exact) gl.options.summary
---@field by? string|string[] the fields to group by; the grid's axes if absent
---@field fields? string|string[] the fields to summarise; every number and Boolean returned if absent
---@field quantiles? number[] which to give; 0.1, 0.5 and 0.9 if absent
---@field confidence? number of the intervals (default 0.95)

---Summarises a sweep's trials by group.
---
---A Boolean field X gives `X_rate`, in which a failed trial counts as false. A numeric one gives `X_mean`, `X_sd`, `X_min`, `X_max` and quantiles such as `X_q50`. Both give `X_count`, and an interval from `X_low` to `X_high`.
---@param runs gl.SweepResult|string the sweep
---@param options? gl.options.summary the options
---@return gl.Summary
function gl.summary(runs, options) end

---@class (exact) gl.options.sweep
---@field grid? table for each name, a list of numbers, strings or Booleans, or one such value
---@field run function takes a point, with the grid's names, `trial` and `seed`, and returns a table of results (required)
---@field out string the file of rows (required)
---@field trials? integer how many at each point (default 1)
---@field seed? integer fixes every trial's seed (default 0)
---@field name? string tells this sweep from others with the same seed and axes
---@field time_limit? number the seconds after which a trial is stopped, and recorded as failed
---@field retry? boolean run again the trials that failed before (default false)
---@field threads? integer how many cores to use; all if absent

---Runs trials at every point of a grid, on all cores, and appends a JSON line for each to a file.
---
---Run it again and it goes on where it stopped. Trials run in copies of the Lua state, so they must not rely on what other trials assign. docs/sweeps.md tells more.
---@param options gl.options.sweep the options
---@return gl.SweepResult
function gl.sweep(options) end

---Returns an iterator over a sweep's rows, for a `for` loop.
---@param runs gl.SweepResult|string the sweep
---@return fun(): table
function gl.trials(runs) end

---Names the kind of a value: a class of gl such as "Oracle", or else what type() gives.
---@param value? any anything (optional)
---@return string
function gl.type(value) end

---@class (exact) gl.options.vector.at
---@field p? integer the prime, at most 251 (default 2)
---@field n integer the number of variables (required)

---Makes the point at an index of a table: x1 is its lowest base-p digit.
---@param index integer from 0 to p^n - 1
---@param options gl.options.vector.at the options
---@return gl.Vector
function gl.vector.at(index, options) end

---Unpacks words into a point of F_2^n, lowest bit of the first word first.
---@param words integer[] unsigned, or signed as the library bit returns them
---@param width? integer the bits in a word (default 32)
---@return gl.Vector
function gl.vector.from_words(words, width) end

---@class (exact) gl.options.vector.new
---@field p? integer the prime, at most 251 (default 2)

---Makes a vector from its coordinates, each taken modulo p.
---@param coordinates gl.Vector|integer[] x1 first
---@param options? gl.options.vector.new the options
---@return gl.Vector
function gl.vector.new(coordinates, options) end

---@class (exact) gl.options.vector.random
---@field p? integer the prime, at most 251 (default 2)
---@field n integer the number of variables (required)
---@field seed? integer fixes the result; drawn at random if absent

---Draws a uniformly random vector.
---@param options gl.options.vector.random the options
---@return gl.Vector
function gl.vector.random(options) end

---Packs up to 32 coordinates of a point of F_2^n into an integer from 0 to 2^32 - 1.
---
---Coordinate `first` becomes the lowest bit. It is quick enough for the `x` of an oracle.
---@param x gl.Vector|integer[] the point
---@param first? integer the first coordinate (default 1)
---@param width? integer how many; all the rest if absent (optional)
---@return integer
function gl.vector.to_word(x, first, width) end

---@class (exact) gl.options.vector.unit
---@field p? integer the prime, at most 251 (default 2)
---@field n integer the number of variables (required)

---Makes the vector whose coordinate i is 1, and the others 0.
---@param i integer from 1 to n
---@param options gl.options.vector.unit the options
---@return gl.Vector
function gl.vector.unit(i, options) end

---@class (exact) gl.options.vector.zero
---@field p? integer the prime, at most 251 (default 2)
---@field n integer the number of variables (required)

---Makes the zero vector.
---@param options gl.options.vector.zero the options
---@return gl.Vector
function gl.vector.zero(options) end

---Lists every Walsh value of a Boolean function: the sum of (-1)^(f(x) + r.x), for each r in the order of a table.
---@param f gl.Oracle the function
---@return integer[]
function gl.walsh(f) end

help = gl.help

return gl
