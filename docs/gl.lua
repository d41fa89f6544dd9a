---@meta gl
-- Generated from the declarations in bindings/ by `go test ./bindings -run TestGenerated -update`.

---Higher-order Fourier analysis. help(name) tells more of any name below, and help(bit) of operations on words.
gl = {}

---Noisy channels. Each sends the table of a polynomial over F_2, and returns the Word that arrives.
gl.channel = {}

---Truth tables, S-boxes and polynomials in files. docs/formats.md lists the formats.
gl.file = {}

---Affine flats, which are also affine maps.
gl.flat = {}

---Matrices over F_p.
gl.matrix = {}

---Functions on F_p^n that can be queried.
gl.oracle = {}

---Figures as PNG, SVG or PDF files, or as text in the terminal.
gl.plot = {}

---Polynomials over F_p, and non-classical ones over F_2.
gl.poly = {}

---Streams of random points, flats, cubes and members of a set.
gl.sampler = {}

---The stages of the paper "Cubic Goldreich-Levin", and their values.
gl.stage = {}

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

---A linear combination of an S-box's outputs, and its nearest polynomial.
---@class gl.Component
---@field mask integer its base-p digits, lowest first, are the weights of the outputs
---@field degree integer the algebraic degree of the component itself
---@field distance integer from the component to poly (the number of points where the component and poly differ)
---@field lower_bound integer it is proved that no polynomial is nearer than this
---@field optimal boolean whether lower_bound equals distance
---@field poly gl.Poly the nearest polynomial found

---How well a given polynomial fits a function.
---@class gl.CorrelateResult
---@field correlation number measured on random points, or on all (|E f(x) e(-P(x))|; for values in F_p, 1 is a perfect match)
---@field interval number[] [low, high] (bounds on the correlation)
---@field exact boolean whether every point was read
---@field re number the real part of the mean, whose sign the correlation lacks (with im, E f(x) e(-P(x)))
---@field im number its imaginary part
---@field agreement number? for values in F_p and a classical P (the share of points where f = P)
---@field distance? integer given with the agreement, if exact (the number of points where f and P differ)
---@field confidence? number the least probability that the bounds hold; absent if all is exact
---@field queries integer how many points the oracle was asked
---@field seed integer the seed that repeats this result
---@field status string exact or estimated
---@field message? string why nothing was found, or why the answer needs care

---The nearest polynomial that was found.
---@class gl.DecodeResult
---@field found boolean whether there is a polynomial; if not, its figures are nil
---@field poly gl.Poly? the polynomial P
---@field correlation number? measured on fresh points, or on all (|E f(x) e(-P(x))|; for values in F_p, 1 is a perfect match)
---@field interval number[]? [low, high] (bounds on the correlation)
---@field agreement number? measured as the correlation is (the share of points where f = P)
---@field distance? integer given if every point was read (the number of points where f and P differ)
---@field optimal? boolean given with the distance (whether it is proved that no polynomial is nearer)
---@field lower_bound? integer given by an exact search (a distance that no polynomial can beat, by proof)
---@field by_degree gl.DegreeBest[]? the best that was met of at most each degree; a degree at which nothing was met is left out
---@field confidence? number the least probability that the bounds hold; absent if all is exact
---@field significant? boolean false if a random table would be likely to do as well
---@field queries integer how many points the oracle was asked
---@field seed integer the seed that repeats this result
---@field status string found, not_found, budget_exhausted, time_limit or interrupted; the last two may come with a polynomial
---@field message? string why nothing was found, or why the answer needs care
---@field stage? string the stage of the engine paper that failed
---@field reason? string why it failed, as in the message
---@field tune? string what may help, as in the message

---A function as a sum of phases and a rest.
---@class gl.DecomposeResult
---@field terms gl.WeightedPhase[] heaviest first (each is (re + i im) e(poly))
---@field residual gl.GowersResult the U^(degree+1) norm of the rest
---@field certified boolean whether that norm is shown to be at most epsilon
---@field exact boolean whether the weights were fitted on every point
---@field method string greedy, weak or truncated
---@field structured gl.Oracle the sum of the terms
---@field rest gl.Oracle f less the structured part and the excess; its modulus may pass 1
---@field excess? gl.Oracle what the method truncated cut off
---@field excess_mean? number measured on the points that were fitted (the L^1 norm of the excess)
---@field queries integer how many points the oracle was asked
---@field seed integer the seed that repeats this result
---@field status string certified, no_further_phase, phase_limit, budget_exhausted or interrupted
---@field message? string why nothing was found, or why the answer needs care

---The best polynomial that a search met of at most some degree.
---@class gl.DegreeBest
---@field degree integer the most that it may have
---@field correlation number measured on fresh points, or on all
---@field interval number[] [low, high]
---@field poly gl.Poly the polynomial; not in JSON

---The nearest stabilizer state that was found.
---@class gl.FidelityResult
---@field qubits integer n
---@field fidelity number with the normalised input (the squared overlap with the state below)
---@field overlap number the root of the fidelity
---@field optimal boolean if false, the fidelity is a lower bound (whether it is proved that no stabilizer state is nearer)
---@field renyi2 number? nil if it was left out (the stabilizer Rényi entropy, in bits)
---@field state gl.StabilizerState the witness (uniform on offset + span(basis), with the phase e(poly))
---@field norm number of the input (of the input, which was divided by it)
---@field queries integer the number of amplitudes
---@field seed integer the seed that repeats this result
---@field status "found"|"time_limit"|"interrupted" whether the search ran to its end, or what cut it short
---@field message? string why nothing was found, or why the answer needs care

---The best-correlated phase that was found.
---@class gl.FindResult
---@field found boolean whether there is a polynomial; if not, its figures are nil
---@field poly gl.Poly? the polynomial P
---@field correlation number? measured on fresh points, or on all (|E f(x) e(-P(x))|; for values in F_p, 1 is a perfect match)
---@field interval number[]? [low, high] (bounds on the correlation)
---@field classical? gl.Phase beside a non-classical answer: the best classical one that was met
---@field phases? gl.Phase[] with a threshold: all that were found, best first
---@field by_degree gl.DegreeBest[]? the best that was met of at most each degree; a degree at which nothing was met is left out
---@field confidence? number the least probability that the bounds hold; absent if all is exact
---@field significant? boolean false if a random table would be likely to do as well
---@field queries integer how many points the oracle was asked
---@field seed integer the seed that repeats this result
---@field status string found, not_found, budget_exhausted, time_limit or interrupted; the last two may come with a polynomial
---@field message? string why nothing was found, or why the answer needs care
---@field stage? string the stage of the engine paper that failed
---@field reason? string why it failed, as in the message
---@field tune? string what may help, as in the message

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
---@field unfinished_tasks integer[] if a Slurm job array ran the parts, its tasks to submit again

---The least distance from a non-zero component to the polynomials of some degree.
---@class gl.Nonlinearity
---@field order integer the highest degree of the polynomials
---@field distance integer some polynomial is this near
---@field lower_bound integer it is proved that none is nearer than this
---@field optimal boolean whether lower_bound equals distance

---A figure that a profile leaves out.
---@class gl.Omission
---@field figure string the name of its field
---@field order? integer of nonlinearities, the first that is missing
---@field reason string why it does not apply, or what it would cost

---One phase of a list.
---@class gl.Phase
---@field poly gl.Poly? the polynomial P
---@field correlation number? measured on fresh points, or on all (|E f(x) e(-P(x))|; for values in F_p, 1 is a perfect match)
---@field interval number[]? [low, high] (bounds on the correlation)

---The standard criteria of a Boolean function or S-box; docs/profile.md defines them.
---@class gl.ProfileResult
---@field p integer the prime
---@field inputs integer the number of input digits
---@field outputs integer the number of output digits
---@field balanced boolean whether every output is taken equally often
---@field bijective boolean whether the box is a permutation
---@field weight integer? for one output, the number of values that are not 0
---@field degree integer? the greatest algebraic degree of a component
---@field min_degree integer? the least of a non-zero component
---@field anf gl.Poly[]? the algebraic normal form of each output, lowest first
---@field nonlinearity integer? the least distance from a non-zero component to an affine function, proved
---@field nonlinearities gl.Nonlinearity[] that of each order below the degree, from 1 to as far as is quick
---@field correlation_immunity integer? how many inputs can be fixed without changing the distribution of the output
---@field algebraic_immunity integer? the least degree of an annihilator of a non-zero component or its complement
---@field graph_immunity integer? the least degree of an equation between inputs and outputs
---@field graph_equations integer? the number of independent equations of that degree
---@field differential_uniformity integer? the greatest entry of the difference table, row 0 aside
---@field boomerang_uniformity integer? the greatest entry of the boomerang table, row 0 and column 0 aside
---@field linear_branch_number integer? the least total weight of two masks that correlate, not both 0
---@field differential_branch_number integer? the least total weight of a non-zero difference and one that it leads to
---@field omitted gl.Omission[] the criteria that are nil, each with its reason
---@field table? integer[][] the table asked for, unless it was saved: `table[a + 1][b + 1]`
---@field queries integer the number of entries of the box
---@field seed integer the seed that repeats this result
---@field status "found"|"interrupted" whether the work ran to its end

---How a function was read from its file.
---@class gl.Reading
---@field format string the format
---@field p integer the prime
---@field n integer the number of variables
---@field outputs integer the number of output digits
---@field order "lsb"|"msb" which end of an index is x1
---@field values "field"|"signs"|"real"|"complex" what the entries stand for
---@field component? integer the mask that was chosen
---@field notes string[] the choices made beyond the format's convention
---@field text string all of this in one line

---An S-box's distance from the polynomials of some degree.
---@class gl.SBoxResult
---@field p integer the prime
---@field inputs integer the number of input digits
---@field outputs integer the number of output digits
---@field bijective boolean whether the box is a permutation
---@field degree integer the greatest among the components (the algebraic degree of the box)
---@field min_degree integer the least algebraic degree of a non-zero component
---@field distance integer? the least among the components listed (a number of points; the least of any component)
---@field lower_bound integer it is proved that no component has a smaller distance
---@field optimal boolean whether the distance of every component is proved
---@field components gl.Component[] the non-zero components, by increasing mask
---@field missing? integer how many components were not reached before the search was cut short
---@field queries integer the number of entries of the box
---@field seed integer the seed that repeats this result
---@field status "found"|"time_limit"|"interrupted" whether the search ran to its end, or what cut it short

