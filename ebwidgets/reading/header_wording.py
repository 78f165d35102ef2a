"""What the words of a header say, beyond its role."""

import re
import unicodedata

from .header_units import MULTIPLE, with_multiples_in_words
from .headers import BRACKETS, DEMANDS, LENGTH, SYSTEM, TIME, counts_pieces, header, with_parted_words
from .vocabulary import TIME_UNITS, folded, spaced

_GAPS = re.compile(
    r"\b((between|since (the )?(last|prev\w*|prior)) (fail|repair|fault|break|event|stop|call)|tbf\b|inter-? ?arrival)"
)
_RUNNING_TOTAL = re.compile(r"(?<![a-z])(cum|cumul\w*|accumulated|kumul\w*|to date|so far|ytd)(?![a-z])")
_RESPONSE = re.compile(rf"\b(response|reaction|delay|activation|ignition|stroke|trip) {TIME}\b")
_WORD_OF_A_LIFE = re.compile(
    rf"\w|{SYSTEM}s?|times?|ages?|life|lifetime|survival|mileage|odometer|duration|length|exposure|ti|tau|ttf|tbf|tsn|csn|"
    r"distance|of|the|in|on|at|to|or|per|each|between|since|under|no|number|n[fi]|total|cum\w*|accumulated|aggregated?|"
    r"elapsed|completed|achieved|run(time)?|running|op|operat\w+|power(ed)?|service|svc|use|used|usage|test(s|ed|ing)?|step|"
    r"stress|age?ing|trial|flight|flying|field|burn|fail\w*|event|break(down)?|fracture|rupture|censor\w*|"
    r"avg|average|mean|state|exit|"
    r"suspen\w+|new|end|stop|last|now|current|upper|bound|right|observ\w+|thousands?|millions?|tausend|mio|"
    r"(gesamt|ausfall|betriebs|lauf|prüf|test|versuchs|lebens|stufen|stand)*(zeit(punkt)?|dauer|leistung|stunden)|alter|"
    r"bis|zum|[总累计试試验驗失效故障截尾运運行工作定持续寿命时時间間小上限循环次数]+[ti]*"
)
_ASKS_IF_IT_FAILED = re.compile(
    r"(?!leak (\w+ )?test|surviv|pass|complet|remov|suspen|planned|early|pre |no |w o )"
    r"((?!before|after|prior|without|w |o |until|to |of )\w+ ){0,3}"
    r"(fail\w*|dead|died|broken?|breakdown|burn[te]d?|leak\w*|seized|fractured?|cracked|defe[ck]t\w*|ausgefallen|"
    r"ng|nok|\w*(失效|故障))"
    r"( (found|detected|observed|occurred|seen|flag|out|down|(in|on|during) \w+|(\w+ )?test|y n|yes no))*"
)
_RATE_OR_PERIOD = re.compile(r"\bper \w+|/ ?\d\d\w*|\b(last|past) \d+ ?\w+|\b(fy ?\d+|20\d\d)\b")
_FACTOR = re.compile(
    r"(?<![^\W_])(?<!at )(?<![@&])(?<![\d][.,])(10+ ?[kKMs]|10+(?= ?(\)|\]|$))|00+s?|(10?)?[eE]\+?0?\d|[kKM]|MM|"
    r"(?i:tsd|hundreds?|billions?|tenths|log(10)?|ln|lg))(?![^\W_])|[万千亿]"
)
_MEASURE = re.compile(
    r"(^(?=..)|/(?=..)|[ (\[])(%|[°º]?[cf]|k|[mk]?(v|vdc|vac|a|w|n|nm|ohms?|ω|pa|hz|g)|kva|mva|ah|db|[mcµμ]m|ft|"
    r"psig?|bar|rpm|grms|km/h|mph|ml|lbs?)[)\]]?$"
)


def names_gaps(name: str) -> bool:
    """Whether a header is that of the times between one system's failures."""
    return bool(_GAPS.search(spaced(name)))


def names_a_running_total(name: str) -> bool:
    return header(name).role == "cumulative_failures" or bool(_RUNNING_TOTAL.search(folded(name)))


def names_demands(name: str) -> bool:
    return bool(re.search(rf"\b({DEMANDS}|tests)\b", spaced(name)))


def names_a_response(name: str) -> bool:
    """Whether a header can be that of how quickly a unit acted, and not of how long it lasted."""
    return bool(_RESPONSE.search(spaced(name)))


