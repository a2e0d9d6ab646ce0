"""The first released path of `xlcorrosion.assess`."""

from xlcorrosion.assets.judging import assess, check_overrides

__all__ = ["assess", "check_overrides"]
