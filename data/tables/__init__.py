"""From a grid of cells to tidy rows: `locate` finds the tables, `layout` their dimensions, and
`rows` their figures. `labels` reads single cells for all three.
"""
