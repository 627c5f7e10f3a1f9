# A page for each print.
