"""Whether a text only names a thing, as "seal leak" or "Line 2" do, or may say something that changes the data.

There is no end to the things that can be named, but a statement needs a figure or one of a few small words.
Each function takes folded text.
"""

import re
from collections.abc import Iterable

from . import cells, wording
from .vocabulary import TIME_UNITS

_SMALL_WORDS = re.compile(
    r"\b(never|only|but|except|again|same|also|plus|too|more|extra|another|others|other \w+|each|both|all|"
    r"before|after|since|until|till|between|earlier|later|previous\w*|prior|already|yet|next|"
    r"about|approx\w*|est|estimated?|maybe|probably|possibly|perhaps|unknown|unsure|some ?time|"
    r"two|three|four|five|six|seven|eight|nine|ten|dozen|pairs?|half(way)?|twice|first|second|third|2nd|3rd|"
    r"\w*weekly|daily|monthly|quarterly|yearly|annual\w*|periodic\w*|overnight|weekend|"
    r"found|discovered|noticed|reset|wrong|as above|duplicate|cont|continued|"
    r"carried|restarted|re-?test\w*|re-?run|repeat\w*|"
    r"nie|nur|aber|erneut|weitere?|vor|nach|seit|bis|je|ca|etwa|zwei|drei)\b|[?~≈]|^[<>≤≥]=?$|"
    r"[仅再另每约]|之[前后]"
)
_AMOUNT = re.compile(
    rf"(?:\b(?:at|from|after|to|by|of|add|in|on|bei|ab)|[@~(]) ?{wording.NUMBER}(?![^\W\d_]*\d)|"
    r"(?<![\w#./-])(\d[\d,.]+\d)(?![\w-])|^(\d+) ?(%|/ ?\d+)$|[一两三][只台个件]|(\d{4}-\d\d|\d\d?[./]\d\d?[./]\d\d)"
)
KEY = re.compile(r"(?<![^\s(,;:])([^\s=(,;]{1,8}) ?= ?((?:(?! \S+ ?=)[^=,;)])+)")
"""An entry such as "F = fracture"."""
_LIST_OF_NAMES = re.compile(r"(\D*)\d+(?: ?[,;&+] ?\1?\d+)+")
_TEMPERATURE = re.compile(r"(?<![\w.])(\d{2,3}) ?°?c\b")
_NO_DATA = re.compile(
    r"\b(targets?|goal|requirement|required|spec|limit|benchmark|budget|forecast|planned|predicted|expected|"
    r"spares?|unstressed|controls?(?! [a-z])|reference(?! [a-z])|ytd|last year|of which|others|rest|overall|"
    r"whole|combined|result|average|avg|mean|median|per|since|this (year|month)|mt[bt]f|"
    r"soll|ziel|davon|referenz)\b|目标|对照|其中|其余"
)
_WORD_OF_SOUNDNESS = re.compile(
    r"ok|okay|good|fine|pass(ed)?|normal|nominal|clean|clear|none|nil|nff|intact|surviv\w+|suspend\w+|censored|"
    r"still|running|working|going|ongoing|runout|run|out|in|on|of|service|use|spec|all|as|new|original|"
    r"found|seen|noted|test|completed?|finished|end(ed)?|eot|stopped|target|met|reached|"
    r"i\.o|o\.b|läuft|noch|weiter|durchläufer|正常|完好|合格|无异常|(试验)?进行中"
)
_NOTHING_WRONG = re.compile(
    r"\bno (issue|problem|fault|fail|leak|crack|damage|defect|change|wear|finding|anomal|event)\w*"
)
_SLIGHT = re.compile(r"(slight|minor|light|cosmetic|leicht)\w* |轻微")


def without_figures(text: str, known: Iterable[float]) -> str:
    """Less the figures that are known already, with their units."""
    values = list(known)

    def unless_known(figure: re.Match[str]) -> str:
        rest = "" if not figure[2] or figure[2].strip() in TIME_UNITS else figure[2]
        return rest if cells.is_among(figure[1], values) else figure[0]

    return re.sub(rf"(?:\b(?:at|after|to|bei|nach) |@ ?)?{wording.NUMBER}( ?[^\W\d]+)?", unless_known, text)


def has_an_amount(text: str) -> bool:
    """A time, a count or a date. A small number after a noun, as in "valve 22", is a name."""
    return bool(_AMOUNT.search(text)) or has_a_time(text) or bool(wording.counts_in(text))


def has_a_time(text: str) -> bool:
    return bool(wording.times_in(re.sub(r"\d([sdy]\b|[a-z]+\d)", "", text)))  # 4S and 23H04 are names.


def is_a_quantity(text: str) -> bool:
    """A time, a share or a factor, and so no code."""
    return has_a_time(text) or text.endswith("%") or bool(re.fullmatch(r"\d* ?[x×] ?\d+", text))


def has_a_small_word(text: str) -> bool:
    """One that limits, repeats, dates or counts."""
    return bool(_SMALL_WORDS.search(text))


def names_a_time_unit(text: str) -> bool:
    """Or a kind of test that is counted in cycles."""
    words = {word for word in re.findall(r"\w+", text) if len(word) > 3}
    return (len(text) > 1 and text in TIME_UNITS) or not words.isdisjoint({*TIME_UNITS, "cycling", "shock"})


def as_an_outcome(text: str) -> str:
    """Either "failure" or "suspension", or "" if it says neither."""
    kind = cells.kind_of(text.strip())
    if kind == "failure" or (kind != "suspension" and wording.tells_of_a_failure(text)):
        return "failure"
    return "suspension" if kind == "suspension" or wording.denies_a_failure(text) else ""


def names_several(text: str) -> bool:
    """Such as SN2-SN20, "101, 102", "3 x 77" or "pumps (x4)"."""
    is_a_list_or_product = _LIST_OF_NAMES.fullmatch(text[:200]) or re.fullmatch(r"\d+ ?[x×] ?\d+", text)
    return wording.is_a_range(text) or bool(is_a_list_or_product or wording.counts_in(text))


def names_no_data(text: str) -> bool:
    """Whether it can be the name of a row that holds an aim, a summary, or units that were not on test."""
    return bool(_NO_DATA.search(text))


def temperatures_in(text: str) -> list[str]:
    return _TEMPERATURE.findall(text)


def says_only_that_all_is_well(text: str) -> bool:
    """Or that what was seen is slight."""
    words = re.findall(r"\w+(?:\.\w+)?", _NOTHING_WRONG.sub("ok", text))
    return (bool(words) and all(map(_WORD_OF_SOUNDNESS.fullmatch, words))) or bool(_SLIGHT.match(text))


def shape_of(name: str) -> str:
    """The same for A-12 and XY-7B. It has a 9 for each part with a digit."""
    if name.isdecimal():
        return "99"
    return re.sub(r"[^\W_]+", lambda part: "9" if re.search(r"\d", part[0]) else "a", name)
