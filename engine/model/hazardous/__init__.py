"""The amounts, legs and exposed people of a hazardous scenario."""
