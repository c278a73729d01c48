"""Reading and writing data files, and working on a file without loading it."""
