package oracle

// WithLabel returns the same function, which String then calls by this name.
func (o *Oracle) WithLabel(label string) *Oracle {
	v := o.view()
	v.label = label
	return v
}
