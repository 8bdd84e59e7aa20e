"""Section 4: a nearly largest free subset gives a nearly largest independent set."""
