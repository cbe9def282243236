"""What the optimizers say when they refuse, or when an answer is risky."""
