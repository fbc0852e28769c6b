"""Which pipes to renew first."""
