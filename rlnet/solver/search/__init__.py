"""Finding good designs: first designs, neighbourhoods, descent and Pareto local search."""
