"""The ways to drive a Session: the command line, the REPL and their kin."""
