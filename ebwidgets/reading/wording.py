"""What free text says: a remark, a status in several words, or a title. Each function takes folded text."""

import re

from .vocabulary import TIME_UNITS

LONGEST = 500
"""Of a text that is searched. Some patterns take long over a long one."""
NUMBER = r"(?<![\w./#§-])(\d+(?:[.,']\d+)*)(?![./-]?\d)"

_FAILURE = re.compile(
    r"\b(fail\w*|broke\w*|crack\w*|fractur\w*|ruptur\w*|leak\w*|seized|burn[te]\w*|burst|dead|died|fault\w*|defect\w*|"
    r"shorted|(open|short).circuit\w*|stuck|jammed|snapped|"
    r"\w*ausf[aä]ll\w*|ausgefallen|defekt|\w*bruch|gebrochen)\b|失效|故障|损坏|断裂"
)
_NO_FAILURE = re.compile(
    r"\b((no|not|non|never|without|kein\w*|ohne|nicht)\W+(\w+ ){0,2}(fail|fault|defe[ck]t|crack|fractur|leak|broke|"
    r"break|damage|relevant|chargeable|confirm|valid|count|ausfall|bruch|befund|fehler)\w*|nff|ntf|unconfirmed|invalid|void\w*|"
    r"dnf|serviceable|exclud\w*|(failure|fault)\W?free|"
    r"intact|unbroken|unfailed|undamaged|ok|good|fine|still (\w+ing|in|on)|surviv\w*|suspend\w*|censor\w*|run-? ?out|"
    r"halted|aborted|interrupted|terminated|withdrawn|discontinued|preventi\w*|precaution\w*|scheduled|planned|"
    r"(fixture|rig|bench|tester|socket|chamber|operator)( \w+)? (fault|error|fail|broke|died|trip|leak|issue)\w*|"
    r"fixture|handling|mishandl\w*|dropped|accident\w*|misuse|abuse|induced|eos|esd|"
    r"(test|run) (was )?(stopped|ended)|power (cut|outage|loss)|"
    r"lost(?! (contact|signal|power|pressure|comm|output))|stolen|sold|"
    r"intakt|abgebrochen|vorsorglich|prüfstand\w*|durchläufer)\b|未失效|无故障|正常|完好|中止|误操作|夹具|非关联"
)
_COUNTS = (
    re.compile(
        rf"{NUMBER}(?: ?[x×]$| ?[台件个只套]| ?pcs| (?:[^\W\d]+ ){{0,2}}(?:[^\W\d]{{2,}}s|off?|failed|survived|"
        r"passed|tested|suspended|sold|installed|fitted|shipped|more|others?|still|stk|stück|\w{3,}en|\w*(?:teil|ling|gerät)e)\b)"
    ),
    re.compile(
        r"\b(?:n|ss|qty|quantity|size|population|fleet|base|total|units|samples|tested|on test|sold|shipped|installed|"
        rf"survivors|failures|remaining|other|anzahl|insgesamt)\b(?: of| is| was)?\W{{0,3}}{NUMBER}"
    ),
    re.compile(r"(?<!\w)(?<!\d )[x×] ?(\d+)\)?$"),
)
"""Such as 40 pumps, n = 40, and x40."""
_TIME = re.compile(
    rf"(?:{NUMBER}\s*(?:[km] )?|(?<=[^\x00-\x7f])(\d+))"
    r"(?:(?:fired|running|operating|flight|engine) )?(小时|次|天|[^\W\d]+)"
)
_NAMES_OF_TIMES = (
    "meter",
    "odometer",
    "counter",
    "time",
    "age",
    "duration",
    *(unit for unit in TIME_UNITS if len(unit) > 1),
)
_TIME_AFTER_ITS_NAME = re.compile(
    rf"\b(?:{'|'.join(_NAMES_OF_TIMES)})\b(?:.* (?=\S+$)|:? (?:(?:read\w*|now|was|is|at) )?(?=[\d,.]{{3}})){NUMBER}"
)
_THE_REST = re.compile(r"\b(remain(ing|der)|rest|balance|others|all other|übrigen?|restlichen?)\b|其余")
_RANGE = re.compile(r"(\D*)(\d+) ?(?:-|–|~|to|thru|through|bis|\.\.+) ?\1?(\d+)")
_REPLACED = re.compile(r"\b(replace[ds]|replacements?|repaired|renewed|swapped|ersetzt|(aus)?getauscht)\b|更换")
_LOOKING = re.compile(
    r"\b(as.found|found (failed|at|on|during)|inspect\w*|survey\w*|proof.test\w*|since (the )?last (test|check)|"
    r"checked (at|every|\w+ly)|check (interval|freq\w*)|\w+ found$|deployment|fired at|read.?(out|point)s?)\b"
)
_ROUTINE = re.compile(
    r"\b(p?pm|pcr|sched\w*|routine|servic\w+|lubrication|overhaul|worn out|reading|read|current|commission\w*|"
    r"install\w*|upgrad\w*|uprated|upsized|retired|decommission\w*|convenience|opportunity|modification|"
    r"change[ds]?( as \w+)?$|written off|original|not reached|target\w*|ongoing|complet\w+|pass\w*|nominal|normal|"
    r"producing|stopped|running|withdrew|unrelated|end|ro|ndf|on (machine|wing|test)|in \w+$|no$|none|wartung|o\.b)\b|"
    r"保养|计划"
)
_PLANNED = re.compile(r"\b(p?pm|(?<!in )(?<!of )service|routine|oil (and filter|change)|wartung)\b")
_OUT_OF_SERVICE = re.compile(
    r"\b(scrap\w*|retired|sold|stolen|disposed|decommission\w*|replaced|stock|stor\w+|spare|inactive|not active)\b"
)
_WITHDRAWN = re.compile(r"\b(removed|withdrawn|pulled|taken off|lost$|lost to|entnommen)\b|取出")