---The likeliest polynomial that was found for log-likelihood ratios.
---@class gl.SoftResult
---@field found boolean whether there is a polynomial; if not, its figures are nil
---@field poly gl.Poly? the polynomial P
---@field correlation number? with certain bits counted as 0 (the mean of the ratios times (-1)^P)
---@field interval number[]? the correlation twice, since it is exact
---@field agreement number? nil if all is erased (the share of the signs that P has, erasures aside)
---@field distance integer? an erasure never counts (the number of signs that P contradicts)
---@field discrepancy number? the likeliest polynomial has the least (the sum of the magnitudes of those ratios)
---@field optimal boolean? never true unless determined (whether it is proved that no polynomial is likelier)
---@field erasures integer how many ratios are 0
---@field determined boolean? nil if it is not known (whether the points that are not erased tell all polynomials apart)
---@field free? integer given if not determined (2^free polynomials agree with P on those points)
---@field by_degree gl.DegreeBest[]? the best that was met of at most each degree; a degree at which nothing was met is left out
---@field queries integer how many points the oracle was asked
---@field seed integer the seed that repeats this result
---@field status string found; ambiguous if not determined; not_found if the certain bits contradict; time_limit or interrupted
---@field message? string why nothing was found, or why the answer needs care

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

---The uniform superposition over offset + span(basis), with the phase e(poly(x)).
---@class gl.StabilizerState
---@field offset gl.Vector a point of the support, x1 first
---@field basis gl.Vector[] the directions of the support, in reduced echelon form
---@field poly gl.Poly of degree at most 2, on all n variables; if classical, its phase is (-1)^poly

---A classical polynomial near a word.
---@class gl.StageCodeword
---@field poly gl.Poly the polynomial
---@field agreement number where it equals the word (a share of the points)
---@field exact boolean whether that counts all points, and not 65536 fresh ones
---@field multiplier integer the t whose phase e(t f/p) gave it
---@field queries integer how many points the oracle was asked

---Why a stage found nothing.
---@class gl.StageFailure
---@field stage string its name under gl.stage, or "budget" if an oracle's ran out
---@field reason string what it met
---@field tune string what may help

---A polynomial phase that a stage found.
---@class gl.StagePhase
---@field poly gl.Poly the polynomial P
---@field correlation number its correlation with f (|E f e(-P)|)
---@field exact boolean whether that is a sum over all points, and not over 4096 fresh ones
---@field report table<string, number> the stage's diagnostics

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

---One term (re + i·im)·e(P) of a decomposition.
---@class gl.WeightedPhase
---@field re number the real part of the weight
---@field im number its imaginary part
---@field poly gl.Poly P, which has no constant term

---The map x ↦ linear * x + offset.
---@class gl.AffineMap
---@field p integer the prime
---@field n integer the dimension of G
---@field report table<string, number> the diagnostics of the stage that made it
---@field linear gl.Matrix the matrix
---@field offset gl.Vector the value at 0
---@overload fun(x: gl.Vector|integer[]): gl.Vector
local AffineMap = {}

---The Balog-Szemerédi-Gowers test on the graph A of a map.
---@class gl.BSG
---@field p integer the prime
---@field n integer the dimension of G
---@field report table<string, number> the diagnostics of the stage that made it
---@field tabulated boolean whether its means are exact sums, and not samples
---@field queries integer how many values have been computed so far of the map, set or function that it descends from
local BSG = {}

---The bilinear part T of a bi-affine map G × G → G.
---@class gl.BiAffine
---@field p integer the prime
---@field n integer the dimension of G
---@field report table<string, number> the diagnostics of the stage that made it
---@field freedom gl.Matrix[] the K for which T + (x·Ky)v fits the data as well
---@overload fun(x: gl.Vector|integer[], y: gl.Vector|integer[]): gl.Vector
local BiAffine = {}

---One cell B of a bilinear Bohr decomposition.
---@class gl.BohrSet
---@field p integer the prime
---@field n integer the dimension of G
---@field report table<string, number> the diagnostics of the stage that made it
---@field cells gl.Cells the decomposition
local BohrSet = {}

---A bilinear Bohr decomposition: a cell fixes the forms X0 of x, the forms Y0 of y, and bi-affine forms of high rank.
---@class gl.Cells
---@field p integer the prime
---@field n integer the dimension of G
---@field report table<string, number> the diagnostics of the stage that made it
---@field x0 gl.Matrix a basis of X0, as rows
---@field y0 gl.Matrix a basis of Y0, as rows
---@field forms gl.Forms the bi-affine forms
local Cells = {}

---Affine maps T_i whose values at h hold the large Fourier coefficients of row h of box f.
---@class gl.Cover
---@field p integer the prime
---@field n integer the dimension of G
---@field report table<string, number> the diagnostics of the stage that made it
---@field tabulated boolean whether its means are exact sums, and not samples
---@field queries integer how many values have been computed so far of the map, set or function that it descends from
local Cover = {}

---A law on G at each point of G × G, such as the paper's ψ.
---@class gl.Distribution
---@field p integer the prime
---@field n integer the dimension of G
---@field report table<string, number> the diagnostics of the stage that made it
---@field tabulated boolean whether its means are exact sums, and not samples
---@field queries integer how many values have been computed so far of the map, set or function that it descends from
---@overload fun(x: gl.Vector|integer[], y: gl.Vector|integer[], k: integer): gl.Vector?
local Distribution = {}

---One function or S-box of a file. It prints how it was read.
---@class gl.FileFunction
---@field p integer the prime
---@field n integer the dimension of the space F_p^n
---@field outputs integer the number of output digits
---@field name string? what the file calls it
---@field polys gl.Poly[] the polynomial of each output, lowest first; none if the file held a table
local FileFunction = {}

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

---A bi-affine map β: G × G → F_p^k, without its constant.
---@class gl.Forms
---@field p integer the prime
---@field n integer the dimension of G
---@field report table<string, number> the diagnostics of the stage that made it
---@field k integer the number of forms
---@overload fun(x: gl.Vector|integer[], y: gl.Vector|integer[]): integer[]
local Forms = {}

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

---A fixed function on F_p^n, with values in F_p, R or C, that counts the points it is asked.
---
---A value v in F_p also stands for the phase e(v/p). Methods make new oracles, whose queries count for the old one too.
---@class gl.Oracle
---@field p integer the prime
---@field n integer the dimension of the space F_p^n
---@field values "field"|"real"|"complex" where the values lie
---@field tabulated boolean whether it is a table, and no black box
---@field bound number a bound on the modulus: 1, unless it is real, scaled or a sum; for a real black box that was given none, the largest seen
---@overload fun(x: gl.Vector|integer[]): number, number?
local Oracle = {}

---A function from G × G to the unit disc, such as the paper's μ.
---@class gl.PairFunction
---@field p integer the prime
---@field n integer the dimension of G
---@field report table<string, number> the diagnostics of the stage that made it
---@field tabulated boolean whether its means are exact sums, and not samples
---@field queries integer how many values have been computed so far of the map, set or function that it descends from
---@overload fun(x: gl.Vector|integer[], y: gl.Vector|integer[]): number, number
local PairFunction = {}

---A partial map G × G → G, such as the paper's φ. Its values are computed on demand, and remembered.
---@class gl.PairMap
---@field p integer the prime
---@field n integer the dimension of G
---@field report table<string, number> the diagnostics of the stage that made it
---@field tabulated boolean whether its means are exact sums, and not samples
---@field queries integer how many values have been computed so far of the map, set or function that it descends from
---@overload fun(x: gl.Vector|integer[], y: gl.Vector|integer[]): gl.Vector?
local PairMap = {}

---A subset of G × G, such as the paper's A'.
---@class gl.PairSet
---@field p integer the prime
---@field n integer the dimension of G
---@field report table<string, number> the diagnostics of the stage that made it
---@field tabulated boolean whether its means are exact sums, and not samples
---@field queries integer how many values have been computed so far of the map, set or function that it descends from
---@overload fun(x: gl.Vector|integer[], y: gl.Vector|integer[]): boolean
local PairSet = {}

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
---@field named string? its text in the names that a file gave the variables, if those are more than numbers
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

---Tests of where a map on B'' is additive in each variable.
---@class gl.Tester
---@field p integer the prime
---@field n integer the dimension of G
---@field report table<string, number> the diagnostics of the stage that made it
---@field tabulated boolean whether its means are exact sums, and not samples
---@field queries integer how many values have been computed so far of the map, set or function that it descends from
local Tester = {}

---A trilinear form on G.
---@class gl.Trilinear
---@field p integer the prime
---@field n integer the dimension of G
---@field report table<string, number> the diagnostics of the stage that made it
---@field symmetric boolean whether the order of the arguments never matters
---@field integrable boolean whether it is the third derivative of a polynomial
---@overload fun(x: gl.Vector|integer[], y: gl.Vector|integer[], z: gl.Vector|integer[]): integer
local Trilinear = {}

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

---A partial map G → G. It also stands for its graph; a subset of G is the map that is 0 on it.
---@class gl.VectorMap
---@field p integer the prime
---@field n integer the dimension of G
---@field report table<string, number> the diagnostics of the stage that made it
---@field tabulated boolean whether its means are exact sums, and not samples
---@field queries integer how many values have been computed so far of the map, set or function that it descends from
---@overload fun(x: gl.Vector|integer[]): gl.Vector?
local VectorMap = {}

---A received word: a log-likelihood ratio for each point of F_2^n, which gl.decode takes.
---
---A positive ratio speaks for the value 0, a zero is an erasure, and an infinity is a certain bit. docs/soft-decoding.md tells more.
---@class gl.Word
---@field n integer the number of variables
---@field name string? its place in a file of several
local Word = {}

---Gives the map on the set of small doubling around u.
---@param u gl.Vector|integer[] a point of the domain
---@return gl.VectorMap
function BSG:around(u) end

---Tells whether the points above u and v have a popular sum: the paper's Edge-test.
---@param u gl.Vector|integer[] a point of the domain
---@param v gl.Vector|integer[] another
---@return boolean
function BSG:edge(u, v) end

---Tells whether v lies in the set of small doubling around u: the paper's BSG-test.
---@param u gl.Vector|integer[] a point of the domain
---@param v gl.Vector|integer[] another
---@return boolean
function BSG:test(u, v) end

---Gives the cell as a set, to query or sample.
---@return gl.PairSet
function BohrSet:set() end

---Gives the paper's B'': the widths and heights that parallelograms in the cell can have.
---@return gl.PairSet
function BohrSet:shapes() end

---Gives the cell that holds (x, y).
---@param x gl.Vector|integer[] the first coordinate: a width, or a column
---@param y gl.Vector|integer[] the second: a height, or a row
---@return gl.BohrSet
function Cells:cell(x, y) end

---@class (exact) gl.options.Cover.coefficient
---@field distinct? boolean give 0 where an earlier map has the same value, as bogo-u does (default false)

---Gives the Fourier coefficient of row y of box f at T_i(y): the paper's mod-bogo-u.
---@param i integer which map
---@param y gl.Vector|integer[] the row
---@param options? gl.options.Cover.coefficient the options
---@return number
function Cover:coefficient(i, y, options) end

