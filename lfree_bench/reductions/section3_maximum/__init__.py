"""Section 3: the largest free subset gives the independence number."""
