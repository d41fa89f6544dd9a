package oracle

// Reals returns the values of a real or complex table, if none has an imaginary part.
func (t *Table) Reals() (values []float64, ok bool) {
	if t.IsField() {
		return nil, false
	}
	values = make([]float64, len(t.phases))
	for i, z := range t.phases {
		if values[i] = real(z); imag(z) != 0 {
			return nil, false
		}
	}
	return values, true
}
