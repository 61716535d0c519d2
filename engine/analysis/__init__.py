"""What audited plans and fronts show: differences, streams, lines on a map and the knee."""
