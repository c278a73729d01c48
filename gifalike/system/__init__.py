"""The terminal and the file system, as every other layer uses them."""