---Lists the maps T_i.
---@return gl.AffineMap[]
function Cover:maps() end

---Gives the map σ from a row to a peak that is not covered. Its domain is the paper's Q.
---@return gl.VectorMap
function Cover:uncovered() end

---@class (exact) gl.options.Distribution.law
---@field draws? integer how many (default 256)

---Lists the values that the first draws at (x, y) take, with their shares, the commonest first.
---@param x gl.Vector|integer[] the first coordinate: a width, or a column
---@param y gl.Vector|integer[] the second: a height, or a row
---@param options? gl.options.Distribution.law the options
---@return {value: gl.Vector, share: number}[]
function Distribution:law(x, y, options) end

---Makes the oracle of the function, or of one component of an S-box.
---@param component? integer the sum of the outputs, each times its base-p digit of this mask; needed if there are several (optional)
---@return gl.Oracle
function FileFunction:component(component) end

---Lists the entries, from that of the origin on; output j is base-p digit j of each.
---@return integer[]
function FileFunction:entries() end

---States how the function, or one component of it, was read.
---@param component? integer the sum of the outputs, each times its base-p digit of this mask; needed if there are several (optional)
---@return gl.Reading
function FileFunction:reading(component) end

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
---@return number[]|number[][]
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
---@return number[]|number[][]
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

---Gives the value at a point: an integer from 0 to p - 1, a real value, or a real and an imaginary part.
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

---@class (exact) gl.options.PairFunction.mean
---@field samples? integer how many points of a sampled value (1024)
---@field seed? integer fixes the result; if absent, that of the first argument, or else drawn

---Gives the real and imaginary part of the mean; it is exact if the function is tabulated.
---@param options? gl.options.PairFunction.mean the options
---@return number, number
function PairFunction:mean(options) end

---Lists all real parts: `t[i][j]` is the one at the points of index i - 1 and j - 1.
---@return number[][]
function PairFunction:table() end

---Gives the set on which the map is defined.
---@return gl.PairSet
function PairMap:domain() end

---Gives the map on the part of its domain that lies in a set.
---@param A gl.PairSet|function the set, or a function (x, y) that tests membership
---@return gl.PairMap
function PairMap:restrict(A) end

---Lists all values: `t[i][j]` is the one at the points of index i - 1 and j - 1, or false.
---@return (gl.Vector|false)[][]
function PairMap:table() end

---Gives the directions along which the value at (x, y) is open, as rows: see the pick "coset" of `phi`.
---@param x gl.Vector|integer[] the first coordinate: a width, or a column
---@param y gl.Vector|integer[] the second: a height, or a row
---@return gl.Matrix
function PairMap:ties(x, y) end

---@class (exact) gl.options.PairSet.density
---@field samples? integer how many points of a sampled value (1024)
---@field seed? integer fixes the result; if absent, that of the first argument, or else drawn

---Gives the share of G × G that lies in the set; it is exact if the set is tabulated.
---@param options? gl.options.PairSet.density the options
---@return number
function PairSet:density(options) end

---@class (exact) gl.options.PairSet.sample
---@field seed? integer fixes the result; drawn at random if absent

---Draws a member by rejection, or gives nil if 65536 tries meet none: the paper's sampler.
---@param options? gl.options.PairSet.sample the options
---@return gl.Vector?, gl.Vector?
function PairSet:sample(options) end

---Lists all memberships: `t[i][j]` is that of the points of index i - 1 and j - 1.
---@return boolean[][]
function PairSet:table() end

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

---Tells whether most triples through (x, y) in its column are additive: the paper's many-additive-triples-col.
---@param x gl.Vector|integer[] the first coordinate: a width, or a column
---@param y gl.Vector|integer[] the second: a height, or a row
---@return boolean
function Tester:additive_in_column(x, y) end

---Tells whether most triples through (x, y) in its row are additive: the paper's many-additive-triples-row.
---@param x gl.Vector|integer[] the first coordinate: a width, or a column
---@param y gl.Vector|integer[] the second: a height, or a row
---@return boolean
function Tester:additive_in_row(x, y) end

---Tells whether (x, y) passes all four tests: the paper's is-cell-good.
---@param x gl.Vector|integer[] the first coordinate: a width, or a column
---@param y gl.Vector|integer[] the second: a height, or a row
---@return boolean
function Tester:cell_good(x, y) end

---Tells whether most points of a column are additive in it: the paper's is-col-good.
---@param x gl.Vector|integer[] the first coordinate: a width, or a column
---@return boolean
function Tester:column_good(x) end

---Tells whether most points of a row are additive in it: the paper's is-row-good.
---@param y gl.Vector|integer[] the second: a height, or a row
---@return boolean
function Tester:row_good(y) end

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

---@class (exact) gl.options.VectorMap.sample
---@field seed? integer fixes the result; drawn at random if absent

---Draws a point of the domain by rejection, or gives nil if it is too sparse.
---@param options? gl.options.VectorMap.sample the options
---@return gl.Vector?
function VectorMap:sample(options) end

---States how the word was read, if it is from a file.
---@return gl.Reading?
function Word:reading() end

---Lists the ratios, from that of the origin on.
---@return number[]
function Word:values() end

---Sums the magnitudes of the ratios whose signs a polynomial contradicts.
---
---Of two polynomials, the one with less is the likelier. So a wrong answer with less than the one sent is an error of maximum likelihood too.
---@param word gl.Word|(number|"?")[] what arrived
---@param poly gl.Poly what may have been sent
---@return number
function gl.channel.discrepancy(word, poly) end

---@class (exact) gl.options.channel.erasures
---@field rate number the probability of an erasure (required)
---@field seed? integer fixes the result; drawn at random if absent

---Erases each bit independently.
---@param sent gl.Poly|gl.Word|(number|"?")[] a polynomial, or a word that has been through another channel
---@param options gl.options.channel.erasures the options
---@return gl.Word
function gl.channel.erasures(sent, options) end

---@class (exact) gl.options.channel.flips
---@field rate number the probability of a flip (required)
---@field seed? integer fixes the result; drawn at random if absent

---Flips each bit independently.
---@param poly gl.Poly the polynomial over F_2 whose table is sent
---@param options gl.options.channel.flips the options
---@return gl.Word
function gl.channel.flips(poly, options) end

---@class (exact) gl.options.channel.gaussian
---@field ebn0? number Eb/N0 in decibels; it needs the degree
---@field degree? integer that of the code, which sets its rate; the polynomial's own may be less
---@field sigma? number in place of ebn0, the standard deviation of the noise
---@field seed? integer fixes the result; drawn at random if absent

---Sends 0 as +1 and 1 as -1, and adds Gaussian noise.
---@param poly gl.Poly the polynomial over F_2 whose table is sent
---@param options? gl.options.channel.gaussian the options
---@return gl.Word
function gl.channel.gaussian(poly, options) end

---@class (exact) gl.options.correlate
---@field confidence? number the least probability that a sampled figure lies within its bounds (default 0.999)
---@field seed? integer fixes the result; drawn at random if absent
---@field threads? integer how many cores to use; all if absent
---@field max_queries? integer the most points that the oracle may be asked; if absent, 1048576, or all of a table
---@field fix? string variables to hold, as in "x3=1,x9..x16=0"; figures are over the others, and answers keep the numbering

---Measures how well a given polynomial correlates with f.
---
---It is exact on a table, and wherever the budget covers the domain. The polynomial keeps its constant.
---@param f gl.Oracle the function
---@param poly gl.Poly|string|table the polynomial P, in at most f's variables (or give it among the options)
---@param options? gl.options.correlate the options
---@return gl.CorrelateResult
function gl.correlate(f, poly, options) end

---@class (exact) gl.options.decode
---@field degree? integer the highest degree: 1 to 3, or 4 over F_2; to 6 for ratios; any if exact (default 3)
---@field exact? boolean read every point, and prove that no polynomial is nearer (default false)
---@field time_limit? number the seconds after which the search stops, with its best answer so far
---@field engine? "lift"|"paper" seed and lift, or the paper's own chain of stages (default "lift")
---@field log? function is called with a line for each stage of the paper's chain
---@field tune? table for the engine paper: options for its stages by name, as in gl.stage.chain
---@field replace? table for the engine paper: functions in place of its stages, as in gl.stage.chain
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
---@field fix? string variables to hold, as in "x3=1,x9..x16=0"; figures are over the others, and answers keep the numbering

---Finds the classical polynomial that agrees with f most often (Theorem 1.2 of Cubic Goldreich-Levin).
---
---f has values in F_p. By the engine lift a table always gets its nearest polynomial found; a black box gets one only if it is verified on
---fresh points. Stopped by Ctrl-C, it leaves its best result so far in `gl.partial()`.
---@param f gl.Oracle|gl.Word|(number|"?")[] the function; real values are log-likelihood ratios, and give a SoftResult (docs/soft-decoding.md)
---@param options? gl.options.decode the options
---@return gl.DecodeResult|gl.SoftResult
function gl.decode(f, options) end

---@class (exact) gl.options.decompose
---@field degree? integer the highest degree of a phase: 1 to 3 (default 3)
---@field epsilon? number the U^(degree+1) norm that the rest should not pass (default 0.1)
---@field method? "greedy"|"weak"|"truncated" least squares, the paper's Weak-regularity, or the split of Tulsiani and Wolf (default "greedy")
---@field max_phases? integer the most phases to take in (default 32)
---@field min_correlation? number the weakest phase to look for; if absent, epsilon/2 or what a search can see in seconds
---@field bound? number the modulus at which the method truncated cuts off the rest; 2 if absent
---@field classical? boolean use only classical polynomials (default false)
---@field effort? number that of each search, as in gl.find
---@field confidence? number the least probability that a sampled figure lies within its bounds (default 0.999)
---@field seed? integer fixes the result; drawn at random if absent
---@field threads? integer how many cores to use; all if absent
---@field max_queries? integer the most points that the oracle may be asked; if absent, four times that of gl.find
---@field find? function in place of an engine: `find(rest, options)` is called as gl.find is, and returns its result, a Poly, or nil
---@field engine? "lift"|"paper" seed and lift, or the paper's own chain of stages (default "lift")
---@field log? function is called with a line for each stage of the paper's chain
---@field tune? table for the engine paper: options for its stages by name, as in gl.stage.chain
---@field replace? table for the engine paper: functions in place of its stages, as in gl.stage.chain
---@field fix? string variables to hold, as in "x3=1,x9..x16=0"; figures are over the others, and answers keep the numbering

