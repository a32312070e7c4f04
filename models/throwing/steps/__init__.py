"""Where in a throw is the arm? Points, symbols, the trees, the LCS and references."""
