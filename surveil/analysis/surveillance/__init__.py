"""From reported months to a deal's start and its standing against its tests."""