---Writes f as a sum of polynomial phases plus a rest of small Gowers norm (Theorem 1.3 of Cubic Goldreich-Levin).
---
---The rest is known to be small only if the result says `certified`. Otherwise `message` says why the search ended.
---@param f gl.Oracle the function
---@param options? gl.options.decompose the options
---@return gl.DecomposeResult
function gl.decompose(f, options) end

---@class (exact) gl.options.fidelity
---@field exact? boolean prove that no stabilizer state is nearer (default false)
---@field time_limit? number the seconds after which the search and the proof stop, with the best so far
---@field effort? number scales the time of the heuristic search; 1 if absent
---@field renyi2? boolean whether to compute the entropy; if absent, up to 16 qubits, or 13 under a time limit
---@field seed? integer fixes the result; drawn at random if absent
---@field threads? integer how many cores to use; all if absent
---@field max_queries? integer the most points that the oracle may be asked

---Finds the nearest stabilizer state to a state of qubits, and its stabilizer Rényi entropy.
---
---The state is normalised first. Up to 7 qubits the answer is always proved. Stopped by Ctrl-C, it leaves its best result
---so far in `gl.partial()`.
---@param state (number|number[])[]|gl.FileFunction|gl.Oracle 2^n amplitudes, each a number or {re, im}; a function from gl.file.read with `values = "amplitudes"`; or an oracle's phases
---@param options? gl.options.fidelity the options
---@return gl.FidelityResult
function gl.fidelity(state, options) end

---@class (exact) gl.options.file.read
---@field p? integer the prime; 2 unless the file states another
---@field n? integer the number of variables; found from the file if absent
---@field format? "bits"|"hex"|"vbf"|"truth"|"list"|"grid"|"peigen"|"matrix"|"csv"|"anf"|"univariate"|"minterms"|"json"|"pla"|"blif"|"kets"|"density"|"npy"|"packed"|"packbits"|"bytes"|"int16"|"int32"|"int64"|"float32"|"float64" found from the content and the extension if absent
---@field order? "lsb"|"msb" whether x1 is the lowest digit of an index, or the highest
---@field base? integer the base of entries that do not state one
---@field outputs? integer the number of output digits; found from the largest entry if absent
---@field values? "field"|"real"|"complex"|"amplitudes" whether the entries lie in F_p, are real, lie in the unit disc, or are complex of any size
---@field name? string read only the table of this name, or at this place from 1
---@field modulus? string of GF(2^n), for a univariate polynomial: `x^6+x+1` or `0x43`; the file's or the Conway polynomial if absent
---@field sbox? boolean expect an S-box: hex digits that are a permutation are read as one

---Reads every function or S-box of a file, in order.
---
---A file with two plausible readings is an error, which names the flag that settles it: `--format` is the option `format`.
---@param path string the file, or `-` for standard input
---@param options? gl.options.file.read the options
---@return gl.FileFunction[]
function gl.file.read(path, options) end

---@class (exact) gl.options.file.save
---@field format? "text"|"sage"|"latex"|"json"|"bits"|"hex"|"csv"|"npy"|"packed" taken from the extension if absent

---Replaces a file, atomically, by polynomials or tables.
---
---A polynomial is written as `text`, `sage` (.sage), `latex` (.tex) or `json` (.json, .jsonl); a table as `bits`
---(.bits, .txt), `hex`, `csv`, `npy` or `packed`, each also an extension. gl.file.read reads them all.
---@param path string the file
---@param value gl.Poly|gl.Oracle|gl.Poly[]|gl.Oracle[] a polynomial, an oracle (which is asked every point), or a list of either
---@param options? gl.options.file.save the options
function gl.file.save(path, value, options) end

---Gives what gl.file.save would write, as a string.
---@param value gl.Poly|gl.Oracle|gl.Poly[]|gl.Oracle[] a polynomial, an oracle (which is asked every point), or a list of either
---@param format "text"|"sage"|"latex"|"json"|"bits"|"hex"|"csv"|"npy"|"packed" the format
---@return string
function gl.file.text(value, format) end

---@class (exact) gl.options.file.words
---@field p? integer the prime; 2 unless the file states another
---@field n? integer the number of variables; found from the file if absent
---@field format? "bits"|"hex"|"vbf"|"truth"|"list"|"grid"|"peigen"|"matrix"|"csv"|"anf"|"univariate"|"minterms"|"json"|"pla"|"blif"|"kets"|"density"|"npy"|"packed"|"packbits"|"bytes"|"int16"|"int32"|"int64"|"float32"|"float64" found from the content and the extension if absent
---@field order? "lsb"|"msb" whether x1 is the lowest digit of an index, or the highest
---@field base? integer the base of entries that do not state one
---@field outputs? integer the number of output digits; found from the largest entry if absent
---@field values? "field"|"real"|"complex"|"amplitudes" whether the entries lie in F_p, are real, lie in the unit disc, or are complex of any size
---@field name? string read only the table of this name, or at this place from 1
---@field modulus? string of GF(2^n), for a univariate polynomial: `x^6+x+1` or `0x43`; the file's or the Conway polynomial if absent
---@field tables? boolean take only what is clearly ratios for ratios, and return any other file as gl.file.read does

---Reads the words of log-likelihood ratios in a file: with the option n, a word a line.
---@param path string the file, or `-` for standard input
---@param options? gl.options.file.words the options
---@return gl.Word[]
function gl.file.words(path, options) end

---@class (exact) gl.options.find
---@field degree? integer the highest degree: 1 to 3, or 4 over F_2 (default 3)
---@field classical? boolean find only classical polynomials (default false)
---@field threshold? number list every phase found whose correlation is at least this
---@field time_limit? number the seconds after which the search stops, with its best answer so far
---@field limit? integer the most phases to list; 32 if absent
---@field engine? "lift"|"paper" seed and lift, or the paper's own chain of stages (default "lift")
---@field log? function is called with a line for each stage of the paper's chain
---@field tune? table for the engine paper: options for its stages by name, as in gl.stage.chain
---@field replace? table for the engine paper: functions in place of its stages, as in gl.stage.chain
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
---@field fix? string variables to hold, as in "x3=1,x9..x16=0"; figures are over the others, and answers keep the numbering

---Finds a polynomial phase e(P) that correlates with f (Theorem 1.1 of Cubic Goldreich-Levin).
---
---f may have complex values, with any global phase. Over F_2, P is non-classical if that correlates better.
---The answer is verified on fresh points; finding nothing does not prove that nothing is there.
---Stopped by Ctrl-C, it leaves its best answer so far in `gl.partial()`.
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
---@field fix? string variables to hold, as in "x3=1,x9..x16=0"; figures are over the others, and answers keep the numbering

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
---@field values? "field"|"real"|"complex" whether the values lie in F_p, are real and of any size, or lie in the unit disc (default "field")
---@field bound? number the largest modulus of a real or complex value; if absent, 1 for complex values, and for real ones the largest seen
---@field timeout? number how many seconds it may stay silent (default 10)
---@field processes? integer how many copies of it share the queries; results do not depend on this (default 1)

---Starts a program that answers queries, a point a line.
---
---The protocol is that of `--exec`. The program runs until `f:close()`, or until glrepl ends.
---@param command string split into words as a shell would, and run without a shell
---@param options gl.options.oracle.exec the options
---@return gl.Oracle
function gl.oracle.exec(command, options) end

---@class (exact) gl.options.oracle.file
---@field p? integer the prime; 2 unless the file states another
---@field n? integer the number of variables; found from the file if absent
---@field format? "bits"|"hex"|"vbf"|"truth"|"list"|"grid"|"peigen"|"matrix"|"csv"|"anf"|"univariate"|"minterms"|"json"|"pla"|"blif"|"kets"|"density"|"npy"|"packed"|"packbits"|"bytes"|"int16"|"int32"|"int64"|"float32"|"float64" found from the content and the extension if absent
---@field order? "lsb"|"msb" whether x1 is the lowest digit of an index, or the highest
---@field base? integer the base of entries that do not state one
---@field outputs? integer the number of output digits; found from the largest entry if absent
---@field values? "field"|"real"|"complex"|"amplitudes" whether the entries lie in F_p, are real, lie in the unit disc, or are complex of any size
---@field name? string read only the table of this name, or at this place from 1
---@field modulus? string of GF(2^n), for a univariate polynomial: `x^6+x+1` or `0x43`; the file's or the Conway polynomial if absent
---@field component? integer the sum of the outputs, each times its base-p digit of this mask; needed if there are several (optional)
---@field index? integer|string which function, if the file holds several: its place from 1, or its name

---Makes the oracle of the function in a file.
---
---The oracle prints how the file was read. A polynomial on more than 2^20 points stays a black box.
---@param path string the file, or `-` for standard input
---@param options? gl.options.oracle.file the options
---@return gl.Oracle
function gl.oracle.file(path, options) end

---@class (exact) gl.options.oracle.new
---@field p? integer the prime, at most 251 (default 2)
---@field n integer the number of variables (required)
---@field fn function gives the value at a point (required)
---@field values? "field"|"real"|"complex" whether the values lie in F_p, are real and of any size, or lie in the unit disc (default "field")
---@field bound? number the largest modulus of a real or complex value; if absent, 1 for complex values, and for real ones the largest seen
---@field parallel? boolean even if fn is interpreted, call it on every core, in copies of the Lua state as it is now; what fn writes stays in the copy (default false)
---@field compile? boolean true makes it an error if fn cannot be compiled, and false has it interpreted; if absent, it is compiled where it can be

---Makes an oracle from a Lua function.
---
---`fn(x)` reads the coordinates `x[1]` to `x[n]`. It returns an integer, which is taken modulo p, or a real value, or
---for complex values the real and, optionally, the imaginary part. The table `x` is reused: copy it to keep it.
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
---@field values? "field"|"real"|"complex" whether the values lie in F_p, are real and of any size, or lie in the unit disc (default "field")

---Makes an oracle from the list of all its values.
---@param entries (number|number[])[] p^n integers from 0 to p - 1, or real or complex values; the first is at the origin, and x1 changes fastest
---@param options? gl.options.oracle.table the options
---@return gl.Oracle
function gl.oracle.table(entries, options) end

---@class (exact) gl.options.oracle.trace
---@field n integer the number of variables (required)
---@field d integer|string the exponent, which may be negative; from 2^53 on, a decimal or hex string (required)
---@field a? integer|string the coefficient, written like the modulus (default 1)
---@field modulus? integer|string irreducible of degree n, such as 0x11b or `"t^8 + t^4 + t^3 + t + 1"`; the least primitive polynomial if absent

---Makes the Boolean function Tr(a·x^d) on GF(2^n).
---
---The point (x1, ..., xn) is the element x1 + x2·t + ... + xn·t^(n-1), and bit i of an integer is the
---coefficient of t^i. Zero to a negative power is 0. Printing the oracle shows the modulus. Up to n = 20 it is a table.
---@param options gl.options.oracle.trace the options
---@return gl.Oracle
function gl.oracle.trace(options) end

