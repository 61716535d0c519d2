"""Plans, what an audit finds out about them, and fronts."""