def tells_of_a_failure(text: str) -> bool:
    return bool(_FAILURE.search(text)) and not denies_a_failure(text)


def denies_a_failure(text: str) -> bool:
    """Whether it says that the unit was sound, or puts its end down to something else."""
    return bool(_NO_FAILURE.search(text))


def tells_of_an_end(text: str) -> bool:
    """Whether it speaks of failing at all, either way."""
    return bool(_FAILURE.search(text)) or denies_a_failure(text)


def tells_of_routine(text: str) -> bool:
    """Whether it seems to be of planned work, or of a unit that goes on. This is only enough for a suggestion."""
    return denies_a_failure(text) or (bool(_ROUTINE.search(text)) and not _FAILURE.search(text))


def tells_of_planned_work(text: str) -> bool:
    return bool(_PLANNED.search(text)) and not _FAILURE.search(text)


def tells_of_replacing(text: str) -> bool:
    return bool(_REPLACED.search(text))


def tells_of_a_second_try(text: str) -> bool:
    """Whether a unit may be sound only after something was done to it."""
    return tells_of_replacing(text) or bool(re.search(r"\b(re-?test\w*|rework\w*|repair|changed|2nd|new unit)\b", text))


def tells_of_withdrawing(text: str) -> bool:
    return bool(_WITHDRAWN.search(text))


def tells_of_leaving(text: str) -> bool:
    """Whether a unit is out of service, for whatever reason."""
    return tells_of_withdrawing(text) or bool(_OUT_OF_SERVICE.search(text))


def tells_of_looking(text: str) -> bool:
    """Whether failures may have come to light only when someone looked."""
    return bool(_LOOKING.search(text))


def tells_of_the_rest(text: str) -> bool:
    return bool(_THE_REST.search(text))


def counts_in(text: str) -> set[str]:
    """The numbers that stand where a count of things does, as they are written."""
    return {number for pattern in _COUNTS for number in pattern.findall(text)} - {"1"}


def times_in(text: str) -> list[str]:
    """The numbers that have a time unit after them, or the name of a time before them, as they are written."""
    with_units = [
        spaced_out or joined for spaced_out, joined, unit in _TIME.findall(text) if unit in TIME_UNITS or unit == "次"
    ]
    return with_units + _TIME_AFTER_ITS_NAME.findall(text)


def is_a_range(text: str) -> bool:
    """Such as SN2-SN20."""
    parts = _RANGE.fullmatch(text[:60])
    return bool(parts and int(parts[3]) > int(parts[2]))
