"""A selection in plain words, for somebody who is no demographer.

`compose` joins the words of `lifeshock.text.briefing` to their charts, as one `content.Briefing`.
`pages` and `slides` only set that out.
"""
