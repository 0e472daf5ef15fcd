"""Signs that figures are wrong. They are flagged and never changed."""
