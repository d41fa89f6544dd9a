package bindings_test

import (
	"context"
	"log"

	"github.com/cubicgl/cubicgl/bindings"
	"github.com/cubicgl/cubicgl/lua"
)

// A Go program runs a script that decodes an oracle written in Lua.
func ExampleOpen() {
	L := lua.NewState(lua.Settings{})
	defer lua.Close(L)
	defer bindings.Open(L).Close()

	script, err := lua.Load(L, `
		local f = gl.oracle.new{n = 6, fn = function(x) return x[1] * x[2] + x[6] end}
		print(gl.decode(f, {degree = 2, seed = 1}).poly)`, "example")
	if err == nil {
		_, err = lua.Call(context.Background(), L, script)
	}
	if err != nil {
		log.Fatal(err)
	}
	// Output: x1*x2 + x6
}
