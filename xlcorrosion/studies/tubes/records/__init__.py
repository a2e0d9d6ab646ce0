"""A bundle's tables and settings as typed records. `bundle.read_bundle` strings the stages together."""
