"""A selection in plain words, for somebody who is no demographer.

`compose` has `annual` or `dated` decide what is said, as one `content.Briefing`. `web_page`, `pdf`
and `slides` only set that out.
"""
