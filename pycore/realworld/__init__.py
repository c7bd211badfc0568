"""Real-world scenarios: for planning, and never for a price."""
