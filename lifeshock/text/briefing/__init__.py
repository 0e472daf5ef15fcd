"""The words of a briefing: its frame, its three messages, and the context on its second page."""
