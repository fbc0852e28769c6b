"""Short events in readings that come by the minute."""
