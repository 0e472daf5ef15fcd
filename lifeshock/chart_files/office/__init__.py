"""A figure on a PowerPoint slide, as a chart with a sheet of data behind it.

XlsxWriter writes the chart, since Excel and PowerPoint share the format. The plot area is pinned
to the box that `figure.draw` finds, so the annotations can be text boxes in the same places.
"""
