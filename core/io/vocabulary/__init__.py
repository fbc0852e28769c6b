"""The words that utilities use, as one data file a language, and what they mean."""
