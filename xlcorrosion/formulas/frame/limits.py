"""How much a worksheet function takes. docs/limits.md lists these, with the methods' own limits."""

MOST_CELLS = 1_048_576  # In one argument, up to its last value, and in one result: a whole column.
MOST_FITS = 10_000  # Results of one call that each work through a whole range again.
MOST_STUDIED = 20_000  # Values in a rank study, which fits them seven ways at each of its batch sizes.
