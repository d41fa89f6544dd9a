// Package must shortens the steps of a test that are not expected to fail.
package must

// Get returns value, and panics if err is not nil.
func Get[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
