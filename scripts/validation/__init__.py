"""The sections of docs/validation.md, one for each kind of evidence."""
