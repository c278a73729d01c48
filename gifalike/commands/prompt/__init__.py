"""The history of what was typed at the prompt."""
