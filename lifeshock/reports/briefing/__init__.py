"""A selection in plain words, for somebody who is no demographer.

`from_years` and `from_dates` join the words of `lifeshock.text.briefing` to their charts, and
`compose` frames them as one `content.Briefing`. `pages` and `slides` only set that out.
"""
