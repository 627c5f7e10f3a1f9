"""The `miseal` command."""
