"""Networks and tables, in and out."""
