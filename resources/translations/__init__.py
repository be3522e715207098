"""Text in the user's language. English is the key; `zh/*.toml` holds the Chinese, one file for each part."""

import tomllib
from functools import cache
from pathlib import Path

LANGUAGES = {"en": "English", "zh": "简体中文"}

_language = "en"


def language() -> str:
    return _language


def set_language(code: str) -> None:
    """Take a code or a locale name such as `zh_CN`; a language that we lack gives English."""
    global _language
    _language = code[:2].lower() if code[:2].lower() in LANGUAGES else "en"


@cache
def catalogue(code: str) -> dict[str, str]:
    texts: dict[str, str] = {}
    for path in sorted((Path(__file__).parent / code).glob("*.toml")):
        texts |= tomllib.loads(path.read_text(encoding="utf-8"))
    return texts


def tr(text: str, /, **values: object) -> str:
    """Translate `text` and fill in its `{placeholders}`."""
    translated = catalogue(_language).get(text, text)
    return translated.format(**values) if values else translated


def later(text: str) -> str:
    """Mark text that is declared at import and passed to `tr` when it is shown."""
    return text