---Returns the best result that a search had reached when Ctrl-C stopped it.
---
---Exact decoding leaves one. It is nil if no such search has been stopped.
---@return table?
function gl.partial() end

---@class (exact) gl.options.plot.curves
---@field x? string the field along the horizontal axis (default "x")
---@field y? string the field along the vertical axis (default "y")
---@field by? string|string[] the fields that tell curves apart; for a sweep or summary, the other axes that vary
---@field logx? boolean make the horizontal axis logarithmic
---@field logy? boolean make the vertical axis logarithmic
---@field confidence? number of the intervals (default 0.95)
---@field out? string a `.png`, `.svg` or `.pdf` file to replace; if absent, the plot is printed as text
---@field title? string the heading
---@field xlabel? string the words under the horizontal axis
---@field ylabel? string the words beside the vertical axis
---@field width? number of a file, in centimetres (default 16)
---@field height? number of a file, in centimetres (default 10)

---Draws y against x, a curve for each group, with error bands.
---
---A sweep is summarised: y is a rate or a mean, and the band is its interval. In a list of rows, the band of the field Y runs from `Y_low` to `Y_high`.
---@param data gl.SweepResult|string|gl.Summary|table a sweep, a summary, or a list of rows or of numbers
---@param options? gl.options.plot.curves the options
function gl.plot.curves(data, options) end

---@class (exact) gl.options.plot.heatmap
---@field x? string the field along the horizontal axis (default "x")
---@field y? string the field along the vertical axis (default "y")
---@field z? string the field that gives the colour (default "z")
---@field zlabel? string the words beside the scale of colours
---@field out? string a `.png`, `.svg` or `.pdf` file to replace; if absent, the plot is printed as text
---@field title? string the heading
---@field xlabel? string the words under the horizontal axis
---@field ylabel? string the words beside the vertical axis
---@field width? number of a file, in centimetres (default 16)
---@field height? number of a file, in centimetres (default 10)

---Colours a cell by z for each pair of values of x and y.
---
---A sweep is summarised, over all its other axes: z is a rate or a mean.
---@param data gl.SweepResult|string|gl.Summary|table a sweep, a summary, or a list of rows or of numbers
---@param options? gl.options.plot.heatmap the options
function gl.plot.heatmap(data, options) end

---@class (exact) gl.options.plot.histogram
---@field x? string the field to count, unless data is a list of numbers (default "x")
---@field bins? integer how many; chosen from the data if absent
---@field out? string a `.png`, `.svg` or `.pdf` file to replace; if absent, the plot is printed as text
---@field title? string the heading
---@field xlabel? string the words under the horizontal axis
---@field ylabel? string the words beside the vertical axis
---@field width? number of a file, in centimetres (default 16)
---@field height? number of a file, in centimetres (default 10)

---Draws how often the values of a field fall in each bin.
---@param data gl.SweepResult|string|gl.Summary|table a sweep, a summary, or a list of rows or of numbers
---@param options? gl.options.plot.histogram the options
function gl.plot.histogram(data, options) end

---@class (exact) gl.options.plot.spectrum
---@field out? string a `.png`, `.svg` or `.pdf` file to replace; if absent, the plot is printed as text
---@field title? string the heading
---@field xlabel? string the words under the horizontal axis
---@field ylabel? string the words beside the vertical axis
---@field width? number of a file, in centimetres (default 16)
---@field height? number of a file, in centimetres (default 10)

---Draws Fourier coefficients as stems.
---
---The result of `gl.spectrum` is drawn by modulus, largest first. A list of numbers is drawn with its signs, against the frequency's index from 0.
---@param data table the result of gl.spectrum, or a list of numbers or of {re, im}
---@param options? gl.options.plot.spectrum the options
function gl.plot.spectrum(data, options) end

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

---@class (exact) gl.options.poly.load
---@field p? integer the prime; 2 unless the file states another
---@field n? integer the number of variables; found from the file if absent
---@field index? integer|string which function, if the file holds several: its place from 1, or its name

---Reads the polynomial in a file, as gl.file.save or --out wrote it or as algebraic normal form.
---@param path string the file, or `-` for standard input
---@param options? gl.options.poly.load the options
---@return gl.Poly
function gl.poly.load(path, options) end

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

---@class (exact) gl.options.profile
---@field table? "ddt"|"lat"|"bct" also make the difference, linear or boomerang table
---@field out? string a file to replace by that table: `.csv`, or a heat map as `.png`, `.svg` or `.pdf`
---@field effort? number scales the cost beyond which a figure is left out; 1 if absent
---@field fix? string inputs to hold, as in "x3=1,x5..x8=0"; the box is then that of the others, and anf keeps the numbering
---@field p? integer for a list: the prime; 2 if absent
---@field outputs? integer for a list: the number of output digits; found from the largest entry if absent
---@field seed? integer fixes the result; drawn at random if absent
---@field threads? integer how many cores to use; all if absent
---@field max_queries? integer the most points that the oracle may be asked

---Gives the standard criteria of a Boolean function or S-box.
---
---The box may be non-square, non-bijective, or over an odd prime. A figure that does not apply, or would cost too much,
---is nil, and `omitted` says why. Stopped by Ctrl-C, it leaves what is done in `gl.partial()`.
---@param box integer[]|gl.FileFunction|gl.Oracle the p^n entries from that of the origin on, a function from gl.file.read, or an oracle as a box of one output
---@param options? gl.options.profile the options
---@return gl.ProfileResult
function gl.profile(box, options) end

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

---@class (exact) gl.options.sbox
---@field degree? integer the highest degree of the polynomials: up to 3, or 4 over F_2; any if exact (default 3)
---@field exact? boolean prove every distance (default false)
---@field time_limit? number the seconds for the whole box, which its components share
---@field effort? number scales the time of the heuristic search; 1 if absent
---@field p? integer for a list: the prime; 2 if absent
---@field outputs? integer for a list: the number of output digits; found from the largest entry if absent
---@field seed? integer fixes the result; drawn at random if absent
---@field threads? integer how many cores to use; all if absent
---@field max_queries? integer the most points that the oracle may be asked

---Finds the nearest polynomial to every non-zero component of an S-box.
---
---The box may be non-square, non-bijective, or over an odd prime. It has at most 2^20 entries and 2^16 masks, and
---their product is at most 2^32. Stopped by Ctrl-C, it leaves what is done in `gl.partial()`.
---@param box integer[]|gl.FileFunction|gl.Oracle the p^n entries from that of the origin on, a function from gl.file.read, or an oracle as a box of one output
---@param options? gl.options.sbox the options
---@return gl.SBoxResult
function gl.sbox(box, options) end

---Draws a seed, as a function that is given none does.
---
---Any integer from 0 to 2^53 - 1 is a seed. Those that are drawn lie below 2^46, so that `tostring` keeps every digit.
---@return integer
function gl.seed() end

---@class (exact) gl.options.spectrum
---@field confidence? number the least probability that a sampled figure lies within its bounds (default 0.999)
---@field accuracy? number a bound on the error of each sampled coefficient; if absent, threshold/8 and at most 0.02, or for a sparse spectrum below the threshold
---@field noisy? boolean the oracle's answers are random, and only their mean is the function
---@field error? number a noisy oracle answers within this of the function
---@field failure? number the probability that it does not
---@field seed? integer fixes the result; drawn at random if absent
---@field threads? integer how many cores to use; all if absent
---@field max_queries? integer the most points that the oracle may be asked; if absent, 268435456
---@field fix? string variables to hold, as in "x3=1,x9..x16=0"; figures are over the others, and answers keep the numbering

---Lists the Fourier coefficients whose modulus is at least a threshold.
---
---A table is transformed exactly. A black box is sampled, at a cost that follows the number of coefficients if they are
---few, and the list then holds every coefficient that may reach the threshold, given the radius.
---@param f gl.Oracle the function
---@param threshold number|table on the scale of E f(x) e(-r.x/p), which is at most 1 unless f is real; 0 lists all of a table (or give it among the options)
---@param options? gl.options.spectrum the options
---@return gl.SpectrumResult
function gl.spectrum(f, threshold, options) end

---@class (exact) gl.options.stage.a_prime
---@field method? "best"|"riesz"|"level"|"prune" how a round thins the set (default "best")
---@field target? number the respected share at which to stop (0.95 tabulated, 0.8 sampled)
---@field rounds? integer the most rounds (8 tabulated, 1 sampled)
---@field draws? integer how many random s and M a round compares (12 tabulated, 6 sampled)
---@field drop? number the least share of the points that pruning drops in a round (0.15)
---@field keep? number the least share that pruning leaves in all (0.25)
---@field order? integer 2 takes second-order 4-arrangements, of 32 points (default 1)
---@field samples? integer how many pairs of draws (2000 tabulated; 64 sampled, or 24 that are all equal)
---@field seed? integer fixes the result; if absent, that of the first argument, or else drawn

---Makes the subset A' of a set on which φ respects most 4-arrangements.
---
---The method "riesz" is the paper's dependent random selection. "level" keeps the points where s·φ + x·My = 0, which is the same
---over F_2. "prune" drops the points whose parallelograms take unusual values. "best" tries the last two in each round.
---@param phi gl.PairMap the map φ
---@param A gl.PairSet|function the set, or a function (x, y) that tests membership
---@param options? gl.options.stage.a_prime the options
---@return gl.PairSet
function gl.stage.a_prime(phi, A, options) end

---@class (exact) gl.options.stage.a_tilde
---@field restarts? integer the most starts of a row's fit (64 tabulated, 32 sampled)
---@field seed? integer fixes the result; if absent, that of the first argument, or else drawn

---Makes the set Ã on which φ agrees with an affine map fitted to each row.
---@param phi gl.PairMap the map φ
---@param options? gl.options.stage.a_tilde the options
---@return gl.PairSet
function gl.stage.a_tilde(phi, options) end

---@class (exact) gl.options.stage.affine_map
---@field p? integer the prime, at most 251 (default 2)
---@field n integer the number of variables (required)
---@field fn function `fn(x)` takes a Vector, and returns a point (required)

---Makes an affine map G → G from a Lua function, which is read at 0 and the basis.
---@param options gl.options.stage.affine_map the options
---@return gl.AffineMap
function gl.stage.affine_map(options) end

---@class (exact) gl.options.stage.bi_affine
---@field method? "system"|"arrangements" solve a linear system, or go by 4-arrangements as in the paper (default "system")
---@field tries? integer the most solutions, each from other points (20 tabulated, 3 sampled)
---@field agreement? number the least share of B'' on which the result must agree (0.5)
---@field seed? integer fixes the result; if absent, that of the first argument, or else drawn

