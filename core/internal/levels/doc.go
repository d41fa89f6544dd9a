// Package levels has only tests. They run whole computations at every level of
// vector instructions that the processor has, to compare the results and the cost.
package levels
