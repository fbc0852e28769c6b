"""The provider's settings, which give the defaults of ``DISPLAY_UNITS`` and ``CURRENCY``."""

from __future__ import annotations

from contextlib import suppress

from qgis.core import QgsSettings

from ...core.messages import mark, tr

UNIT_SYSTEMS = (mark("Metric"), mark("US customary"), mark("Metric, with bar"))
_UNITS, _CURRENCY = "MAINSTAY_DISPLAY_UNITS", "MAINSTAY_CURRENCY"


def add_settings() -> None:
    # A script may use the provider without Processing's own plugin.
    with suppress(ImportError):
        from processing.core.ProcessingConfig import ProcessingConfig, Setting

        # Processing saves the text of the choice, whose number keeps it valid in any language.
        options = [f"{number} {tr(name)}" for number, name in enumerate(UNIT_SYSTEMS)]
        units = Setting(
            "Mainstay", _UNITS, tr("Units to show"), options[0], valuetype=Setting.SELECTION, options=options
        )
        units.value = options[default_units()]
        currency = Setting("Mainstay", _CURRENCY, tr("Currency"), "")
        currency.read()
        for setting in (units, currency):
            ProcessingConfig.addSetting(setting)


def _saved(name: str) -> str:
    return str(QgsSettings().value(f"Processing/Configuration/{name}") or "")


def default_units() -> int:
    return next((number for number in range(len(UNIT_SYSTEMS)) if _saved(_UNITS).startswith(str(number))), 0)


def default_currency() -> str | None:
    return _saved(_CURRENCY) or None
