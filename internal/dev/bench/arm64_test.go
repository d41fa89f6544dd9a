package main

import (
	"slices"
	"strings"
	"testing"
)

func TestInstructionsAreCountedBetweenTheMarks(t *testing.T) {
	const (
		listing = "IN: f\n0x00000010:  f94003e0  ldr x0, [sp]\n0x00000014:  14000002  b #0x10\n\n"
		runF    = "Trace 0: 0x7f00 [0000000001009331/0000000000000010/00000001/00000200] " + module + "a.f\n"
		runtime = "Trace 1: 0x7f30 [0000000001009331/0000000000000040/00000001/00000200] runtime.sysmon\n"
		start   = "Trace 0: 0x7f10 [0000000001009331/0000000000000020/00000001/00000200] a/levels.startCounting\n"
		stop    = "Trace 0: 0x7f20 [0000000001009331/0000000000000030/00000001/00000200] a/levels.stopCounting\n"
	)
	log := listing + runF + start + runF + runtime + runF + "IN: a/levels.stopCounting\n0x00000030:  d65f03c0  ret\n" + stop + runF + start + runF + stop
	if counts, err := countInstructions(strings.NewReader(log)); err != nil || !slices.Equal(counts, []int64{4, 2}) {
		t.Errorf("got %v, %v, want 4 and 2", counts, err)
	}
	if _, err := countInstructions(strings.NewReader(runF)); err == nil {
		t.Error("a block of unknown size was counted")
	}
}
