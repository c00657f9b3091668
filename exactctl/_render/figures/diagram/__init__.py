"""The layout of a block diagram: `network` lists its parts, `placing` sets them on a grid, `routing` wires
them, and `spacing` gives the lines of the grid their distances."""
