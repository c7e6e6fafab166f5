"""Fair value as the Congressional Budget Office measures it (Working Paper 2022-06)."""
