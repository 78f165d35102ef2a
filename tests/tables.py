"""A small table of each layout, with the arguments that it needs and the data that it means."""

import io
from typing import NamedTuple

import ebwidgets as eb


def read(text, **options):
    return eb.read_data(io.StringIO(text), **options)


def exposure(hours, units, failures, **settings):
    return eb.GroupedTest(hours, units, failures, replacement=True, **settings)


class Sample(NamedTuple):
    text: str
    data: object
    options: dict = {}  # noqa: RUF012


SAMPLES = {
    "inspections": Sample(
        "Lower (h),Upper (h),Count\n0,168,1\n168,500.5,2\n1000,,47",
        eb.LifeTest([168, 500.5, 1000], [1, 1, 0], [1, 2, 47], last_good=[0, 168, None]),
    ),
    "found failed": Sample(
        "Hours,Status,Count\n250.5,left,2\n250.5,right,8\n900,left,3",
        eb.LifeTest([250.5, 250.5, 900], [1, 0, 1], [2, 8, 3], last_good=[0, None, 0]),
    ),
    "one look": Sample(
        "Age (years),Inspected,Found failed\n2.5,40,0\n10,25,3",
        eb.GroupedTest([2.5, 10], [40, 25], [0, 3], failed_at="unknown", time_unit="years"),
        {"failed_at": "unknown"},
    ),
    "read-outs with units at risk": Sample(
        "Readout (h),At risk,Failures\n168,77,1\n500.5,76,0\n1000,70,2",
        eb.LifeTest([168, 500.5, 1000, 1000], [1, 0, 1, 0], [1, 6, 2, 68], last_good=[0, None, 500.5, None]),
    ),
    "read-outs with a running count": Sample(
        "Cycles,Cumulative failures\n100,0\n250,2\n500,5",
        eb.LifeTest([250, 500, 500], [1, 1, 0], [2, 3, 25], last_good=[100, 250, None], time_unit="cycles"),
        {"units": 30},
    ),
    "late entry": Sample(
        "Asset,Age at entry (years),Age (years),Failed\nT1,10,21.5,yes\nT2,0,8,no\nT3,31,40,no",
        eb.LifeTest([21.5, 8, 40], [1, 0, 0], entered=[10, 0, 31], time_unit="years"),
    ),
    "dates": Sample(
        "Serial,Installed,Failure date,Removal date\nA1,2023-01-15,2023-02-14,\nA2,2023-03-20,,2023-03-30\n"
        "A3,2023-12-21,,",
        eb.LifeTest([30, 10, 10], [1, 0, 0], time_unit="days"),
        {"as_of": "2023-12-31"},
    ),
    "constant stress": Sample(
        "Temperature (°C),Hours,Units,Failures\n125,1000.5,77,1\n150,500,77,2",
        eb.AcceleratedTest(
            eb.GroupedTest([1000.5, 500], [77, 77], [1, 2], failed_at="unknown"),
            [125, 150],
            use_stress=55,
            law="arrhenius",
            stress_unit="°C",
        ),
        {"use_stress": 55, "failed_at": "unknown"},
    ),
    "demands": Sample("Year,Demands,Failures\n2021,48,0\n2022,52,1", eb.PassFailTest([48, 52], [0, 1])),
    "successes and failures": Sample("Successes,Failures\n48,0\n51,1", eb.PassFailTest([48, 52], [0, 1])),
    "a row for each trial": Sample("Shot,Result\n1,pass\n2,fail\n3,pass", eb.PassFailTest([1, 1, 1], [0, 1, 0])),
    "total exposure": Sample(
        "Drives,Drive days,Failures\n100,36500,2\n40,7300,0",
        exposure([365, 182.5], [100, 40], [2, 0], time_unit="days"),
    ),
    "repair log": Sample(
        "Pump,Hours,Event\nP1,400.5,repair\nP1,950,repair\nP1,1200,end\nP2,800,end", exposure([1200, 800], 1, [2, 0])
    ),
    "running clock": Sample("Cumulative hours\n40\n95.5\n310", exposure([310], 1, [3])),
}
