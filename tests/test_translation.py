import ast
import re
import subprocess
from string import Formatter

from helpers import ROOT

from mainstay.core.display import IN_A_SENTENCE
from scripts.translations import CATALOGUE, source_calls, source_strings, translations

# Calls whose first argument a user sees.
SHOWN = {"InputError", "Infeasible", "warn", "info", "heading", "text", "Page", "Rule", "Series", "addAction"}


def placeholders(text):
    return sorted((name, spec) for _, name, spec, _ in Formatter().parse(text) if name)


def test_every_string_is_translated():
    known = translations()
    assert sorted(known) == source_strings(), "run make translations-update"
    assert [text for text, chinese in known.items() if not re.search("[\u4e00-\u9fff]|zh_CN", chinese)] == []
    assert [text for text, chinese in known.items() if placeholders(text) != placeholders(chinese)] == []


def test_no_sentence_escapes_translation():
    for call in source_calls():
        name = getattr(call.func, "attr", getattr(call.func, "id", ""))
        if name in ("tr", "mark"):
            assert not isinstance(call.args[0], (ast.JoinedStr, ast.BinOp)), ast.unparse(call)
            if name == "tr" and isinstance(call.args[0], ast.Constant) and call.keywords:
                assert {key for key, _ in placeholders(call.args[0].value)} >= {k.arg for k in call.keywords} - {None}
        elif name in SHOWN and call.args and isinstance(call.args[0], ast.Constant):
            assert not re.search("[a-z]{3}", call.args[0].value or ""), ast.unparse(call)


def test_the_compiled_file_is_current(tmp_path):
    subprocess.run(["/usr/lib/qt5/bin/lrelease", "-silent", CATALOGUE, "-qm", tmp_path / "fresh.qm"], check=True)
    assert (tmp_path / "fresh.qm").read_bytes() == (ROOT / "i18n" / "mainstay_zh_CN.qm").read_bytes()


def test_a_number_and_its_unit_stay_together_in_both_languages():
    """Otherwise one of them could be converted for the reader without the other."""
    for text, chinese in translations().items():
        assert sorted(IN_A_SENTENCE.findall(text)) == sorted(IN_A_SENTENCE.findall(chinese)), text
        assert not re.search(r"\} (to|and|of the) \{\w+[^}]*\} (m|km|mm|L/s|m³)\b", text), text
