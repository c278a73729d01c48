"""The mathematics: arrays in, arrays out. A kernel leaves its inputs alone."""
