package main

import (
	"context"
	"errors"
	"strings"
	"testing"
)

func TestParseFigures(t *testing.T) {
	got, err := parseFigures("seconds 2e-3\nerrors 0.1\n")
	if err != nil || got["seconds"] != 0.002 || got["errors"] != 0.1 {
		t.Errorf("got %v, %v", got, err)
	}
	for _, bad := range []string{"", "0.3", "seconds fast", "seconds 0", "seconds NaN", "errors 1"} {
		if _, err := parseFigures(bad); err == nil {
			t.Errorf("%q was accepted", bad)
		}
	}
}

func TestUnknownNamesAreRefused(t *testing.T) {
	if _, err := choose(rows, []string{"wht", "whatever"}); err == nil {
		t.Error("an unknown row was accepted")
	}
	for _, bad := range []string{"ffht", "ffht=", "=run", "nobody=run"} {
		if (peerCommands{}).Set(bad) == nil {
			t.Errorf("-peer %s was accepted", bad)
		}
	}
}

func TestVerdictsAndFailures(t *testing.T) {
	var out strings.Builder
	ok := measureAll(t.Context(), &out, []row{
		{name: "broken", measure: func(context.Context, *table) error { return errors.New("no luck") }},
		{name: "fine", measure: func(_ context.Context, tab *table) error {
			tab.atMost("queries", 5, 4, count)
			tab.atLeast("gain", 2, 1.7, times)
			return nil
		}},
	}, nil)
	got := strings.Join(strings.Fields(out.String()), " ")
	want := "broken: failed: no luck fine: queries 5 at most 4 MISSED gain 2.00× at least 1.70× met"
	if ok || got != want {
		t.Errorf("got %v, %q", ok, got)
	}
}
