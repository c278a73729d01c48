"""The unfolding of a protein by a denaturant or by heat."""
