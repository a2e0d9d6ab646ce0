"""An assessment as charts, HTML, PDF and JSON."""
