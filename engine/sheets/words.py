"""The words by which headers and labels tell their role."""

import re
from typing import Literal

from engine.sheets.stamps import plain_text

Role = Literal["year", "month", "day", "hour", "minute", "time", "index"]

_ROLES: dict[Role, str] = {
    "year": r"year|yr|yyyy|年|年份|jahr",
    "month": r"month|mon?|mm|月|月份|monat",
    "day": r"day|dy|dd|日|天|tag",
    "hour": r"(delivery |trading )?(hours?|hr|he|hh?)( ?(ending|beginning|end|start|of (the )?(day|year)))?"
    r"|时|小时数?|小時|stunde|heure|h?ora|uur|godzina",
    "minute": r"minutes?|min?|分|分钟",
    "index": r"|#|no|nr|n|id|idx|index|row|unnamed: 0|序号|编号|序",
    "time": r"t|ts|ds|dt|ymd|(time ?)?step|(.* )?(date|(date ?)?time( ?stamp)?|period|interval|slot)s?( .*)?"
    r"|(?!.*(运行|持续|累计|利用)).*([时時][间間刻段]|日期|时点|点位|zeit|datum).*",
}
_SUMMARY = re.compile(
    r"(?:(?:grand|daily|sub) ?)?(?:totals?|sum|summe|gesamt|average|avg|mean|mittelwert|max(?:imum)?|min(?:imum)?)\b.*"
    r"|.{0,3}(?:合计|总计|小计|总和|汇总|累计|平均值?|均值|最[大小高低]值?)\W*"
)
_ENDING = re.compile(r"\b(?:end|ending|he|to|until|bis|ende)\b|hourending|endtime|结束|截止|终止|时段末")
_STARTING = re.compile(r"\b(?:start|starting|begin|beginning|from|von)\b|starttime|开始|起始")


_BOOKKEEPING = re.compile(
    r"\b(?:creat|issu|publish|publication|updat|modif|insert|export|receiv|retriev|generated|run (?:date|time)|erstell)"
    r"|发布|起报|入库|导出|更新|创建|生成|上[报传]|录入|修改|制表|打印|接收|发生时"
)


def is_bookkeeping(header: str) -> bool:
    """Whether a column's stamps tell when a row was written, and not what time it is about."""
    return _BOOKKEEPING.search(_spaced(header)) is not None


def role_of(header: str) -> Role | None:
    text = _spaced(header)
    bare = re.sub(r"\(.*?\)|\[.*?\]|/ ?(?:h|min)$", "", text).strip(" .:")
    role = next((role for role, pattern in _ROLES.items() if re.fullmatch(pattern, bare)), None)
    if role == "time" and (unit := re.search(r"[(\[/ ](h|hours?|小时|时|min|分钟)[)\]]?$", text)):
        return "minute" if unit[1] in ("min", "分钟") else "hour"
    return role


def is_identifier(header: str) -> bool:
    """Whether a column's numbers name a meter or a site."""
    return re.search(r"(?:\b(?:id|meter|site|station|node)|[户表编站]号)$", _spaced(header)) is not None


def is_summary(label: str) -> bool:
    return _SUMMARY.fullmatch(re.sub(r"(?<=[^\x00-\x7f]) ", "", plain_text(label))) is not None


def is_bare_summary(label: str) -> bool:
    """ "Total (kW)" is; "Total load" names a series."""
    bare = re.sub(r"\(.*?\)|\[.*?\]|/.*", "", plain_text(label)).strip()
    return is_summary(bare) and not re.search(r"[a-z] +(?!total)[a-z]", bare)


def names_ends(header: str) -> bool | None:
    """Whether a time header says that its stamps end their intervals, or start them."""
    text = _spaced(header)
    if _STARTING.search(text):
        return False
    return True if _ENDING.search(text) else None


def _spaced(header: str) -> str:
    return plain_text(re.sub(r"_|(?<=[a-z])(?=[A-Z])", " ", header[:200]))
