"""Maximum entropy, inverse Laplace transforms and DOSY."""
