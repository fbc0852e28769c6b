"""Everything that is wrong or doubtful in a network, to map."""
