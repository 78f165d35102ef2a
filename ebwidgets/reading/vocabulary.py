"""The words that people put in the cells of test data, in English, German and Chinese."""

import re
import unicodedata


def folded(text: object) -> str:
    """Text without the differences of case, width and spacing that mean nothing."""
    return " ".join(unicodedata.normalize("NFKC", str(text)).casefold().replace("\u200b", "").split())


def spaced(name: str) -> str:
    """A header, folded, in which underscores part words as spaces do."""
    return folded(name).replace("_", " ")


def _index(words: dict[str, str]) -> dict[str, str]:
    return {word: key for key, listed in words.items() for word in listed.split("|")}


TIME_UNITS = _index(
    {
        "h": "h|hr|hrs|hour|hours|h:mm|hh:mm|hh:mm:ss|fh|poh|std|stunde|stunden|betriebsstunden|小时|小時",
        "min": "min|mins|minute|minutes|minuten|分钟|分鐘",
        "s": "s|sec|secs|second|seconds|sekunden|秒",
        "days": "d|day|days|tag|tage|天",
        "weeks": "wk|wks|week|weeks|woche|wochen|周",
        "months": "month|months|mo|mos|mths|mis|monat|monate|月",
        "years": "y|yr|yrs|year|years|jahr|jahre|年",
        "cycles": "cycle|cycles|cyc|zyklen|lastwechsel|lastspiele|lastspielzahl|schwingspiele|schaltspiele|循环|"
        "循环次数|圈数",
        "km": "km|kms|kilometers|kilometres|kilometer|公里",
        "miles": "mi|miles|mile",
        "kh": "kh|khr|khrs",
        "kcycles": "kcycles|kilocycles|kcyc",
        "Mcycles": "mcycles|megacycles",
        "operations": "operations|ops|actuations|schaltungen",
        "revolutions": "revolutions|revs|umdrehungen",
        "Mrevolutions": "mrev|mrevs",
        "flights": "flights|landings|sorties",
        "pages": "pages|copies|prints",
        "rounds": "rounds",
        "strokes": "strokes|hübe",
    }
)

STATUS_WORDS = _index(
    {
        "failure": "f|fail|fails|failed|failure|event|exact|dead|broke|broken|breakdown|cracked|faulty|bruch|"
        "no go|no-go|"
        "fracture|fractured|leak|leaked|crack|seized|ng|nok|n.i.o.|gebrochen|uncensored|ausfall|ausgefallen|defekt|"
        "失效|故障|不合格",
        "suspension": "s|c|p|rc|susp|suspend|suspended|suspension|censored|censor|right|right censored|right-censored|"
        "survived|"
        "survivor|running|still running|runout|run out|run-out|"
        "in service|in use|in operation|operating|operational|active|good|healthy|intact|i.o.|"
        "go|läuft|läuft noch|still going|still fitted|ongoing|online|completed|在测|在用|"
        "on wing|operable|serviceable|none|success|alive|ok|pass|passed|working|unfailed|not failed|"
        "no failure|kein ausfall|zensiert|intakt|überlebt|"
        "bestanden|durchläufer|截尾|删失|右删失|未失效|正常|合格",
        "repair": "repair|repaired|replacement|replaced|reparatur|austausch|维修",
        "end": "end|ende|eot|end of test|end of observation|end of study|end of record|last seen|结束",
        "interval": "interval|interval censored|interval-censored|区间删失",
        "left": "left|left censored|left-censored",
        "yes": "1|true|yes|y|t|ja|j|wahr|是",
        "no": "0|false|no|n|nein|falsch|否",
    }
)
PLAIN_STATUS = {"f", "s"} | {word for word, kind in STATUS_WORDS.items() if kind not in ("yes", "no") and len(word) > 1}
"""The codes that can only be a status, whatever their header."""

HIDDEN = "Hidden in the sheet"
"""The name of the column that marks a workbook's hidden rows."""

TOTAL = re.compile(
    r"(\w+ )?((sub)?totals?|sum|summe|gesamt(summe)?|insgesamt|合计|总计|合計|總計|小计|σ|∑)\b(?! \d)|"
    r"(all|overall|average|mean|mittelwert|平均)\W*$"
)
