"""Positive solutions of ill-posed linear problems, and fits of decays."""
