"""A network as WNTR's ``WaterNetworkModel``, and back."""
