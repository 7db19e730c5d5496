"""Stage 2: lines of text to a stream of statements. The entry point is `scanner.scan`."""
