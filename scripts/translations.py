"""Brings i18n/mainstay_zh_CN.ts up to date with the strings in the source, keeping what is translated.

pylupdate5 is not used: it cannot give ``core``, which has no Qt classes, a context.
"""

from __future__ import annotations

import ast
from pathlib import Path
from xml.etree import ElementTree

ROOT = Path(__file__).parent.parent
CATALOGUE = ROOT / "i18n" / "mainstay_zh_CN.ts"
SHIPPED = ("core", "processing_provider", "plugin")
_HEAD = """<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<!-- Model-translated. No native speaker has reviewed it. -->
"""


def source_calls() -> list[ast.Call]:
    trees = (
        ast.parse(path.read_text(encoding="utf-8"))
        for folder in SHIPPED
        for path in sorted((ROOT / folder).rglob("*.py"))
    )
    return [node for tree in trees for node in ast.walk(tree) if isinstance(node, ast.Call)]


def source_strings() -> list[str]:
    marked = (
        call.args[0] for call in source_calls() if isinstance(call.func, ast.Name) and call.func.id in ("tr", "mark")
    )
    return sorted({str(text.value) for text in marked if isinstance(text, ast.Constant)})


def translations() -> dict[str, str]:
    messages = ElementTree.parse(CATALOGUE).iter("message")
    return {message.findtext("source", ""): message.findtext("translation", "") for message in messages}


def write(known: dict[str, str]) -> None:
    root = ElementTree.Element("TS", version="2.1", language="zh_CN", sourcelanguage="en")
    context = ElementTree.SubElement(root, "context")
    ElementTree.SubElement(context, "name").text = "Mainstay"
    for text in source_strings():
        message = ElementTree.SubElement(context, "message")
        ElementTree.SubElement(message, "source").text = text
        ElementTree.SubElement(
            message, "translation", {} if known.get(text) else {"type": "unfinished"}
        ).text = known.get(text)
    ElementTree.indent(root, "")
    CATALOGUE.write_text(_HEAD + ElementTree.tostring(root, encoding="unicode") + "\n", encoding="utf-8")


if __name__ == "__main__":
    write(translations())
