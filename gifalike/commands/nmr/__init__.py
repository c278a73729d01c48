"""From a raw FID to a spectrum, and relaxation and diffusion from a series."""
