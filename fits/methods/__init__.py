"""The engineering, in NumPy and SciPy alone. Stresses are in MPa, lengths in mm, forces in kN, strain is a ratio."""