---Extends a map on B'' to a bilinear map on G × G.
---@param m gl.PairMap a map on B''
---@param B gl.BohrSet the cell
---@param options? gl.options.stage.bi_affine the options
---@return gl.BiAffine
function gl.stage.bi_affine(m, B, options) end

---@class (exact) gl.options.stage.bi_affine_map
---@field p? integer the prime, at most 251 (default 2)
---@field n integer the number of variables (required)
---@field fn function `fn(x, y)` takes Vectors, and returns a point (required)

---Makes the bilinear part of a bi-affine map from a Lua function, which is read at 0 and the basis.
---@param options gl.options.stage.bi_affine_map the options
---@return gl.BiAffine
function gl.stage.bi_affine_map(options) end

---@class (exact) gl.options.stage.bogolyubov
---@field threshold? number the least coefficient that counts, over the mean of box f (0.25)
---@field uncovered? number the share ξ of rows that may keep a peak (0.1)
---@field max_maps? integer the most maps (12)
---@field restarts? integer the most starts of an affine fit (256 tabulated, 64 sampled)
---@field rows? integer over how many rows a sampled column is averaged (8)
---@field heights? integer the most sampled rows that measure the uncovered share (32)
---@field maps? gl.AffineMap[] take these maps, and only measure how well they cover
---@field seed? integer fixes the result; if absent, that of the first argument, or else drawn

---Covers the large Fourier coefficients of the rows of box f by affine maps: the paper's bogo-aff-map.
---@param f gl.PairFunction|gl.PairSet a function, or a set for its indicator
---@param options? gl.options.stage.bogolyubov the options
---@return gl.Cover
function gl.stage.bogolyubov(f, options) end

---@class (exact) gl.options.stage.bohr_decomp
---@field rank? integer the least rank t of every combination (3)
---@field seed? integer fixes the result; if absent, that of the first argument, or else drawn

---Refines the level sets of β into cells whose bi-affine forms have high rank.
---@param beta gl.Forms the bi-affine map β
---@param options? gl.options.stage.bohr_decomp the options
---@return gl.Cells
function gl.stage.bohr_decomp(beta, options) end

---@class (exact) gl.options.stage.bohr_forms
---@field original? boolean take the paper's first version, bohr-aff-map (default false)
---@field threshold? number the least Fourier coefficient in y that counts, over the mean of box f (0.25)
---@field overlap? integer the largest rank of T_i - T_j that gets forms of its own (1)
---@field seed? integer fixes the result; if absent, that of the first argument, or else drawn

---Makes a bi-affine β on whose level sets box f is nearly constant: the paper's mod-bohr-aff-map.
---@param cover gl.Cover the cover of f
---@param options? gl.options.stage.bohr_forms the options
---@return gl.Forms
function gl.stage.bohr_forms(cover, options) end

---@class (exact) gl.options.stage.box
---@field samples? integer how many parallelograms estimate a sampled value (256; fewer once 32 lie in the support)
---@field seed? integer fixes the result; if absent, that of the first argument, or else drawn

---Makes the mixed convolution of f: its mean over the vertical parallelograms of each width and height.
---@param f gl.PairFunction|gl.PairSet a function, or a set for its indicator
---@param options? gl.options.stage.box the options
---@return gl.PairFunction
function gl.stage.box(f, options) end

---@class (exact) gl.options.stage.box_product
---@field samples? integer how many parallelograms estimate a sampled value (256; fewer once 32 lie in the support)
---@field seed? integer fixes the result; if absent, that of the first argument, or else drawn

---Gives the inner product of box f and box g, as real and imaginary part: the paper's sq-brac.
---@param f gl.PairFunction|gl.PairSet a function, or a set for its indicator
---@param g gl.PairFunction|gl.PairSet a function, or a set for its indicator
---@param options? gl.options.stage.box_product the options
---@return number, number
function gl.stage.box_product(f, g, options) end

---@class (exact) gl.options.stage.bsg
---@field rho? number the additive energy over |A|^3 (measured)
---@field gamma? number a sum is popular from rho/2 + gamma on (0)
---@field degree? number the least share of neighbours, η1 and η2 (d/2, where d is the share of pairs that are edges)
---@field common? number the share of common neighbours, η3, up to which two points are strangers (d^3/20)
---@field strangers? number the greatest share of the centre's neighbours, η4, that are strangers to a member (d/5)
---@field samples? integer how many points test an edge (128, or all of a small set)
---@field witnesses? integer how many points measure a neighbourhood (48, or all of a small set)
---@field seed? integer fixes the result; if absent, that of the first argument, or else drawn

---Prepares the Balog-Szemerédi-Gowers test on the graph of a map, or on a set.
---@param phi gl.VectorMap the map or set
---@param options? gl.options.stage.bsg the options
---@return gl.BSG
function gl.stage.bsg(phi, options) end

---@class (exact) gl.options.stage.certify
---@field rho? number the share that may fail (default 0.05)
---@field order? integer 2 takes second-order 4-arrangements, of 32 points (default 1)
---@field samples? integer how many pairs of draws (2000 tabulated; 64 sampled, or 24 that are all equal)
---@field seed? integer fixes the result; if absent, that of the first argument, or else drawn

---Tells whether φ respects all but a share rho of a set's 4-arrangements: the paper's certifier-A-prime.
---@param phi gl.PairMap the map φ
---@param A gl.PairSet|function the set, or a function (x, y) that tests membership
---@param options? gl.options.stage.certify the options
---@return boolean, number?
function gl.stage.certify(phi, A, options) end

---@class (exact) gl.options.stage.chain
---@field classical? boolean allow only classical polynomials over F_2 (default false)
---@field tune? table options for stages, by name: `{vote = {order = 1}}`
---@field replace? table functions to call in place of stages, by name, with the same arguments
---@field log? function is given a line after each stage
---@field seed? integer fixes the result; drawn at random if absent

---Runs all the stages on f, as in the paper's "Putting everything together".
---
---The result is that of `find_cubic`; its field `stages` holds each stage's value by name. A replacement may return a
---plain function where a set, map, function, distribution or form is due. A stage that fails raises an error: see `gl.stage.try`.
---@param f gl.Oracle the function
---@param options? gl.options.stage.chain the options
---@return gl.StagePhase
function gl.stage.chain(f, options) end

---@class (exact) gl.options.stage.choose_cell
---@field eta? number Test A: two draws of ψ' agree with probability 1 - 5 eta (0.05)
---@field gamma? number Test C: μ varies at most 1/gamma times as much as on the average cell (0.25)
---@field candidates? integer how many cells are tested, in order of μ (4 tabulated, 1 sampled)
---@field strict? boolean fail if none passes, in place of taking the first (default false)
---@field samples? integer how many points of a sampled μ for each cell (16)
---@field seed? integer fixes the result; if absent, that of the first argument, or else drawn

---Chooses a cell of large μ by the paper's Tests A, B and C: its high-rk-bohr-set.
---@param psi gl.Distribution the distribution ψ
---@param mu gl.PairFunction the function μ
---@param cells gl.Cells the decomposition
---@param options? gl.options.stage.choose_cell the options
---@return gl.BohrSet
function gl.stage.choose_cell(psi, mu, cells, options) end

---@class (exact) gl.options.stage.collision
---@field samples? integer how many pairs of draws (2000 tabulated; 64 sampled, or 24 that are all equal)
---@field seed? integer fixes the result; if absent, that of the first argument, or else drawn

---Estimates how often draws from two distributions at one random point are equal, or gives nil.
---
---It is the paper's inner-product-dist, and for a distribution with itself its sq-brac-dist, normalised. The axes are left out.
---@param a gl.Distribution one distribution
---@param b gl.Distribution another, or the same
---@param options? gl.options.stage.collision the options
---@return number?
function gl.stage.collision(a, b, options) end

---Gives the form σ for which the third derivative of P is σ/p.
---@param P gl.Poly a polynomial of degree at most 3
---@return gl.Trilinear
function gl.stage.derivative(P) end

---@class (exact) gl.options.stage.derivative_peaks
---@field threshold? number the least modulus of a peak (half of what a tenth of the derivatives reach; 0.7 of it when sampling)
---@field pick? "largest"|"random"|"weighted"|"coset" which peak: of the largest the first or a random one, any by its squared modulus, or the coset that the largest fill (default "largest")
---@field tabulate? boolean false samples even where p^n is at most 1024 (default true)
---@field seed? integer fixes the result; if absent, that of the first argument, or else drawn

---Makes the map that takes a to a large Fourier coefficient of f's derivative along a.
---@param f gl.Oracle the function
---@param options? gl.options.stage.derivative_peaks the options
---@return gl.VectorMap
function gl.stage.derivative_peaks(f, options) end

---@class (exact) gl.options.stage.distribution
---@field p? integer the prime, at most 251 (default 2)
---@field n integer the number of variables (required)
---@field fn function `fn(w, h, k)` returns draw number k, counted from 1, or nil where there is no law (required)
---@field tabulate? boolean false samples even where p^n is at most 1024 (default true)
---@field seed? integer the default seed of the stages that take it

---Makes a law on G at each point of G × G from a Lua function that draws from it.
---@param options gl.options.stage.distribution the options
---@return gl.Distribution
function gl.stage.distribution(options) end

---@class (exact) gl.options.stage.find_affine_map
---@field method? "cosets"|"bsg" grow a subspace by votes in its cosets, or span points that pass the BSG test as in the paper (default "cosets")
---@field restarts? integer the most starts (256), or centres of the BSG test (32)
---@field checks? integer how many fresh points measure the agreement (128; in find_quadratic 32)
---@field rho? number the additive energy over |A|^3 (measured)
---@field gamma? number a sum is popular from rho/2 + gamma on (0)
---@field degree? number the least share of neighbours, η1 and η2 (d/2, where d is the share of pairs that are edges)
---@field common? number the share of common neighbours, η3, up to which two points are strangers (d^3/20)
---@field strangers? number the greatest share of the centre's neighbours, η4, that are strangers to a member (d/5)
---@field samples? integer how many points test an edge (128, or all of a small set)
---@field witnesses? integer how many points measure a neighbourhood (48, or all of a small set)
---@field seed? integer fixes the result; if absent, that of the first argument, or else drawn

---Finds an affine map that agrees with a map on much of its domain.
---
---The options from `rho` to `witnesses` serve the method "bsg".
---@param phi gl.VectorMap the map
---@param options? gl.options.stage.find_affine_map the options
---@return gl.AffineMap
function gl.stage.find_affine_map(phi, options) end

---@class (exact) gl.options.stage.find_csm
---@field seed? integer fixes the result; if absent, that of the first argument, or else drawn

