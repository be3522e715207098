"""Every text that a user can see has its Chinese."""

import ast
import tomllib
from pathlib import Path
from string import Formatter

import pytest

ROOT = Path(__file__).resolve().parent.parent
PACKAGES = ["engine", "gui", "projects", "resources"]
# Each function's arguments that hold text, by position and by keyword.
TEXT_ARGUMENTS = {"tr": {0: None}, "later": {0: "text"}, "declare": {1: "label", 2: "help"}}
TEXT_KEYS = {"label", "help", "category"}


def read_toml(path):
    return tomllib.loads(path.read_text(encoding="utf-8"))


def alternatives(node):
    """Both texts of `"a" if x else "b"` and of `x or "b"`."""
    if isinstance(node, ast.IfExp):
        return alternatives(node.body) + alternatives(node.orelse)
    if isinstance(node, ast.BoolOp):
        return [choice for value in node.values for choice in alternatives(value)]
    return [node]


def text_arguments(root):
    for path in [root / "main.py", *(path for name in PACKAGES for path in sorted((root / name).rglob("*.py")))]:
        for call in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if not isinstance(call, ast.Call):
                continue
            name = getattr(call.func, "id", None) or getattr(call.func, "attr", None)
            for position, keyword in TEXT_ARGUMENTS.get(name, {}).items():
                named = [word.value for word in call.keywords if keyword and word.arg == keyword]
                for argument in call.args[position : position + 1] + named:
                    for node in alternatives(argument):
                        yield f"{path.relative_to(root).as_posix()}:{node.lineno}", node


def texts_in_table(value, key=None):
    if isinstance(value, dict):
        return [text for inner_key, inner in value.items() for text in texts_in_table(inner, inner_key)]
    if isinstance(value, list):
        return [text for inner in value for text in texts_in_table(inner, key)]
    return [value] if key in TEXT_KEYS and isinstance(value, str) else []


def shown_texts(root):
    for place, node in text_arguments(root):
        if isinstance(node, ast.Constant) and isinstance(node.value, str):
            yield place, node.value
    for path in sorted({*(root / "resources").glob("*.toml"), *(root / "resources/equipment").glob("*.toml")}):
        for text in texts_in_table(read_toml(path)):
            yield f"resources/{path.name}", text


def entries(root):
    for path in sorted((root / "resources/translations/zh").glob("*.toml")):
        for english, chinese in read_toml(path).items():
            yield path.name, english, chinese


def pieces(text):
    try:
        return list(Formatter().parse(text))
    except ValueError:  # a lone brace, which is fine in a text that is never filled in
        return [(text, None, None, None)]


def has_words(text):
    return any(character.isalpha() for literal, *_ in pieces(text) for character in literal)


def placeholders(text):
    return {(name, spec, conversion) for _, name, spec, conversion in pieces(text) if name is not None}


def is_assembled(node):
    """An f-string, `"a" + x`, `"a" % x` or `"a".format(x)`: no catalogue can hold the result."""
    formats = isinstance(node, ast.Call) and getattr(node.func, "attr", None) == "format"
    return formats or isinstance(node, ast.JoinedStr | ast.BinOp)


def untranslated(root):
    known = {english for _, english, chinese in entries(root) if chinese}
    return [f"{place}: {text!r}" for place, text in shown_texts(root) if has_words(text) and text not in known]


def unlike_placeholders(root):
    return [
        f"{file}: {english!r} = {chinese!r}"
        for file, english, chinese in entries(root)
        if not isinstance(chinese, str) or placeholders(english) != placeholders(chinese)
    ]


def translated_two_ways(root):
    versions = {}
    for file, english, chinese in entries(root):
        versions.setdefault(english, {})[file] = str(chinese)
    return [f"{english!r}: {by_file}" for english, by_file in versions.items() if len(set(by_file.values())) > 1]


def assembled_texts(root):
    return [f"{place}: {ast.unparse(node)}" for place, node in text_arguments(root) if is_assembled(node)]


@pytest.mark.parametrize("find", [untranslated, unlike_placeholders, translated_two_ways, assembled_texts])
def test_the_project_has_no(find):
    if faults := find(ROOT):
        pytest.fail("\n".join([f"{len(faults)} found:", *faults]), pytrace=False)


FAULTY_PROJECT = {
    "main.py": 'tr("Run")\ntr("{a}: {b:.1f} %")\ntr(name)\ntr("Run" if idle else "Halt")\ntr(f"{n} steps")',
    "gui/deep/form.py": 'later("Soon")\ndeclare("default", "Size", help="How big")',
    "resources/presets.toml": '[[preset]]\nlabel = "Boiler"\nicon = "fire"\n[preset.more]\ncategory = "Heat"',
    "resources/translations/zh/a.toml": '"Run" = "运行"\n"Stop" = "停止"\n"{n} h" = "{m} 小时"\n"Soon" = ""',
    "resources/translations/zh/b.toml": '"Run" = "执行"\n"Stop" = "停止"\n"{a} of {b}" = "{b} 中的 {a}"',
}


def test_each_kind_of_fault_is_found(tmp_path):
    for name, content in FAULTY_PROJECT.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(content, encoding="utf-8")
    assert untranslated(tmp_path) == [
        "main.py:4: 'Halt'",
        "gui/deep/form.py:1: 'Soon'",
        "gui/deep/form.py:2: 'Size'",
        "gui/deep/form.py:2: 'How big'",
        "resources/presets.toml: 'Boiler'",
        "resources/presets.toml: 'Heat'",
    ]
    assert unlike_placeholders(tmp_path) == ["a.toml: '{n} h' = '{m} 小时'"]
    assert translated_two_ways(tmp_path) == ["'Run': {'a.toml': '运行', 'b.toml': '执行'}"]
    assert assembled_texts(tmp_path) == ["main.py:5: f'{n} steps'"]
