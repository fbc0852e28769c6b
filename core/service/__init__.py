"""What a network owes its customers, and so what every design must keep."""
