"""The families of cases that scripts/sweep draws."""
