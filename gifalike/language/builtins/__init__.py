"""The commands, functions and contexts that belong to the language itself."""
