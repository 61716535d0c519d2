"""Plans and fronts, and the audit that scores them."""