def is_plainly_a_life(name: str) -> bool:
    """Whether each word of a header is one with which people name how long a unit ran."""
    words = re.findall(r"[^\W\d_]+", folded(BRACKETS.sub(" ", with_parted_words(name))))
    if re.search(r"\b[bl]\d\d\b|last service", spaced(name)):
        return False  # A rating such as L10, or an earlier age.
    return all(word in TIME_UNITS or _WORD_OF_A_LIFE.fullmatch(word) for word in words)


def is_plainly_a_count(name: str) -> bool:
    """Whether a header that is not known as a whole still says outright what it counts, as "seal failures" does."""
    return bool(
        re.search(rf"\b(failures|failed|fails|tested|fired|on test|{DEMANDS})\b|^(no\.?|number) of ", spaced(name))
    )


def names_an_aim(name: str) -> bool:
    """Whether a header is that of a time which was planned, and not of one that was reached."""
    return bool(re.search(r"\b(target|goal|plan\w*|rated|design|required|limit|warranty|calc\w*)\b", spaced(name)))


def implies_hours(name: str) -> bool:
    """Whether a header with no unit is still most likely in hours, as "time" is and "odometer" is not."""
    return not name or bool(
        re.search(
            r"time|life|duration|exposure|zeit|dauer|时间|時間|寿命|^t\W?_?i?$|t[tb]f|ts[no]|smu|^(upper|end|stop|failures)$",
            spaced(name),
        )
    )


def names_a_measure(name: str) -> bool:
    """Whether a header has a physical unit, so that its column holds neither a time nor a count."""
    return bool(_MEASURE.search(spaced(name)) or LENGTH.search(spaced(name)))


def names_a_pause(name: str) -> bool:
    """Whether a header is that of how long a repair or a delay took."""
    return bool(
        re.search(
            r"\b(delay|down|downtime|labou?r|man.h\w*|outage|on site|stop duration|lost|unavail\w*|"
            r"off road|out of action)\b",
            spaced(name),
        )
    )


def unread_factor(name: str) -> str:
    """A part of a time's header that may scale its numbers, and did not enter its unit."""
    unit = header(name).unit
    for factor in _FACTOR.finditer(name):
        if header(name[: factor.start()] + name[factor.end() :]).unit == unit:
            return factor[0]
    return ""


def _in_brackets(name: str) -> list[str]:
    return [part.strip() for part in re.findall(r"[(\[]([^)\]]*)[)\]]", unicodedata.normalize("NFKC", name))]


def unread_beside_a_time(name: str) -> str:
    """What stands in its brackets, unless that is a unit, a key to its marks, or says again that it is a life."""
    for part in _in_brackets(name):
        rest = folded(MULTIPLE.sub(" ", with_multiples_in_words(f"({part})")[1:-1]))
        is_a_unit = rest in TIME_UNITS or re.fullmatch(r"([^\W\d]+(-[^\W\d]+)?\.?|×1e\d)?( h)?", rest)
        is_plain = is_plainly_a_life(rest) and not re.search(r"\d|\w\.\w", rest)
        if not (is_a_unit or is_plain or re.match(r"[+*>] ?=", rest)):
            return part
    return ""


def unread_beside_a_count(name: str, is_named: bool) -> str:
    """A rate or a period. Unless the user named the column, also a key, or a "No" that may not be a number."""
    if part := _RATE_OR_PERIOD.search(spaced(name)):
        return part[0]
    if is_named:
        return ""
    if spaced(name) in ("no failure", "no fault"):
        return name[:2]
    return next((part for part in _in_brackets(name) if not counts_pieces(part) and re.search(r"[\d%/]", part)), "")


def unread_beside_a_date(name: str, is_of_a_failure: bool) -> str:
    """A word which says that it is not the day on which the thing happened."""
    of_any = r"expected|estimated|est|approx|predicted|planned|target|due"
    of_a_failure = r"|last|latest|discovered|found|detected|noticed|identified"
    word = re.search(rf"\b({of_any}{of_a_failure * is_of_a_failure})\b", spaced(name))
    return word[0] if word else ""


def plainly_asks_if_it_failed(name: str) -> bool:
    """Whether a yes under a header such as "Seal leaked?" is a failure. It is not under "Removed before failure"."""
    return bool(_ASKS_IF_IT_FAILED.fullmatch(" ".join(re.findall(r"\w+", spaced(BRACKETS.sub(" ", name))))))
