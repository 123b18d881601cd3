"""The figures that Du and Evans report, by example. Their draws are not published."""

COUNTS = {1: (216, 552, 100), 2: (765, 2_385, 210), 3: (1_340, 4_980, 320)}
"""Binary variables, continuous variables and constraints, from section 6.2."""

BEST_AND_RELAXED = {
    1: {"total_cost": (110_878, 108_756), "tardiness": (3_342, 3_342)},
    2: {"total_cost": (290_065, 278_243), "tardiness": (8_915, 8_905)},
    3: {"total_cost": (461_477, 412_168), "tardiness": (33_160, 24_485)},
}
"""Table 5."""

SECONDS = {1: 96, 2: 3_310, 3: 18_179}
"""Table 6."""
