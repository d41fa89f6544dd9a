package main

import (
	"context"
	"embed"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/cubicgl/cubicgl/bindings"
	"github.com/cubicgl/cubicgl/core/oracle"
	"github.com/cubicgl/cubicgl/field"
	"github.com/cubicgl/cubicgl/internal/interp"
	"github.com/cubicgl/cubicgl/internal/par"
	host "github.com/cubicgl/cubicgl/lua"
)

//go:embed ciphers
var ciphers embed.FS

var cipherNames = []string{"simon", "speck", "present", "ascon", "trivium"}

func init() {
	register(row{
		name:    "lua",
		about:   "a query of a cipher written in Lua, one thread",
		peer:    "luajit",
		args:    "a script that times a cipher, and the cipher's file",
		measure: measureLua,
	})
}

func measureLua(ctx context.Context, t *table) (err error) {
	dir, err := os.MkdirTemp("", "ciphers")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	if err := os.CopyFS(dir, ciphers); err != nil {
		return err
	}
	for _, name := range cipherNames {
		if err := measureCipher(par.WithThreads(ctx, 1), t, filepath.Join(dir, "ciphers"), name); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	return nil
}

// cipherOracle makes the oracle of one of the ciphers, with the option compile.
func cipherOracle(ctx context.Context, L *lua.LState, name string, compile bool) (*oracle.Oracle, error) {
	source, err := ciphers.ReadFile("ciphers/" + name + ".lua")
	if err != nil {
		return nil, err
	}
	const form = "local c = (function() %s end)() return gl.oracle.new{n = c.n, fn = c.fn, compile = %t}"
	chunk, err := host.Load(L, fmt.Sprintf(form, source, compile), name)
	if err != nil {
		return nil, err
	}
	results, err := host.Call(ctx, L, chunk)
	if err != nil {
		return nil, err
	}
	return results[0].(*lua.LUserData).Value.(*oracle.Oracle), nil
}

// perQuery returns the time of a query, in a call of gl that asks count random points.
func perQuery(ctx context.Context, f *oracle.Oracle, count int) (seconds float64, err error) {
	points, values := field.RandomMatrix(f.Space(), count, rand.New(rand.NewPCG(1, 2))), make([]uint8, count)
	seconds = fastest(func() {
		ctx, end := interp.WithPause(ctx)
		err = errors.Join(err, f.Values(ctx, values, points))
		end()
	})
	return seconds / float64(count), err
}

func measureCipher(ctx context.Context, t *table, dir, name string) (err error) {
	L := host.NewState(host.Settings{})
	session := bindings.Open(L)
	defer func() { err = errors.Join(err, session.Close(), host.Close(L)) }()
	var f *oracle.Oracle
	compiling, ours, theirs := math.Inf(1), math.Inf(1), math.Inf(1)
	for range 3 {
		took, err := elapsed(func() (err error) { f, err = cipherOracle(ctx, L, name, true); return err })
		if err != nil {
			return err
		}
		query, err := perQuery(ctx, f, 1<<17)
		if err != nil {
			return err
		}
		peer, err := t.askPeer(ctx, filepath.Join(dir, "time.lua"), filepath.Join(dir, name+".lua"))
		if err != nil {
			return err
		}
		compiling, ours, theirs = min(compiling, took), min(ours, query), min(theirs, peer["seconds"])
	}
	title := strings.ToUpper(name[:1]) + name[1:]
	t.compare(title, ours, theirs, 0.25)
	t.atMost("  loading and compiling", compiling, 0.1, seconds)
	if f, err = cipherOracle(ctx, L, name, false); err != nil {
		return err
	}
	plain, err := perQuery(ctx, f, 16)
	t.note("  interpreted", plain, seconds)
	return err
}
