"""What the records say of the bundle. `findings.analyse` strings the stages together."""
