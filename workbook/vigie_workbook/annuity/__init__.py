"""The variable annuity workbook: its inputs, its job and its sheets."""
