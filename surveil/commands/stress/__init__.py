"""Many assumptions on one deal: grids, break-even defaults and reverse stress."""
