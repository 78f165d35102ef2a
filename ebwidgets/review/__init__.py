"""What an answer rests on: its notes, what the prior bought, what matters most, and what would show a requirement."""
