"""What a run says on a terminal: its progress, and then its findings or why it failed."""
