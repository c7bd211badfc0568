"""The solvency position of any kind of workbook: its inputs, its assessment and its sheets."""
