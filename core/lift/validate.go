package lift

import "github.com/cubicgl/cubicgl/field"

// Validate returns the error with which a search on space would refuse s before
// its first query, if any.
func (s Settings) Validate(space field.Space) error {
	_, err := s.check(space)
	return err
}
