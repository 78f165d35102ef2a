"""The units that a header names: of time, with their multiples, and of stress."""

import re
import unicodedata

from .vocabulary import TIME_UNITS, folded, spaced

MULTIPLE = re.compile(r"\b(?:(thousands?|tausend|[x×]? ?1,?000s?)|(millions?|mio))\b(?! ?=)\.?", re.IGNORECASE)
_POWER_OF_TEN = re.compile(r"(?:[x×*] ?|\b)(?:10 ?(?:\^|\*\*) ?(\d)|10([²³⁴-⁹])|1[eE]\+?0?(\d))")
_PREFIX = re.compile(
    r"(?<![A-Za-z/\d])(?<!\d )"
    r"(?:[kKM](?= ?(?i:pages|miles|hours|ops|operations|strokes|revs|copies| cycles)\b)|k(?=[)\]]))"
)
_BARE_MULTIPLE = re.compile(r"[(\[](M|MM|m|mn|K|'?000s?)[)\]]")
_HAS_A_FINE_UNIT = re.compile(
    r"(?i)\b(hours|hrs|cycles|miles|km|ops|operations|actuations|revs|revolutions|pages|strokes)\b"
)
"""Beside one of these, a bare (M) is millions and not months or metres."""
_OTHER_MULTIPLE = re.compile(r"×1e\d|[x×] ?10+\b")
_STRESS_UNITS = {
    "°c": "°C",
    "c": "°C",
    "°f": "°F",
    "v": "V",
    "kv": "kV",
    "ma": "mA",
    "%rh": "%RH",
    "mpa": "MPa",
}
UNIT_AT_THE_END = re.compile(r"[ _](°[CF]|deg ?[CF]|k?V|mA|MPa)$")
_UNIT_IN_WORDS = {
    r"\b(deg(rees?)? ?c|celsius|(temp\w*|oven|ambient|chamber|t ?(case|amb|set|test|sink|hs|j|c|a)) c)\b": "°C",
    r"\b(kelvin|temp\w* k)\b": "K",
    r"\b(deg(rees?)? ?f|temp\w* f)\b": "°F",
    r"\b(volts?|v|v[ad]c)$": "V",
}


def _as_a_multiple(power: re.Match[str]) -> str:
    exponent = unicodedata.normalize("NFKC", "".join(power.groups("")))
    return {"3": " thousands ", "6": " millions "}.get(exponent, f" ×1e{exponent} ")


def _as_a_word(multiple: re.Match[str]) -> str:
    return " millions " if multiple[1][0] in "Mm" else " thousands "


def _as_degrees(unit: str) -> str:
    """However they are spelled. Any other unit stays as it is."""
    scale = re.fullmatch(r"(?:(?:deg(?:rees?)?|grad|[°o˚])[ ._]*([cfk])|(c)elsius|(f)ahrenheit|(k)elvin)", folded(unit))
    return {"c": "°C", "f": "°F", "k": "K"}["".join(scale.groups(""))] if scale else unit


def is_a_unit_of_stress(stated: str) -> bool:
    return folded(_as_degrees(stated)) in _STRESS_UNITS


def stress_unit_in(stated: str, words: list[str]) -> str:
    in_words = (unit for pattern, unit in _UNIT_IN_WORDS.items() if re.search(pattern, " ".join(words)))
    return _as_degrees(stated) or next(in_words, "")


def with_multiples_in_words(name: str) -> str:
    name = _PREFIX.sub(lambda prefix: " millions " if prefix[0] == "M" else " thousands ", name)
    name = _BARE_MULTIPLE.sub(_as_a_word, name) if _HAS_A_FINE_UNIT.search(name) else name
    return _POWER_OF_TEN.sub(_as_a_multiple, name)


def time_unit_in(name: str, stated: str, named: list[str], is_an_age: bool) -> str:
    """`stated` is what the header has in brackets, and `named` its words that are time units."""
    text = spaced(name)
    bare = " ".join(MULTIPLE.sub(" ", stated).split()).removeprefix("of ").removeprefix("in ")
    is_a_product = len(named) == 2 and "-".join(named) in text  # Such as km-years.
    in_the_name = "-".join(TIME_UNITS[word] for word in named[0 if is_a_product else -1 :])
    unit = TIME_UNITS.get(folded(bare).rstrip(".")) or in_the_name or (bare if is_an_age and " = " not in bare else "")
    if multiple := MULTIPLE.search(text):
        return f"{'k' if multiple[1] else 'M'}{unit or 'h'}"
    factor = _OTHER_MULTIPLE.search(text)
    return f"{factor[0]} {unit or 'h'}" if factor and factor[0] not in unit else unit
