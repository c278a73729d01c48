"""`gifalike check`: what in a macro will fail or differ, told without running it."""
