"""Writes dist/mainstay-VERSION.zip, for QGIS's plugin manager."""

from __future__ import annotations

import configparser
import zipfile
from pathlib import Path

ROOT = Path(__file__).parent.parent
_CONTENTS = (
    "__init__.py py.typed metadata.txt icon.svg LICENSE README.md core/**/*.py core/**/*.ini plugin/*.py examples/*.py "
    "processing_provider/**/*.py processing_provider/*/*.svg processing_provider/models/*.model3 i18n/*.qm docs/*.md "
    "docs/images/*.png CONTRIBUTING.md"
)


def package(folder: Path) -> Path:
    metadata = configparser.ConfigParser()
    metadata.read(ROOT / "metadata.txt", encoding="utf-8")
    target = folder / f"mainstay-{metadata['general']['version']}.zip"
    folder.mkdir(exist_ok=True)
    with zipfile.ZipFile(target, "w") as archive:
        for path in sorted(path for pattern in _CONTENTS.split() for path in ROOT.glob(pattern)):
            # A fixed date and mode make the same sources give the same file.
            entry = zipfile.ZipInfo(f"mainstay/{path.relative_to(ROOT).as_posix()}", (2020, 1, 1, 0, 0, 0))
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, path.read_bytes(), zipfile.ZIP_DEFLATED)
    return target


if __name__ == "__main__":
    print(package(ROOT / "dist"))
