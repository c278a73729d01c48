"""The working buffers and the side buffers: state, values, sections, rearrangements."""
