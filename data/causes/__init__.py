"""Causes of death: what a label means, how labels nest, and how they fold into groups."""
