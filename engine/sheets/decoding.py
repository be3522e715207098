"""Turn the bytes of a text file into text."""

import codecs
import re
from contextlib import suppress

from engine.errors import InputError
from resources.translations import tr

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16, whose mark it begins with
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_SAMPLE = 1 << 16
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1b]")
_ASCII = bytes(range(128))


def decode(data: bytes, file: str, warnings: list[str]) -> str:
    text = _declared(data, file)
    if text is None:
        _refuse_binary(data[:_SAMPLE].decode("latin-1"), file)
        text = _damaged_utf8(data, file, warnings) or _chinese(data) or _western(data) or _guessed(data, file, warnings)
    text = text.rstrip("\x00\x1a").replace("\ufeff", "")
    _refuse_binary(text[:_SAMPLE], file)
    return text


def _declared(data: bytes, file: str) -> str | None:
    """The text, if the bytes leave no doubt about their encoding."""
    encoding = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    head = data[:_SAMPLE]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if encoding is None and abs(even - odd) > len(head) / 50 and not len(data) % 2 and max(even, odd) > 2:
        encoding = "utf-16-be" if even > odd else "utf-16-le"
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding is None:
            return None
        text = tr("{file} is damaged or cut short: it is not valid {encoding}.", file=file, encoding=encoding.upper())
        raise InputError(text) from error


def _refuse_binary(sample: str, file: str) -> None:
    if _CONTROL.search(sample) or sample.startswith("%PDF"):
        raise InputError(tr("{file} is neither a workbook nor a text file. Save it as .xlsx or CSV.", file=file))


def _damaged_utf8(data: bytes, file: str, warnings: list[str]) -> str | None:
    """Other encodings seldom give valid UTF-8 by chance, so a few bad bytes among good ones are damage."""
    text = data.decode("utf-8", "replace")
    bad = text.count("\ufffd")
    if len(text) - len(text.encode("ascii", "ignore")) - bad < 4 * bad:
        return None
    line = text.count("\n", 0, text.index("\ufffd")) + 1
    warnings.append(tr("{file}: line {line} has a damaged character.", file=file, line=line))
    return text


def _chinese(data: bytes) -> str | None:
    """Western text often is valid GBK too, but then gives rare characters, outside GB2312."""
    with suppress(UnicodeDecodeError):
        text = data.decode("gb18030")
        foreign = re.findall("[^\x00-\x7f]", text[:_SAMPLE]) or re.findall("[^\x00-\x7f]", text)
        common = len("".join(foreign).encode("gb2312", "ignore")) // 2
        has_four_byte_signs = any(sign in text for sign in "³²¥")
        if common >= 0.7 * len(foreign) or has_four_byte_signs:
            return text
    return None


def _western(data: bytes) -> str | None:
    """Accents and signs stand singly among plain letters; other scripts come in runs."""
    runs = re.findall(rb"[\x80-\xff]{3,}|(?:[\x80-\xff][\x40-\xff]){3,}", data[:_SAMPLE])
    if 2 * sum(map(len, runs)) <= len(data[:_SAMPLE].translate(None, _ASCII)):
        with suppress(UnicodeDecodeError):
            return data.decode("cp1252")
    return None


def _guessed(data: bytes, file: str, warnings: list[str]) -> str:
    from charset_normalizer import from_bytes

    likely = ["cp1252", "gb18030", "big5", "cp932", "cp949", "cp1250", "cp1251", "cp850", "mac_roman"]
    best = from_bytes(data, cp_isolation=likely).best()
    encoding = best.encoding if best else "cp1252"
    text = tr("{file} was read as {encoding}. If headers look wrong, save it as UTF-8.", file=file, encoding=encoding)
    warnings.append(text)
    return data.decode(encoding, "replace")
