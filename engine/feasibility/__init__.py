"""Arithmetic before a search: proofs that no plan exists, and objectives that cannot vary."""
