"""The state of a session: the buffers, and what each family of commands remembers."""