---Gives a nearby form that is the third derivative of a classical polynomial: the paper's find-CSM.
---@param sigma gl.Trilinear a symmetric form
---@param options? gl.options.stage.find_csm the options
---@return gl.Trilinear
function gl.stage.find_csm(sigma, options) end

---@class (exact) gl.options.stage.find_cubic
---@field classical? boolean allow only classical polynomials over F_2 (default false)
---@field draws? integer how many ways to symmetrise a fit over F_2 are tried (16)
---@field attempts? integer the most affine fits that are tried (4)
---@field method? "cosets"|"bsg" grow a subspace by votes in its cosets, or span points that pass the BSG test as in the paper (default "cosets")
---@field restarts? integer the most starts (256), or centres of the BSG test (32)
---@field checks? integer how many fresh points measure the agreement (128; in find_quadratic 32)
---@field threshold? number the least modulus of a peak (half of what a tenth of the derivatives reach; 0.7 of it when sampling)
---@field pick? "largest"|"random"|"weighted"|"coset" which peak: of the largest the first or a random one, any by its squared modulus, or the coset that the largest fill (default "largest")
---@field tabulate? boolean false samples even where p^n is at most 1024 (default true)
---@field seed? integer fixes the result; if absent, that of the first argument, or else drawn

---Integrates σ to κ, and adds the quadratic that find_quadratic finds for f·e(-κ).
---@param f gl.Oracle the function
---@param sigma gl.Trilinear a symmetric form
---@param options? gl.options.stage.find_cubic the options
---@return gl.StagePhase
function gl.stage.find_cubic(f, sigma, options) end

---@class (exact) gl.options.stage.find_ncsm
---@field seed? integer fixes the result; if absent, that of the first argument, or else drawn

---Gives a nearby form that is the third derivative of any polynomial: the paper's find-nCSM.
---
---For odd p it is `find_csm`.
---@param sigma gl.Trilinear a symmetric form
---@param options? gl.options.stage.find_ncsm the options
---@return gl.Trilinear
function gl.stage.find_ncsm(sigma, options) end

---Finds a phase that correlates with f: the inverse theorem that the decompositions assume.
---@param f gl.Oracle the function
---@param degree integer the highest degree
---@param options? table those of `gl.find` (optional)
---@return gl.FindResult
function gl.stage.find_poly(f, degree, options) end

---@class (exact) gl.options.stage.find_quadratic
---@field classical? boolean allow only classical polynomials over F_2 (default false)
---@field draws? integer how many ways to symmetrise a fit over F_2 are tried (16)
---@field attempts? integer the most affine fits that are tried (4)
---@field method? "cosets"|"bsg" grow a subspace by votes in its cosets, or span points that pass the BSG test as in the paper (default "cosets")
---@field restarts? integer the most starts (256), or centres of the BSG test (32)
---@field checks? integer how many fresh points measure the agreement (128; in find_quadratic 32)
---@field threshold? number the least modulus of a peak (half of what a tenth of the derivatives reach; 0.7 of it when sampling)
---@field pick? "largest"|"random"|"weighted"|"coset" which peak: of the largest the first or a random one, any by its squared modulus, or the coset that the largest fill (default "largest")
---@field tabulate? boolean false samples even where p^n is at most 1024 (default true)
---@field seed? integer fixes the result; if absent, that of the first argument, or else drawn

---Finds a quadratic phase that correlates with f, by the route of Tulsiani and Wolf.
---
---It runs `derivative_peaks`, `find_affine_map` and `integrate_affine`, the last two again while the fit is poor.
---@param f gl.Oracle the function
---@param options? gl.options.stage.find_quadratic the options
---@return gl.StagePhase
function gl.stage.find_quadratic(f, options) end

---@class (exact) gl.options.stage.find_sym
---@field method? "subspace"|"average" keep τ on a subspace where it is symmetric, or for p ≥ 5 average it (default "subspace")
---@field draws? integer how many subspaces a step compares (100); about p to the number of wrong terms
---@field runs? integer how many searches (6)
---@field seed? integer fixes the result; if absent, that of the first argument, or else drawn

---Gives a symmetric form that differs little in rank from τ.
---@param tau gl.Trilinear|gl.BiAffine the form, or T for T(x, y)·z
---@param options? gl.options.stage.find_sym the options
---@return gl.Trilinear
function gl.stage.find_sym(tau, options) end

---@class (exact) gl.options.stage.forms
---@field p? integer the prime, at most 251 (default 2)
---@field n integer the number of variables (required)
---@field fn function `fn(x, y)` takes Vectors, and returns an integer or a list of k (required)

---Makes a bi-affine map G × G → F_p^k from a Lua function, which is read at 0 and the basis.
---@param options gl.options.stage.forms the options
---@return gl.Forms
function gl.stage.forms(options) end

---Lists the large Fourier coefficients.
---@param f gl.Oracle the function
---@param tau number the least modulus of a coefficient
---@param options? table those of `gl.spectrum` (optional)
---@return gl.SpectrumResult
function gl.stage.goldreich_levin(f, tau, options) end

---@class (exact) gl.options.stage.inner_product
---@field samples? integer how many points (16384); a space no larger is summed whole
---@field confidence? number the least probability that a sampled figure lies within its bounds (default 0.999)
---@field seed? integer fixes the result; drawn at random if absent

---Gives the mean of f·conj g, and a bound on its error: the paper's approx-iprod.
---
---The results are the real part, the imaginary part, and the bound, which is 0 if every point was asked.
---@param f gl.Oracle the function
---@param g gl.Oracle another
---@param options? gl.options.stage.inner_product the options
---@return number, number, number
function gl.stage.inner_product(f, g, options) end

---Gives a polynomial whose third derivative is σ/p. Over F_2 it may be non-classical.
---@param sigma gl.Trilinear a symmetric form
---@return gl.Poly
function gl.stage.integrate(sigma) end

---@class (exact) gl.options.stage.integrate_affine
---@field classical? boolean allow only classical polynomials over F_2 (default false)
---@field draws? integer how many ways to symmetrise a fit over F_2 are tried (16)
---@field tabulate? boolean false samples even where p^n is at most 1024 (default true)
---@field seed? integer fixes the result; if absent, that of the first argument, or else drawn

---Symmetrises an affine map, integrates it to a quadratic, and adds the best linear term for f.
---@param f gl.Oracle the function
---@param T gl.AffineMap a fit to the peaks of f's derivatives
---@param options? gl.options.stage.integrate_affine the options
---@return gl.StagePhase
function gl.stage.integrate_affine(f, T, options) end

---@class (exact) gl.options.stage.lift
---@field degree? integer the highest degree (default 3)
---@field classical? boolean find only classical polynomials (default false)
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

---Extends a polynomial that correlates with f on a random flat to the whole space, and verifies it.
---
---It is no stage of the paper. It decodes only polynomials of lower degree.
---@param f gl.Oracle the function
---@param flat gl.Flat the flat
---@param P gl.Poly the polynomial, in the flat's coordinates
---@param options? gl.options.stage.lift the options
---@return gl.FindResult
function gl.stage.lift(f, flat, P, options) end

---Gives a non-zero u for which u·β has rank below t, or nil: the paper's linear-translates.
---@param beta gl.Forms the bi-affine map β
---@param t integer the rank that is high enough
---@return integer[]?
function gl.stage.low_rank(beta, t) end

---@class (exact) gl.options.stage.member_a
---@field threshold? number the least modulus of a peak (half of what a tenth of the derivatives reach; 0.7 of it when sampling)
---@field pick? "largest"|"random"|"weighted"|"coset" which peak: of the largest the first or a random one, any by its squared modulus, or the coset that the largest fill (default "largest")
---@field tabulate? boolean false samples even where p^n is at most 1024 (default true)
---@field seed? integer fixes the result; if absent, that of the first argument, or else drawn

---Makes the set A of the (a, b) along which f's second derivative has a large Fourier coefficient.
---@param f gl.Oracle the function
---@param options? gl.options.stage.member_a the options
---@return gl.PairSet
function gl.stage.member_a(f, options) end

---Lists the large Fourier coefficients of a function whose oracle answers only nearly.
---@param f gl.Oracle the function
---@param tau number the least modulus of a coefficient
---@param options? table those of `gl.spectrum` (optional)
---@return gl.SpectrumResult
function gl.stage.noisy_gl(f, tau, options) end

---@class (exact) gl.options.stage.pair_function
---@field p? integer the prime, at most 251 (default 2)
---@field n integer the number of variables (required)
---@field fn function `fn(x, y)` takes Vectors, and returns the real and, optionally, the imaginary part (required)
---@field tabulate? boolean false samples even where p^n is at most 1024 (default true)
---@field seed? integer the default seed of the stages that take it

---Makes a function from G × G to the unit disc from a Lua function: the paper's approx-f.
---@param options gl.options.stage.pair_function the options
---@return gl.PairFunction
function gl.stage.pair_function(options) end

---@class (exact) gl.options.stage.pair_map
---@field p? integer the prime, at most 251 (default 2)
---@field n integer the number of variables (required)
---@field fn function `fn(x, y)` takes Vectors, and returns a point, or nil outside the domain (required)
---@field tabulate? boolean false samples even where p^n is at most 1024 (default true)
---@field seed? integer the default seed of the stages that take it

---Makes a partial map G × G → G from a Lua function, which is asked once about each point.
---@param options gl.options.stage.pair_map the options
---@return gl.PairMap
function gl.stage.pair_map(options) end

---@class (exact) gl.options.stage.pair_set
---@field p? integer the prime, at most 251 (default 2)
---@field n integer the number of variables (required)
---@field fn function `fn(x, y)` takes Vectors, and returns true or false (required)
---@field tabulate? boolean false samples even where p^n is at most 1024 (default true)
---@field seed? integer the default seed of the stages that take it

---Makes a subset of G × G from a Lua function, which is asked once about each point.
---@param options gl.options.stage.pair_set the options
---@return gl.PairSet
function gl.stage.pair_set(options) end

---@class (exact) gl.options.stage.phi
---@field threshold? number the least modulus of a peak (half of what a tenth of the derivatives reach; 0.7 of it when sampling)
---@field pick? "largest"|"random"|"weighted"|"coset" which peak: of the largest the first or a random one, any by its squared modulus, or the coset that the largest fill (default "largest")
---@field tabulate? boolean false samples even where p^n is at most 1024 (default true)
---@field seed? integer fixes the result; if absent, that of the first argument, or else drawn

---Makes the map φ that takes (a, b) to a large Fourier coefficient of f's second derivative.
---@param f gl.Oracle the function
---@param options? gl.options.stage.phi the options
---@return gl.PairMap
function gl.stage.phi(f, options) end

---@class (exact) gl.options.stage.planted
---@field junk? number the share of the values that are random (default 0)
---@field tabulate? boolean false samples even where p^n is at most 1024 (default true)
---@field seed? integer fixes the result; drawn at random if absent

