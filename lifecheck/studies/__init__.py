"""What each valuing command works out: from a basis and a grid of ages to rows and warnings."""
