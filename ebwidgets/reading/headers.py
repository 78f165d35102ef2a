"""The role and the unit that a column's header gives it, in English, German and Chinese."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from .header_units import (
    MULTIPLE,
    UNIT_AT_THE_END,
    is_a_unit_of_stress,
    stress_unit_in,
    time_unit_in,
    with_multiples_in_words,
)
from .vocabulary import TIME_UNITS, folded, spaced

NAMING = ("label", "group", "remark")
"""The roles of headers that are known by their last word alone. Another word can point elsewhere: "fails per lot"."""

_FILLER = re.compile(r"\b(of|the|in|on|at|der|des|von|per|i|j)\b")
_COUNT = r"(number|no|num|nr|n|count|qty|quantity|total|anzahl|zahl)"
_THINGS = (
    r"(units?|items?|samples?|specimens?|parts|devices|pieces|components|systems|drives|disks|duts|"
    r"prüflinge|proben|teile)"
)
_WATCH = r"(obs|observation|study|monitoring|watch)"
DEMANDS = r"(demands|trials|attempts|launches|starts|firings|shots|anforderungen)"
SYSTEM = (
    r"(unit|item|device|dev|dut|drive|disk|system|machine|asset|equipment|component|part|sample|specimen|vehicle|truck|"
    r"bus|car|train|locomotive|aircraft|tail|engine|motor|pump|compressor|turbine|generator|reactor|station|server|"
    r"fleet|maschine|anlage|gerät|fahrzeug|设备)"
)
_STRESS = (
    r"(temp\w*|(oven|ambient|chamber|t ?(case|amb|set|test|sink|hs|j|c|a)) c|tj|v[ad]c|\w+temperatur|"
    r"degrees? ?[ckf]|deg ?[ckf]|celsius|kelvin|volts?|voltage|kv|bias|humidity|rh|load|stress|"
    r"pressure|amplitude|torque|vibration|\w*spannung|feuchte|温度|电压|湿度)"
)
TIME = r"(times?|age|life|survival|lifetime|mileage|odometer|\w*zeit(punkt)?|lebensdauer|laufleistung|alter)"
_FAILURES = r"(failures|fails|events|defects|defectives|faults|breakdowns|ausfälle|ausfaelle|ausfalle|fehler)"
_FAILED = rf"({_FAILURES}|failed|claims|returns|duds|misfires|rejects|rejected|fts|cracked|leaking)"

# The first match wins. A header is matched without its unit, its punctuation and small words.
_ROLES = {
    "truncation": r"(left )?truncat\w+( (indicator|status|type|flag))?",
    "last_good": rf"({TIME} )?(lower|last (good|ok|pass\w*|clean|clear|seen working|inspect\w*)|下限)"
    rf"( {TIME}| bound| inspection)?",
    "entered": rf"entered|({TIME} )?(entry|enrol\w*|{_WATCH} start|start {_WATCH})( {TIME})?|"
    rf"(left )?truncation {TIME}",
    "until": rf"({TIME} )?(end|stop|to|right|until|bis)( {TIME}| bound)?|interval (end|to|stop)",
    "read_out": rf"(read ?(out|point)|inspection)s?( {TIME}| point)?|{TIME} (read ?(out|point)|inspection|survey|"
    rf"check)|age test|检测时间",
    "interval": rf"({TIME} )?(start|left|from|interval\b.*|von)( {TIME}| bound)?",
    "start_date": r"(date )?(install\w*|commission\w*|service|put service|entry into service|start\w*|ship\w*|"
    r"deliver\w*|"
    r"sale|sold|implant\w*|deploy\w*|einbau|inbetriebnahme)( ?(date|datum))?|安装日期",
    "at_risk": rf"({_COUNT} )?({_THINGS} )?(risk|remaining|start|entering)",
    "cumulative_failures": rf"(cumulative|cumul|cum|accumulated) (\w+ ){{0,2}}{_FAILED}|"
    rf"({_FAILURES}|failed) (to date|so far|cumulative|cum)|累[计積积](失效|故障)[数數]?",
    "mode": r"((failure|fail|fault) )?(mode|cause|mechanism)( failure)?|(failure|fault) type|failed (component|part)|"
    r"ausfall(art|ursache)|"
    r"失效模式",
    "failed_at": r"failures came",
    "share": r".*\b(percent|percentage|pct|rate|ratio|fraction|prozent|anteil|quote)\b.*|.*率",
    "other": rf"(repair|down|setup|cycle|lead|ramp|dwell) ?{TIME}|{TIME} to repair|reparatur\w*|维修时间|"
    rf"(opening|closing|function|deployment) {TIME}|"
    r"(patient|subject|driver|customer) age|"
    r"(avg|average|mean) .*|.*\b(cost|price|downtime|m[tdc]b[fr]|mttf|mttr|labou?r|kosten)\b.*|fit( .*)?",
    "use_stress": r"use stress|usage stress|使用应力",
    "replacement": r"replacement|replaced",
    "law": r"law",
    "layout": r"layout",
    "failure_time": rf"(failure|fail|failed) {TIME}|({TIME} )?to fail(ure)?|ttf|tbf|{TIME} between failures|"
    rf"ausfallzeit\w*|失效时间|故障时间",
    "suspension_time": rf"(suspension|suspended|(right )?censored) {TIME}",
    "exposure": rf"exposure( time)?|(total|cumulative|cum|accumulated|aggregated?|(total )?(unit|device|dev|drive|"
    rf"disk|reactor|"
    rf"fleet))"
    rf"( test| operating)? {TIME}( test| service)?|"
    r"gesamt\w*zeit|总试验时间|总时间|累计时间",
    "duration": r"(step |test )?(duration|length)|step time|tau|τ|\w*dauer(?<!lebensdauer)|持续时间",
    "failures": rf"(new |newly )?({_COUNT} )?({_THINGS} )?{_FAILURES}( {_COUNT}| observed| step)?|"
    rf"{_COUNT} ({_THINGS} )?(failed|failure)|"
    rf"(failure|fail|failed) {_COUNT}|failed {_THINGS}|{_THINGS} failed|(newly|found) failed|failures? to \w+|"
    rf"rej(ects?)?|r|ri|nf|ausfall(an)?zahl|"
    r"(失效|故障)(个|次)?[数數]量?",
    "failed": r"failed|failure|fail|defective|ausfall|ausgefallen|(是否)?(失效|故障)",
    "event": r"(is|has) (failed|failure|event)|event( observed| flag)?|observed|dead|death|ereignis",
    "survivors": rf"({_COUNT} )?(survivors|successes|passes|überlebende)|{_COUNT} (survived|passed)|成功数",
    "censored": r"(is )?(right )?(censored|suspended)|suspensions?|run ?outs?|(still )?(running|working)|"
    r"survived|passed|zensiert|是否(删失|截尾)",
    "count": r"count|counts|qty|quantity|freq|frequency|weight|number( state)?|häufigkeit|menge|数量|數量|频数|个数",
    "units": rf"({_COUNT} )?(test |tested )?{_THINGS}(?<!unit)(?<!item)(?<!sample)(?<!specimen)( tested| test)?|"
    rf"{_COUNT} (tested|test)|(sample|group) size|(unit|sample) {_COUNT}(?<!no)(?<!nr)(?<!number)|tested|inspected|n|"
    rf"ni|ss|"
    rf"({_COUNT} )?({DEMANDS}|inspected|examined)|(drive|device) {_COUNT}(?<!no)(?<!nr)(?<!number)|anzahl|"
    rf"stück(zahl)?|stueck(zahl)?|stichprobe\w*|(投入)?(样品|样本|樣品|樣本|试验|产品)(个)?([数數]量?|量|容量)",
    "status": r"(\w+ )*(status|indicator|state( f or s)?|flag)|((status|state|event|censor\w*|fail\w*|result) )?code|"
    r"censor(ing)?( type)?|cens|c|f s|f or s|pass fail|(\w+ )*p f|"
    r"result|outcome|event type|zustand|ergebnis|zensierung|状态|狀態|(试验)?结果|判定|删失|截尾",
    "time": rf"(\w+ ){{0,2}}{TIME}( test| service| tested)?|t|ti|({TIME} )?upper( bound)?|\w*(时间|時間)|寿命|上限",
    "stress": r"(step )?stress( level)?|belastung|beanspruchung|应力(水平)?",
    "condition": rf"(\w+ ){{0,2}}{_STRESS}( \w+){{0,2}}|last",
    "group": r"(\w+ )?(design|variant|version|rev|revision|supplier|vendor|manufacturer|mfg|model|material|type|"
    r"lieferant|variante)( (id|no|nr|number|name))?|hidden sheet",
    "remark": r"(\w+ )?(remarks?|comments?|notes?|description|date|operator|tester|"
    r"work done|tech(nician)?|inspector|engineer|by|"
    r"initials|action|observations|details?|summary|"
    r"fitter|mechanic|crew|prüfer|bemerkung(en)?|备注|[检试测][验试]员)",
    "unit_id": rf"({SYSTEM} )?(id|serial( (no|nr|number))?|s ?n)|{SYSTEM}( (no|nr|number|name|tag))?|编号",
    "label": r"(\w+ )?(id|no|nr|index|name|batch|lot|rig|group|step|row|trial|shot|gruppe|序号)( (id|"
    r"no|number))?|"
    r"rownames|unnamed \d+|",
}
_PATTERNS = {role: re.compile(pattern) for role, pattern in _ROLES.items()}
# A name that is not known as a whole is judged by its words. The first match wins.
_GUESSES_WITH_A_TIME = {
    "": r"repair|down|delay|response|function|warranty|limit|target|goal|plan\w*|rated|design|per|since last|interval",
    "last_good": r"last (good|clear|clean|ok|pass\w*|negative)|previous|prior|lower",
    "entered": r"entry|intake|began|acquisition|acquired|receipt|enrol\w*|truncat\w+|takeover|übernahme",
    "exposure": r"total|aggregated?|cumulative|cum|accumulated|combined|fleet",
    "failure_time": r"failed$|to (fail\w*|break\w*|rupture|fracture|crack\w*|leak\w*)",
    "time": r"\w+",
}
_GUESSES = {
    "": r"mode|id|ref|code|criteri\w+|allowed|expected|predicted|plan\w*",
    "failure_time": r"\w+s to (failure|break|rupture|fracture)$",
    "failures": rf"{_FAILED}|ng|nok|crashes|bursts|leaks|trips|outages|complications|\w*(失效|故障)\w*[数數]",
    "failed": r"fail|failure|dead|died|broken?|breakdown|burn[te]d?|leak(ed)?|seized|fractured?|defekt|ausgefallen",
    "survivors": r"intact|functioned|surviving|survived|working|pass(ed)?|good|successful",
    "units": rf"{DEMANDS}|fired|tested|inspected|sampled|sold|population|fleet size|installed base|qty in|anzahl|"
    r"tests (done|run|performed)",
    "status": r"result|befund|condition|state|reason|outcome|disposition|(removal|call|event) type",
}
_COUNTED_THINGS = re.compile(r"^(no\.?|number|#) of |(^|s )(on|in|under) (test|service|use)$|s (fitted|installed)$")
_TIME_IN_A_WORD = re.compile(
    r"\w+(stunden|jahre|sekunden|zyklen|spielzahl|hübe)\b|(小时)|(天)数|(圈数)|里程|(运行|试验|循环|动作)次数"
)
"""German and Chinese join their words."""
_TURNS_THE_SENSE = re.compile(
    r"\b(not|non|never|zero|without|free|tight|safe|proof|kein\w*|ohne|nicht|cover|prior|previous|position|limit|"
    r"max|min|peak|level|size|length|depth|width|voltage|current|pressure|load|ppmv?)\b|^leak test|[无未]"
)
"""Beside one of these, a word for failing does not tell that a unit failed, nor one for passing that it passed."""
_OF_NO_COUNT = re.compile(
    r"(/|\bper) ?(10|1e|mio|mill)|\b[dp]ppm\b|[(\[](ppm|dpm|fit|target|goal|max|allowed|expected)"
)
_OF_THE_CALENDAR = re.compile(
    r"\b((?<=this )|(?<=last )|(?<=end of ))(year|month|week|day)\b|\b(year|month)(?=.(end|start|to date))"
)
"""These say when a meter was read, and not what it counts."""
LENGTH = re.compile(r"\blength ?[(\[]([mck]?m|ft|in|mi)[)\]]")
_MONEY = re.compile("[$£€¥]")
BRACKETS = re.compile(r"[(\[]([^)\]]*)[)\]]|/\s*(\S+)$")
_PIECES = (
    "",
    "-",
    "n",
    "#",
    "pcs",
    "pc",
    "ea",
    "stk",
    "stück",
    "units",
    "count",
    "个",
    "件",
    "台",
    "只",
    "支",
    "片",
    "套",
    "次",
)
_SYMBOLS = ("d", "f", "i", "k", "N", "r", "w", "x")
"""That books give to a count. Any other letter in brackets is a unit."""
AGE_ROLES = ("time", "duration", "exposure", "failure_time", "suspension_time", "last_good", "entered", "read_out")
_TIMED = (*AGE_ROLES, "failures", "censored", "interval", "until")


class Header(NamedTuple):
    role: str
    """Empty if the name is unknown."""
    unit: str = ""
    guess: str = ""
    """For an unknown name: the role that some of its words point to."""


def with_parted_words(name: str) -> str:
    return re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", name)


def counts_pieces(unit: str) -> bool:
    return folded(unit) in _PIECES or unit in _SYMBOLS


def _role(words: str) -> str:
    return next((role for role, pattern in _PATTERNS.items() if pattern.fullmatch(words)), "")


def _is_a_rate_of_use(name: str) -> bool:
    """Such as hours per day. A time of day is no life either."""
    parts = re.search(r"([^\W\d_]{2,}) ?(?:/| per | a | of ) ?([^\W\d_]+)", spaced(name))
    if parts is None or parts[2] not in TIME_UNITS:
        return False
    is_of_another_unit = TIME_UNITS.get(parts[1], TIME_UNITS[parts[2]]) != TIME_UNITS[parts[2]]  # Not "Hours / h".
    return parts[0] == "time of day" or (is_of_another_unit and " of " not in parts[0])


def _role_beside_a_unit(name: str, words: list[str], named: list[str]) -> str:
    """`named` are the words that are time units."""
    if _is_a_rate_of_use(name):
        return "other"
    role = _role(" ".join(words))
    if named and role in ("", "interval", "label", "condition", "remark", "group"):
        rest = [w for w in words if w != named[-1]]
        role = _role(" ".join("time" if w == named[-1] else w for w in words))
        role = _role(" ".join(rest)) if rest and _role(" ".join(rest)) in (*AGE_ROLES, "interval", "until") else role
        role = role or ("time" if words[0] == named[-1] and len(words) == 2 and words[1].endswith("ed") else "")
    return role


def _is_no_time(name: str) -> bool:
    """The length of a cable, or a minimum in another unit."""
    text = spaced(name)
    minimum = re.search(r"\bmin\.? ?[(\[]([^)\]]+)", text)
    return bool(LENGTH.search(text) or (minimum and minimum[1] not in TIME_UNITS))


def _guess(words: list[str], has_time_unit: bool) -> str:
    text = " ".join(words)
    is_timed = has_time_unit or re.search(rf"\b({TIME}|ts[nio]|cs[nio]|smu)\b", text) or _TIME_IN_A_WORD.search(text)
    guesses = _GUESSES_WITH_A_TIME if is_timed else _GUESSES
    return next((role for role, pattern in guesses.items() if re.search(rf"\b({pattern})\b", text)), "")


@lru_cache(maxsize=4096)
def header(name: str) -> Header:
    if len(name) > 80 or _is_no_time(name):
        return Header("")
    name = with_multiples_in_words(name)
    text = re.sub(r"\bs/n\b", "serial", folded(with_parted_words(name)))
    multiple = MULTIPLE.search(text.replace("_", " "))
    bracket = BRACKETS.search(unicodedata.normalize("NFKC", name))
    stated = (bracket[1] or bracket[2] or "").strip() if bracket else ""
    if bracket and (bracket[1] is not None or folded(stated) in TIME_UNITS) and text != "f/s":
        text = BRACKETS.sub(" ", text)
    else:
        stated = "".join(UNIT_AT_THE_END.findall(name))
    text = re.sub(r"^(\w{2,}?[^\x00-\x7f])\s*[a-z]_?i?$", r"\1", text)  # A Chinese name with its symbol.
    bare = _OF_THE_CALENDAR.sub(" ", MULTIPLE.sub(" ", text.replace("_", " ")))
    words = _FILLER.sub(" ", re.sub(r"[\W_]+", " ", bare)).split()
    # "Hours to failure" and "operating hours" name a time by its unit.
    named = [
        w for w in words if w in TIME_UNITS and (len(w) > 1 or len(words) > 1 or w == "h") and w not in ("tag", "y")
    ]
    role = _role_beside_a_unit(name, words, named)
    role = "time" if role == "failures" and words[0] == "found" and folded(stated) in TIME_UNITS else role
    if role == "failed" and re.search(r"\b(at|after)\b", text) and (named or folded(stated) in ("", *TIME_UNITS)):
        role = "failure_time"
    if role in ("", "time") and (is_a_unit_of_stress(stated) or "km/h" in folded(name)):
        role = "condition"
    if role in ("stress", "condition"):
        return Header(role, stress_unit_in(stated, words))
    if "%" in name and role:
        return Header("share")
    if role == "failures" and ((multiple and not named) or _OF_NO_COUNT.search(folded(name))):
        return Header("share")
    if role in ("count", "units") and (multiple or _MONEY.search(name) or not counts_pieces(stated)):
        unit = TIME_UNITS.get(folded(stated), "")  # N in cycles is a time. A weight in kg, or parts in £, are nothing.
        return Header("", unit, "time") if unit and not multiple else Header("")
    guess = _guess(words, bool(named) or folded(stated) in TIME_UNITS) if role in ("", *NAMING) else ""
    is_turned = _TURNS_THE_SENSE.search(spaced(text)) or _OF_NO_COUNT.search(folded(name))
    guess = "" if guess in ("failed", "failures", "survivors") and is_turned else guess
    guess = guess or ("units" if not role and _COUNTED_THINGS.search(text.replace("_", " ")) else "")
    joined = _TIME_IN_A_WORD.search(text)
    named = named or [word for word in (joined.groups() if joined else ()) if word in TIME_UNITS]
    if role not in _TIMED and guess not in _TIMED:
        return Header(role, TIME_UNITS[named[-1]] if named and role in ("", "other") else "", guess)
    return Header(role, time_unit_in(name, stated, named, is_an_age=(guess or role) in AGE_ROLES), guess)
