"""A problem file as a user would type it."""

FLAME = """# Friday's homework
format = 1
title = "<b>=Lean</b> & mean"

[reactants]
T = "300 K"  # the laboratory
P = "1 atm"
fuel = { H2 = 1 }
oxidizer = { Air = 1 }
phi = 0.5

[[steps]]
type = "HP"
"""
