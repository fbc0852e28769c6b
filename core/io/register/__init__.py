"""The one reader of asset registers, for building, forecasting and planning."""
