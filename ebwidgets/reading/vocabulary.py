"""The words that people put in tables of test data, in English, German and Chinese."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple


def folded(text: object) -> str:
    """Text without the differences of case, width and spacing that mean nothing."""
    return " ".join(unicodedata.normalize("NFKC", str(text)).casefold().replace("\u200b", "").split())


def _index(words: dict[str, str]) -> dict[str, str]:
    return {word: key for key, listed in words.items() for word in listed.split("|")}


TIME_UNITS = _index(
    {
        "h": "h|hr|hrs|hour|hours|std|stunde|stunden|betriebsstunden|小时|小時",
        "min": "min|mins|minute|minutes|minuten|分钟|分鐘",
        "s": "s|sec|secs|second|seconds|sekunden|秒",
        "days": "d|day|days|tag|tage|天",
        "weeks": "week|weeks|woche|wochen|周",
        "months": "month|months|monat|monate|月",
        "years": "yr|yrs|year|years|jahr|jahre|年",
        "cycles": "cycle|cycles|zyklen|lastwechsel|循环|循环次数",
        "km": "km|kilometers|kilometres|kilometer|公里",
        "miles": "mi|miles",
        "kh": "kh|khr|khrs",
        "kcycles": "kcycles",
    }
)

STATUS_WORDS = _index(
    {
        "failure": "f|fail|fails|failed|failure|event|exact|dead|broken|uncensored|ausfall|ausgefallen|defekt|"
        "失效|故障|不合格",
        "suspension": "s|c|p|rc|susp|suspended|suspension|censored|censor|right|right censored|right-censored|survived|"
        "survivor|running|still running|runout|run out|run-out|"
        "alive|ok|pass|passed|working|unfailed|not failed|no failure|zensiert|intakt|überlebt|"
        "bestanden|durchläufer|截尾|删失|右删失|未失效|正常|合格",
        "interval": "interval|interval censored|interval-censored|区间删失",
        "left": "left|left censored|left-censored",
        "yes": "1|true|yes|y|t|ja|j|wahr|是",
        "no": "0|false|no|n|nein|falsch|否",
    }
)

TOTAL = re.compile(
    r"(\w+ )?((sub)?totals?|sum|summe|gesamt(summe)?|insgesamt|合计|总计|合計|總計|小计|σ|∑)\b(?! \d)|"
    r"(all|overall|average|mean|mittelwert|平均)\W*$"
)

_FILLER = re.compile(r"\b(of|the|in|on|at|der|des|von|per|i|j)\b")
_COUNT = r"(number|no|num|nr|n|count|qty|quantity|total|anzahl|zahl)"
_THINGS = r"(units?|items?|samples?|specimens?|parts|devices|pieces|components|systems|prüflinge|proben|teile)"
_TIME = r"(times?|age|life|survival|lifetime|mileage|odometer|\w*zeit(punkt)?|lebensdauer|laufleistung|alter)"
_FAILURES = r"(failures|fails|events|defects|defectives|faults|breakdowns|ausfälle|ausfaelle|ausfalle|fehler)"

# The first match wins. A header is matched without its unit, its punctuation and small words.
_ROLES = {
    "last_good": rf"({_TIME} )?(lower|last (good|seen working|inspect\w*)|下限)( {_TIME}| bound)?",
    "entered": rf"entered|({_TIME} )?entry( {_TIME})?|(left )?truncation {_TIME}",
    "interval": rf"({_TIME} )?(start|left|from|interval\b.*|von)( {_TIME}| bound)?",
    "failed_at": r"failures came",
    "share": r".*\b(percent|percentage|pct|rate|ratio|fraction|prozent|anteil|quote)\b.*|.*率",
    "other": rf"(repair|down|setup|cycle|lead|ramp|dwell) ?{_TIME}|{_TIME} to repair|reparatur\w*|维修时间",
    "use_stress": r"use stress|usage stress|使用应力",
    "replacement": r"replacement|replaced",
    "law": r"law",
    "layout": r"layout",
    "failure_time": rf"(failure|fail|failed) {_TIME}|({_TIME} )?to fail(ure)?|ttf|ausfallzeit\w*|失效时间|故障时间",
    "suspension_time": rf"(suspension|suspended|(right )?censored) {_TIME}",
    "exposure": rf"exposure( time)?|(total|cumulative|accumulated|unit|device)( test| operating)? {_TIME}( test)?|"
    r"gesamt\w*zeit|总试验时间|总时间|累计时间",
    "duration": r"(step |test )?(duration|length)|step time|tau|τ|\w*dauer(?<!lebensdauer)|持续时间",
    "failures": rf"({_COUNT} )?({_THINGS} )?{_FAILURES}( {_COUNT}| observed)?|{_COUNT} ({_THINGS} )?(failed|failure)|"
    rf"(failure|fail|failed) {_COUNT}|failed {_THINGS}|{_THINGS} failed|r|ri|nf|ausfall(an)?zahl|"
    r"(失效|故障)(个|次)?[数數]量?",
    "failed": r"failed|failure|fail|defective|ausfall|ausgefallen|(是否)?(失效|故障)",
    "event": r"(is|has) (failed|failure|event)|event( observed| flag)?|observed|dead|death|ereignis",
    "survivors": rf"({_COUNT} )?(survivors|successes|passes|überlebende)|{_COUNT} (survived|passed)|成功数",
    "censored": r"(is )?(right )?(censored|suspended)|suspensions?|run ?outs?|(still )?(running|working)|"
    r"survived|passed|zensiert|是否(删失|截尾)",
    "count": r"count|counts|qty|quantity|freq|frequency|weight|number( state)?|häufigkeit|menge|数量|數量|频数|个数",
    "units": rf"({_COUNT} )?(test |tested )?{_THINGS}(?<!unit)(?<!item)(?<!sample)(?<!specimen)( tested| test)?|"
    rf"{_COUNT} (tested|test)|(sample|group) size|(unit|sample) {_COUNT}(?<!no)(?<!nr)(?<!number)|tested|trials|n|ni|"
    r"demands|anzahl|stück(zahl)?|stueck(zahl)?|stichprobe\w*|(样品|样本|樣品|樣本|试验|产品)(个)?([数數]量?|量|容量)",
    "status": r"(\w+ )*(status|indicator|state( f or s)?|flag|code)|censor(ing)?( type)?|cens|c|f s|f or s|pass fail|"
    r"result|outcome|event type|zustand|ergebnis|zensierung|状态|狀態|结果|删失|截尾",
    "time": rf"(\w+ ){{0,2}}{_TIME}( test| service| tested)?|t|ti|({_TIME} )?upper( bound)?|\w*(时间|時間)|寿命|上限",
    "stress": r"(step )?stress( level)?|belastung|beanspruchung|应力(水平)?",
    "condition": r"temp|temperature?|voltage|volts|load|spannung|last|温度|电压",
    "label": r"(\w+ )?(id|no|nr|index|serial|name|remarks?|comments?|notes?|date|batch|lot|rig|group|step|row|unit|"
    r"operator|bemerkung|gruppe|序号|编号|备注)|unnamed \d+|",
}
_PATTERNS = {role: re.compile(pattern) for role, pattern in _ROLES.items()}
_BRACKETS = re.compile(r"[(\[]([^)\]]*)[)\]]|/\s*(\S+)$")
_MULTIPLE = re.compile(r"\b(?:(thousands?|tausend|[x×]? ?1,?000s?)|(millions?|mio))\b")
_PIECES = ("", "-", "n", "#", "pcs", "pc", "ea", "stk", "stück", "units", "count", "个", "件", "台", "次")
_AGES = ("time", "duration", "exposure", "failure_time", "suspension_time", "last_good", "entered")
_TIMED = (*_AGES, "failures", "censored", "interval")


class Header(NamedTuple):
    role: str
    """Empty if the name is unknown."""
    unit: str = ""


def _role(words: str) -> str:
    return next((role for role, pattern in _PATTERNS.items() if pattern.fullmatch(words)), "")


@lru_cache(maxsize=4096)
def header(name: str) -> Header:
    if len(name) > 80:
        return Header("")
    text = folded(re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", name))
    multiple = _MULTIPLE.search(text.replace("_", " "))
    bracket = _BRACKETS.search(unicodedata.normalize("NFKC", name))
    stated = (bracket[1] or bracket[2] or "").strip() if bracket else ""
    if bracket and (bracket[1] is not None or folded(stated) in TIME_UNITS) and text != "f/s":
        text = _BRACKETS.sub(" ", text)
    else:
        stated = ""
    text = re.sub(r"^(\w{2,}?[^\x00-\x7f])\s*[a-z]_?i?$", r"\1", text)  # A Chinese name with its symbol.
    words = _FILLER.sub(" ", re.sub(r"[\W_]+", " ", _MULTIPLE.sub(" ", text.replace("_", " ")))).split()
    # "Hours to failure" and "operating hours" name a time by its unit.
    named = [w for w in words if w in TIME_UNITS and (len(w) > 1 or len(words) > 1 or w == "h") and w != "tag"]
    role = _role(" ".join(words))
    if named and role in ("", "interval", "label"):
        rest = [w for w in words if w != named[-1]]
        role = _role(" ".join("time" if w == named[-1] else w for w in words))
        role = _role(" ".join(rest)) if rest and _role(" ".join(rest)) in (*_AGES, "interval") else role
    if "%" in name and role:
        return Header("share")
    if role in ("count", "units") and (multiple or (folded(stated) not in _PIECES and len(stated) > 1)):
        return Header("")  # Such as a weight in kg.
    if role not in _TIMED:
        return Header(role, stated if role in ("stress", "condition") else "")
    bare = " ".join(_MULTIPLE.sub(" ", stated).split()).removeprefix("of ").removeprefix("in ")
    unit = TIME_UNITS.get(folded(bare).rstrip("."), bare if role in _AGES else "")
    unit = unit or (TIME_UNITS[named[-1]] if named else "")
    return Header(role, f"{'k' if multiple[1] else 'M'}{unit or 'h'}" if multiple else unit)
