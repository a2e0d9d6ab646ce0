"""Burst tests set no date, so nothing that is unread could make one more urgent."""

from xlcorrosion.model.stakes import Stakes

STAKES = Stakes()
