// Bench measures the rows of the performance table and prints each figure
// beside its target.
//
//	go run ./internal/dev/bench [-list] [-peer NAME=COMMAND]... [ROW...]
//
// With no ROW it runs them all. The exit status is 1 if a row could not be
// measured; a missed target is marked in the table and is not a failure.
//
// # Peers
//
// A peer is another program that does the same work, and is optional. COMMAND
// is split at spaces, the row's arguments are appended (-list shows them), and
// it is run once for each figure, without a shell. It does the work on one
// thread, times itself, and prints pairs of a name and a number, among them
// the time that one operation takes:
//
//	seconds 0.000027
//
// # Adding a row
//
// A row is a file that calls register from its init function; see wht.go.
package main

import (
	"context"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"slices"
	"strings"
)

// A row is one subject of the table. It may report several figures.
type row struct {
	name    string // selects the row on the command line
	about   string // the work measured
	peer    string // the name of its peer, if it has one
	args    string // what that peer is given, and must do
	measure func(ctx context.Context, t *table) error
}

var rows []row

func register(r row) { rows = append(rows, r) }

func main() {
	serveIfAsked()
	peers := peerCommands{}
	flag.Var(peers, "peer", "run `NAME=COMMAND` beside the rows whose peer is NAME")
	list := flag.Bool("list", false, "describe the rows and their peers")
	flag.Parse()
	slices.SortFunc(rows, func(a, b row) int { return strings.Compare(a.name, b.name) })
	chosen, err := choose(rows, flag.Args())
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(2)
	}
	if *list {
		describe(os.Stdout, chosen)
		return
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	context.AfterFunc(ctx, stop) // a second Ctrl-C ends the program at once
	fmt.Printf("%s %s/%s, %d cores\n", runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.GOMAXPROCS(0))
	if !measureAll(ctx, os.Stdout, chosen, peers) {
		os.Exit(1)
	}
}

// choose returns the named rows, or all of them if there are no names.
func choose(all []row, names []string) ([]row, error) {
	if len(names) == 0 {
		return all, nil
	}
	var chosen []row
	for _, name := range names {
		i := slices.IndexFunc(all, func(r row) bool { return r.name == name })
		if i < 0 {
			return nil, fmt.Errorf("no row is called %q; -list shows them", name)
		}
		chosen = append(chosen, all[i])
	}
	return chosen, nil
}

func describe(w io.Writer, chosen []row) {
	for _, r := range chosen {
		fmt.Fprintf(w, "%-12s %s\n", r.name, r.about)
		if r.peer != "" {
			fmt.Fprintf(w, "%-12s peer %s is given %s\n", "", r.peer, r.args)
		}
	}
}

// measureAll runs the rows in turn and reports whether all could be measured.
func measureAll(ctx context.Context, w io.Writer, chosen []row, peers peerCommands) bool {
	ok := true
	for _, r := range chosen {
		if ctx.Err() != nil {
			return false
		}
		fmt.Fprintf(w, "\n%s: %s\n", r.name, r.about)
		runtime.GC()
		if err := r.measure(ctx, &table{out: w, peerName: r.peer, command: peers[r.peer]}); err != nil {
			fmt.Fprintf(w, "  failed: %v\n", err)
			ok = false
		}
	}
	return ok
}
