std = "lua51"
max_line_length = 140
read_globals = {"gl", "bit", "bit64", "help"}
-- The annotations are generated stubs: they define gl and use no argument.
files["docs/gl.lua"] = {globals = {"gl", "help"}, unused = false, unused_args = false, max_line_length = false}
