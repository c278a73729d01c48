"""Windows, transforms, phase, baselines and simulation."""
