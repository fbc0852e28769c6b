"""The repository's root is the package itself, which the discovery in pyproject.toml cannot express."""

from setuptools import find_packages, setup
from setuptools.command.build_py import build_py


class BuildWithoutThisFile(build_py):
    def find_package_modules(self, package: str, folder: str) -> list[tuple[str, str, str]]:
        return [found for found in super().find_package_modules(package, folder) if found[:2] != ("mainstay", "setup")]


setup(
    packages=["mainstay", *(f"mainstay.{name}" for name in find_packages(include=["core", "core.*"]))],
    cmdclass={"build_py": BuildWithoutThisFile},
)
