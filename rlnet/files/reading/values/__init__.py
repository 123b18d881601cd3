"""What the text of one cell or header says: words, numbers, units and angles."""
