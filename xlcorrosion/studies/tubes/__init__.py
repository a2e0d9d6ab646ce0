"""The tubes of a heat exchanger bundle, judged from the thinnest wall in each tube of a sample."""
