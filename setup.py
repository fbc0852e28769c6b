"""The repository's root is the package itself, which the discovery in pyproject.toml cannot express."""

from setuptools import find_packages, setup

setup(packages=["mainstay", *(f"mainstay.{name}" for name in find_packages(include=["core", "core.*"]))])
