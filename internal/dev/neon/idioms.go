package neon

// Each returns the vectors numbered 0 to n-1.
func Each(n int, vector func(i int) V) []V {
	v := make([]V, n)
	for i := range v {
		v[i] = vector(i)
	}
	return v
}

// Zip returns op of the corresponding vectors of a and b.
func Zip(op func(a, b V) V, a, b []V) []V {
	return Each(len(a), func(i int) V { return op(a[i], b[i]) })
}

// Across does the Walsh-Hadamard butterflies between the vectors of v whose
// places differ by from, 2·from, ... below to. It returns v.
func (l Lanes) Across(v []V, from, to int) []V {
	for h := from; h < to; h *= 2 {
		for i := range v {
			if i&h == 0 {
				v[i], v[i+h] = l.Add(v[i], v[i+h]), l.Sub(v[i], v[i+h])
			}
		}
	}
	return v
}

// Transform returns the Walsh-Hadamard transform of two or more vectors, whose
// entries take so many bytes. The stages go from near neighbours to far ones.
//
// Within two vectors, each stage parts the even entries from the odd and puts
// their sums before their differences. That rotates the bits of an entry's
// index, so the last stage leaves every entry in its place.
func (l Lanes) Transform(v []V, entryBytes int) []V {
	for i := 0; i < len(v); i += 2 {
		for bytes := entryBytes; bytes <= Bytes; bytes *= 2 {
			even, odd := v[i], v[i+1]
			if entry, ok := map[int]Lanes{2: Int16, 4: Int32, 8: Int64}[entryBytes]; ok {
				even, odd = entry.Evens(even, odd), entry.Odds(even, odd)
			}
			v[i], v[i+1] = l.Add(even, odd), l.Sub(even, odd)
		}
	}
	return l.Across(v, 2, len(v))
}

// An XorView reads 32 entries of 16 bits, entry i from place i^mask.
type XorView struct {
	offsets [4]R
	control V
}

// ByteIndices returns the vector 0, 1, ... 15, which NewXorView needs.
func ByteIndices() V { return Int8.Constant(func(i int) int { return i }) }

// NewXorView returns the view for the five low bits of mask.
func NewXorView(mask R, byteIndices V) (view XorView) {
	bytes := Calc("LSL $1, %v", mask)
	view.control = Xor(byteIndices, Int8.Splat(Calc("AND $%d, %v", Bytes-1, bytes)))
	view.offsets[0] = Calc("AND $%d, %v", 3*Bytes, bytes)
	for i := 1; i < len(view.offsets); i++ {
		view.offsets[i] = Calc("EOR $%d, %v", i*Bytes, view.offsets[0])
	}
	return view
}

// Load returns the four vectors of the entries at p.
func (view XorView) Load(p R) []V {
	return Each(len(view.offsets), func(i int) V { return Shuffle(LoadIndexed(p, view.offsets[i]), view.control) })
}