---Makes a φ on which to try the stages: that of a cubic, plus random affine terms and junk.
---@param P gl.Poly a polynomial of degree at most 3
---@param options? gl.options.stage.planted the options
---@return gl.PairMap
function gl.stage.planted(P, options) end

---@class (exact) gl.options.stage.psi
---@field tries? integer the most parallelograms tried for one draw from a sampled set (1024)
---@field reuse? integer how often in a row a corner may miss the set before other rows are tried (16); with 1 the parallelogram is exactly uniform
---@field seed? integer fixes the result; if absent, that of the first argument, or else drawn

---Makes ψ: at (w, h), the law of φ(P) over the vertical parallelograms P of that shape in a set.
---@param phi gl.PairMap the map φ
---@param A gl.PairSet|function the set, or a function (x, y) that tests membership
---@param options? gl.options.stage.psi the options
---@return gl.Distribution
function gl.stage.psi(phi, A, options) end

---@class (exact) gl.options.stage.psi_prime
---@field tries? integer the most parallelograms tried for one draw from a sampled set (1024)
---@field reuse? integer how often in a row a corner may miss the set before other rows are tried (16); with 1 the parallelogram is exactly uniform
---@field seed? integer fixes the result; if absent, that of the first argument, or else drawn

---Makes ψ': at (w, h), the law of ψ(P) over the vertical parallelograms P of that shape in a cell.
---@param psi gl.Distribution the distribution ψ
---@param B gl.BohrSet the cell
---@param options? gl.options.stage.psi_prime the options
---@return gl.Distribution
function gl.stage.psi_prime(psi, B, options) end

---@class (exact) gl.options.stage.repair
---@field epsilon? number a point needs 1 - 3 epsilon of its triples additive, a line 1 - 2 epsilon of its points (0.2)
---@field triples? integer how many triples test a point (12 tabulated, 4 sampled)
---@field points? integer how many points test a line (8 tabulated, 4 sampled)
---@field tries? integer the most ways to split a point that is repaired (32 tabulated, 8 sampled)
---@field seed? integer fixes the result; if absent, that of the first argument, or else drawn

---Keeps a map on B'' at its good cells, and rebuilds the others from those: the paper's T.
---@param m gl.PairMap a map on B''
---@param B gl.BohrSet the cell
---@param options? gl.options.stage.repair the options
---@return gl.PairMap
function gl.stage.repair(m, B, options) end

---@class (exact) gl.options.stage.respected
---@field order? integer 2 takes second-order 4-arrangements, of 32 points (default 1)
---@field samples? integer how many pairs of draws (2000 tabulated; 64 sampled, or 24 that are all equal)
---@field seed? integer fixes the result; if absent, that of the first argument, or else drawn

---Estimates the share of a set's 4-arrangements that φ respects, or gives nil if there are none.
---
---Those of width or height 0 are left out.
---@param phi gl.PairMap the map φ
---@param A gl.PairSet|function the set, or a function (x, y) that tests membership
---@param options? gl.options.stage.respected the options
---@return number?
function gl.stage.respected(phi, A, options) end

---@class (exact) gl.options.stage.riesz_product
---@field rounds? integer the number k of factors (1)
---@field seed? integer fixes the result; if absent, that of the first argument, or else drawn

---Gives the probability with which dependent random selection keeps each point.
---@param phi gl.PairMap the map φ
---@param options? gl.options.stage.riesz_product the options
---@return gl.PairFunction
function gl.stage.riesz_product(phi, options) end

---@class (exact) gl.options.stage.self_correct
---@field find? function in place of the chain: takes an oracle, and returns a classical Poly, or nil
---@field seed_dim? integer the dimension of the flat
---@field max_queries? integer the most points that the oracle may be asked
---@field tune? table options for stages, by name: `{vote = {order = 1}}`
---@field replace? table functions to call in place of stages, by name, with the same arguments
---@field log? function is given a line after each stage
---@field seed? integer fixes the result; drawn at random if absent

---Finds a classical cubic near a word: the paper's self-correction of Reed-Muller codes.
---
---It runs the engine paper on t·f for t = 1 to (p - 1)/2, or on f over F_2, and takes the best Q/t plus a constant.
---If that finds nothing it raises the stage's failure, where `gl.decode` returns a result.
---@param f gl.Oracle the word, with values in F_p
---@param options? gl.options.stage.self_correct the options
---@return gl.StageCodeword
function gl.stage.self_correct(f, options) end

---@class (exact) gl.options.stage.solve_sym
---@field classical? boolean the integral must be classical (default false)
---@field seed? integer fixes the result; if absent, that of the first argument, or else drawn

---Spends the freedom of T's extension on making T(x, y)·z integrable, or gives nil if it cannot.
---@param T gl.BiAffine the extension
---@param psi? gl.Distribution|table ψ, whose values off B'' settle what symmetry leaves open (or give it among the options)
---@param options? gl.options.stage.solve_sym the options
---@return gl.Trilinear?
function gl.stage.solve_sym(T, psi, options) end

---@class (exact) gl.options.stage.survey
---@field seed? integer fixes the result; if absent, that of the first argument, or else drawn

---Tells whether a space of at most 2^18 points is large enough for `phi`, from 200 second derivatives.
---
---`share` is that of the derivatives whose top peak stands above noise. Of these, `height` is the median top, `margin` its
---median ratio to the least that would stand, and `ties` the dimension of the coset that their peaks fill.
---@param f gl.Oracle the function
---@param options? gl.options.stage.survey the options
---@return {share: number, height: number, margin: number, ties: integer}
function gl.stage.survey(f, options) end

---@class (exact) gl.options.stage.tester
---@field epsilon? number a point needs 1 - 3 epsilon of its triples additive, a line 1 - 2 epsilon of its points (0.2)
---@field triples? integer how many triples test a point (12 tabulated, 4 sampled)
---@field points? integer how many points test a line (8 tabulated, 4 sampled)
---@field tries? integer the most ways to split a point that is repaired (32 tabulated, 8 sampled)
---@field seed? integer fixes the result; if absent, that of the first argument, or else drawn

---Prepares the tests of the columns, rows and cells of a map on B''.
---@param m gl.PairMap a map on B''
---@param B gl.BohrSet the cell
---@param options? gl.options.stage.tester the options
---@return gl.Tester
function gl.stage.tester(m, B, options) end

---@class (exact) gl.options.stage.trilinear
---@field p? integer the prime, at most 251 (default 2)
---@field n integer the number of variables (required)
---@field fn function `fn(x, y, z)` takes Vectors, and returns an integer (required)

---Makes a trilinear form from a Lua function, which is read at the basis.
---@param options gl.options.stage.trilinear the options
---@return gl.Trilinear
function gl.stage.trilinear(options) end

---Calls a function, and returns its first result, or nil and the failure of a stage within it.
---
---Any other error passes through.
---@param fn function takes no arguments
---@return any, gl.StageFailure?
function gl.stage.try(fn) end

---Splits f greedily into phases, a truncation error, and a rest of small norm.
---@param f gl.Oracle the function
---@param epsilon number the bound on the norm
---@param options? table those of `gl.decompose` (optional)
---@return gl.DecomposeResult
function gl.stage.tulsiani_wolf(f, epsilon, options) end

---@class (exact) gl.options.stage.uk
---@field seed? integer fixes the result; drawn at random if absent
---@field threads? integer how many cores to use; all if absent
---@field max_queries? integer the most points that the oracle may be asked

---Tells whether the U^k norm of f is at most epsilon: the paper's Uk.
---
---The second result says whether that is certain, or holds with confidence 0.999. Otherwise the answer only compares
---an estimate of the norm's 2^k-th power with epsilon^(2^k).
---@param f gl.Oracle the function
---@param epsilon number the bound on the norm
---@param k integer the order
---@param options? gl.options.stage.uk the options
---@return boolean, boolean
function gl.stage.uk(f, epsilon, k, options) end

---@class (exact) gl.options.stage.vector_map
---@field p? integer the prime, at most 251 (default 2)
---@field n integer the number of variables (required)
---@field fn function `fn(x)` takes a Vector, and returns a point, or nil outside the domain (required)
---@field tabulate? boolean false samples even where p^n is at most 1024 (default true)
---@field seed? integer the default seed of the stages that take it

---Makes a partial map G → G from a Lua function, which is asked once about each point.
---@param options gl.options.stage.vector_map the options
---@return gl.VectorMap
function gl.stage.vector_map(options) end

---@class (exact) gl.options.stage.vector_set
---@field p? integer the prime, at most 251 (default 2)
---@field n integer the number of variables (required)
---@field fn function `fn(x)` takes a Vector, and returns true or false (required)
---@field tabulate? boolean false samples even where p^n is at most 1024 (default true)
---@field seed? integer the default seed of the stages that take it

---Makes a subset of G from a Lua function, as the map that is 0 on it.
---@param options gl.options.stage.vector_set the options
---@return gl.VectorMap
function gl.stage.vector_set(options) end

---@class (exact) gl.options.stage.vote
---@field order? integer 1 polls ψ itself, which withstands more wrong values (2; if sampled or tied, ψ, and where it has no law ψ')
---@field lead? integer a poll ends when one value is so many votes ahead (4 tabulated, 2 sampled)
---@field votes? integer the most votes in a poll (256 tabulated, 64 sampled)
---@field tries? integer the most parallelograms tried for one draw from a sampled set (1024)
---@field reuse? integer how often in a row a corner may miss the set before other rows are tried (16); with 1 the parallelogram is exactly uniform
---@field seed? integer fixes the result; if absent, that of the first argument, or else drawn

---Makes ψ~: on B'', the most popular value of ψ'. It is the paper's query-tilde-psi.
---@param psi gl.Distribution the distribution ψ
---@param B gl.BohrSet the cell
---@param options? gl.options.stage.vote the options
---@return gl.PairMap
function gl.stage.vote(psi, B, options) end

---Splits f into its mean on the level sets of some phases, and a rest of small norm.
---@param f gl.Oracle the function
---@param epsilon number the bound on the norm
---@param options? table those of `gl.decompose` (optional)
---@return gl.DecomposeResult
function gl.stage.weak_regularity(f, epsilon, options) end

---@class (exact) gl.options.stage.xi
---@field samples? integer how many points of a sampled μ for each cell (16)
---@field seed? integer fixes the result; if absent, that of the first argument, or else drawn

---Makes ξ: at each point, the variance of μ on its cell.
---@param mu gl.PairFunction the function μ
---@param cells gl.Cells the decomposition
---@param options? gl.options.stage.xi the options
---@return gl.PairFunction
function gl.stage.xi(mu, cells, options) end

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

---Returns an iterator over a sweep's rows, one for each trial, for a `for` loop.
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
