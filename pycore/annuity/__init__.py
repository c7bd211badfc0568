"""Variable annuities: one contract model for the withdrawal, death, maturity and income guarantees."""
