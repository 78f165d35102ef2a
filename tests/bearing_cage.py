"""The ages of 1,703 bearing cages. The figures are those that Meeker, Escobar and Pascual (2021) publish."""

import ebwidgets as eb

FAILED_AT = [230, 334, 423, 990, 1009, 1510]
RUNNING_AT = [*range(50, 1651, 100), 1850, 2050]
RUNNING = [288, 148, 124, 111, 106, 99, 110, 114, 119, 127, 123, 93, 47, 41, 27, 11, 6, 1, 2]

DATA = eb.LifeTest(FAILED_AT + RUNNING_AT, [True] * 6 + [False] * 19, [1] * 6 + RUNNING)
ROWS = zip(DATA.time.tolist(), DATA.failed, DATA.count, strict=True)
FILE = "\n".join(["Age (h),State,Count", *(f"{t:g},{'failed' if f else 'running'},{n}" for t, f, n in ROWS)]).encode()
