package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
)

// peerCommands maps a peer's name to the words of its command. It is the value
// of the -peer flag.
type peerCommands map[string][]string

func (peerCommands) String() string { return "" }

func (p peerCommands) Set(text string) error {
	name, command, _ := strings.Cut(text, "=")
	words := strings.Fields(command)
	if name == "" || len(words) == 0 {
		return errors.New("want NAME=COMMAND")
	}
	if !slices.ContainsFunc(rows, func(r row) bool { return r.peer == name }) {
		return fmt.Errorf("no row has a peer called %q; -list shows them", name)
	}
	p[name] = words
	return nil
}

// askPeer runs the row's peer with args and returns the figures it printed,
// which include a positive "seconds". It returns nil if no peer was given.
func (t *table) askPeer(ctx context.Context, args ...string) (map[string]float64, error) {
	if t.command == nil {
		return nil, nil
	}
	cmd := exec.CommandContext(ctx, t.command[0], slices.Concat(t.command[1:], args)...)
	cmd.Stderr = os.Stderr
	out, err := cmd.Output()
	var figures map[string]float64
	if err == nil {
		figures, err = parseFigures(string(out))
	}
	if err != nil {
		return nil, fmt.Errorf("peer %s: %w", t.peerName, err)
	}
	return figures, nil
}

func parseFigures(text string) (map[string]float64, error) {
	words := strings.Fields(text)
	if len(words)%2 != 0 {
		return nil, fmt.Errorf("printed %.80q, want pairs of a name and a number", text)
	}
	figures := map[string]float64{}
	for pair := range slices.Chunk(words, 2) {
		value, err := strconv.ParseFloat(pair[1], 64)
		if err != nil {
			return nil, fmt.Errorf("printed %.40q for %.40s, want a number", pair[1], pair[0])
		}
		figures[pair[0]] = value
	}
	if !(figures["seconds"] > 0) {
		return nil, errors.New(`printed no positive "seconds"`)
	}
	return figures, nil
}
