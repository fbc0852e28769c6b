"""Remakes the manual's pictures: the demo's map sheets, made small."""

from __future__ import annotations

import tempfile
from pathlib import Path

from PIL import Image

from scripts import demo
from scripts.headless import leave, start_qgis

DOCS = Path(__file__).parent.parent / "docs"
WIDTH = 1000

if __name__ == "__main__":
    start_qgis()
    manual = "".join(page.read_text(encoding="utf-8") for page in DOCS.glob("*.md"))
    with tempfile.TemporaryDirectory() as folder:
        demo.main(Path(folder))
        (DOCS / "images").mkdir(exist_ok=True)
        for sheet in (path for path in Path(folder).glob("*.png") if f"images/{path.name}" in manual):
            picture = Image.open(sheet).convert("RGB")
            picture.thumbnail((WIDTH, WIDTH), Image.Resampling.LANCZOS)
            picture.quantize(128, Image.Quantize.FASTOCTREE).save(DOCS / "images" / sheet.name, optimize=True)
    leave()
