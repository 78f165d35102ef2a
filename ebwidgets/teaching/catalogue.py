"""The exercises of the nine lessons. Every answer comes from the core, and every solution is code that gives it."""

from collections.abc import Callable, Sequence
from random import Random

from ..core.basics.errors import EstimationError
from ..core.basics.values import arguments_of
from ..core.data.base import Data
from ..core.data.groups import GroupedTest
from ..core.data.records import LifeTest
from ..core.data.steps import StepStressTest
from ..core.decisions.coverage import operating_characteristics
from ..core.decisions.plans import plan
from ..core.estimate import estimate
from ..core.models.families.weibull import WeibullPrior
from ..core.priors.conjugate import BetaPrior, GammaPrior, Prior, means_of
from ..core.priors.hyperpriors import Uniform
from ..datasets import load
from ..io.code import source
from .exercise import Exercise, Mistake, Question

_LESSONS: dict[int, list[Exercise]] = {}
_TWO_SIDED = "That is the lower end of two-sided limits. One side keeps the whole 10% risk for itself."
_RATE = "That is the failure rate. The MTBF is its reciprocal."
_ESTIMATE = "That is the estimate. The question asks for the limit."
Maker = Callable[[Random], Question]


def exercises(lesson: int) -> tuple[Exercise, ...]:
    """The exercises of a lesson, from 1 to 9."""
    if lesson not in _LESSONS:
        raise EstimationError(f"There is no lesson {lesson!r}. They run from 1 to {max(_LESSONS)}.", "lesson")
    return tuple(_LESSONS[lesson])


def _exercise(lesson: int) -> Callable[[Maker], Maker]:
    def register(make: Maker) -> Maker:
        listed = _LESSONS.setdefault(lesson, [])
        listed.append(Exercise(f"{lesson}{'abcdef'[len(listed)]}", make))
        return make

    return register


def _pick(rng: Random, options: Sequence[int]) -> int:
    """Only `random()` is promised to give the same numbers in every version of Python."""
    return options[int(rng.random() * len(options))]


def _call(data: Data, prior: Prior, method: str, *loss: str) -> str:
    return f"eb.estimate({', '.join(map(source, (data, prior, method, *loss)))})"


def _running(time: int, failures: int) -> GroupedTest:
    return GroupedTest([time], [1], [failures], replacement=True)


def _lower_limit(text: str, hint: str, units: int, prior: BetaPrior, method: str, others: dict[str, str]) -> Question:
    data = GroupedTest([1000], [units])

    def limit(by: str, side: str = "lower") -> float:
        return float(estimate(data, prior, by).limits("reliability", 0.9, side, at=1000).lower)

    mistakes = [
        Mistake(limit(method, "two-sided"), _TWO_SIDED),
        Mistake(estimate(data, prior, method).reliability(1000), _ESTIMATE),
    ]
    mistakes += [Mistake(limit(other), feedback) for other, feedback in others.items()]
    solution = f'{_call(data, prior, method)}.limits("reliability", 0.9, "lower", at=1000).lower'
    return Question(text, limit(method), hint, solution, mistakes)


@_exercise(1)
def _success_run(rng: Random) -> Question:
    units = _pick(rng, range(6, 28))
    text = f"{units} units all survive a test. What is the classical 90% one-sided lower limit on their reliability?"
    hint = f"Find the R for which {units} survivors in a row have a chance of just 10%, or read the MLE row."
    return _lower_limit(
        text, hint, units, BetaPrior(), "mle", {"e-bayes": "That limit uses the prior. Read the MLE row."}
    )


@_exercise(1)
def _zero_failure_mtbf(rng: Random) -> Question:
    units, time = _pick(rng, range(4, 13)), _pick(rng, range(300, 2000, 100))
    data = GroupedTest([time], [units])
    fit = estimate(data, None, "mle")
    mtbf = fit.limits("mtbf", 0.9, "lower").lower
    return Question(
        f"{units} pumps each run {time:,} h with no failure. If the failure rate is constant, "
        "what is the classical 90% one-sided lower limit on the MTBF, in hours?",
        mtbf,
        "With no failures, the limit is the total time on test divided by ln 10 = 2.303.",
        f'{_call(data, GammaPrior(), "mle")}.limits("mtbf", 0.9, "lower").lower',
        [
            Mistake(1 / mtbf, _RATE),
            Mistake(fit.limits("mtbf", 0.9).lower, _TWO_SIDED),
            Mistake(mtbf / units, "That is one pump's time. Add up all of them."),
        ],
    )


@_exercise(2)
def _posterior_mean(rng: Random) -> Question:
    a, b, units, failures = (_pick(rng, x) for x in (range(12, 20), range(1, 3), range(8, 15), range(2, 5)))
    data, prior = GroupedTest([1000], [units], [failures]), BetaPrior(a, b)
    return Question(
        f"Your prior has a = {a} and b = {b}. You test {units} units, and {failures} fail. "
        "What is the posterior mean of the reliability?",
        estimate(data, prior, "bayes").reliability(1000),
        "Add the survivors to a and the failures to b. The mean of Beta(a, b) is a / (a + b).",
        f"{_call(data, prior, 'bayes')}.reliability(1000)",
        [
            Mistake(1 - failures / units, "That is the data alone. Add the prior's counts."),
            Mistake(a / (a + b), "That is the prior alone. Add the test's counts."),
            Mistake((a + units) / (a + b + units + failures), "Only the survivors add to a, not all the units."),
        ],
    )


@_exercise(2)
def _updated_mtbf(rng: Random) -> Question:
    b, time, failures = _pick(rng, range(1000, 2500, 100)), _pick(rng, range(6000, 9000, 250)), _pick(rng, range(1, 4))
    data, prior = _running(time, failures), GammaPrior(2, b)
    mtbf = estimate(data, prior, "bayes").mtbf
    return Question(
        f"Your prior is worth 2 failures in {b:,} h. A new test sees {failures} in {time:,} h. "
        "What is the Bayes estimate of the MTBF, in hours?",
        mtbf,
        "Rates update in the same way: add the failures, and add the hours.",
        f"{_call(data, prior, 'bayes')}.mtbf",
        [
            Mistake(1 / mtbf, _RATE),
            Mistake(time / failures, "That is the data alone. Add the prior's failures and hours."),
        ],
    )


def _hyperprior_limit(rng: Random, method: str, name: str, other: str) -> Question:
    units, c = _pick(rng, range(7, 14)), _pick(rng, range(3, 8))
    text = (
        f"{units} units all survive. If a is uniform from 1 to {c} and b from 0 to 1, "
        f"what is the 90% one-sided {name} lower limit on their reliability?"
    )
    wrong = {other: "That is the other way to use a hyperprior. Check the row.", "mle": "That is the classical limit."}
    return _lower_limit(
        text,
        "Enter the units and the range for a, then read the right row.",
        units,
        BetaPrior(Uniform(1, c)),
        method,
        wrong,
    )


_exercise(3)(lambda rng: _hyperprior_limit(rng, "e-bayes", "M-Bayesian (E-Bayes)", "hierarchical"))
_exercise(3)(lambda rng: _hyperprior_limit(rng, "hierarchical", "hierarchical", "e-bayes"))


def _under_loss(rng: Random, loss: str, hint: str) -> Question:
    time, failures = _pick(rng, range(2000, 8000, 250)), _pick(rng, range(1, 4))
    data, prior = _running(time, failures), GammaPrior(1, 500)
    rates = {
        name: estimate(data, prior, "bayes", name).failure_rate for name in ("squared", "entropy", "precautionary")
    }
    return Question(
        f"The prior is worth 1 failure in 500 h, and a test sees {failures} in {time:,} h. "
        f"What is the Bayes estimate of the failure rate per hour, under {loss} loss?",
        rates[loss],
        f"The posterior is Gamma(A, B), with A the failures and B the hours, prior's included. {hint}",
        f"{_call(data, prior, 'bayes', loss)}.failure_rate",
        [
            Mistake(1 / rates[loss], "That is the MTBF. Give the rate."),
            *(Mistake(x, f"That is under {name} loss.") for name, x in rates.items()),
        ],
    )


_exercise(4)(lambda rng: _under_loss(rng, "entropy", "Entropy loss gives (A − 1) / B."))
_exercise(4)(lambda rng: _under_loss(rng, "precautionary", "Precautionary loss gives √(A (A + 1)) / B."))


@_exercise(5)
def _small_test(rng: Random) -> Question:
    units = _pick(rng, range(4, 16))
    text = f"{units} units all survive. Under the default prior, what is the 90% one-sided M-Bayesian lower limit?"
    return _lower_limit(
        text,
        "Enter the units, and read the E-Bayes row.",
        units,
        BetaPrior(),
        "e-bayes",
        {"mle": "That is the classical limit."},
    )


@_exercise(5)
def _coverage(rng: Random) -> Question:
    units, truth = _pick(rng, range(4, 9)), _pick(rng, range(76, 83)) / 100
    coverage = float(operating_characteristics(BetaPrior(), [truth], units=units).coverage.iloc[0])
    return Question(
        f"The true reliability is {truth}, and you test {units} units. With the default prior, "
        "what is the chance that the 90% one-sided M-Bayesian lower limit lies at or below the truth?",
        coverage,
        "Try 0, 1 and 2 failures. Which give a limit above the truth, and how likely are they?",
        f"eb.operating_characteristics(eb.BetaPrior(), [{truth}], units={units}).coverage[0]",
        [
            Mistake(0.9, "That is the stated level. Only a classical limit promises it."),
            Mistake(1 - coverage, "That is the chance of a miss."),
        ],
        0.04,
    )


def _past_tests(rng: Random) -> tuple[list[int], GammaPrior, str]:
    failures = [_pick(rng, x) for x in (range(2), range(9, 13), range(2, 5), range(2), range(6, 9))]
    listed = ", ".join(map(str, failures))
    return (
        failures,
        GammaPrior.from_history(failures, 1000, method="moments"),
        f"Five past tests of 1,000 h each saw {listed} failures.",
    )


@_exercise(6)
def _fitted_prior(rng: Random) -> Question:
    _, prior, story = _past_tests(rng)
    a, b = means_of(prior)
    return Question(
        f"{story} Fit a prior by moments. How many hours of testing is it worth (its b)?",
        b,
        "Clear the table of past tests, type these in, and fit by moments.",
        f"{source(prior)}.b",
        [
            Mistake(a, "That is a, the prior's failures."),
            Mistake(5000.0, "That is all the hours pooled, as if the five were one product."),
            Mistake(b / a, "That is the prior's MTBF, b / a."),
        ],
    )


@_exercise(6)
def _borrowed_strength(rng: Random) -> Question:
    _, prior, story = _past_tests(rng)
    data = GroupedTest([time := _pick(rng, range(400, 1500, 100))], [1])
    mtbf = estimate(data, prior, "bayes").mtbf
    return Question(
        f"{story} A new unit runs {time:,} h with no failure. "
        "With the prior fitted by moments, what is its MTBF estimate?",
        mtbf,
        "Add the new hours to b, and divide by a.",
        f"{_call(data, prior, 'bayes')}.mtbf",
        [
            Mistake(1 / mtbf, _RATE),
            Mistake(means_of(prior)[1] / means_of(prior)[0], "That is the prior alone. Add the new hours."),
        ],
    )


def _stepped(rng: Random) -> tuple[StepStressTest, str]:
    voltage = arguments_of(load("voltage"))
    use, units = _pick(rng, range(29, 35)), _pick(rng, range(30, 60, 5))
    story = (
        f"Suppose that the voltage test had {units} units and the same failures, and that the use stress is {use} V."
    )
    voltage.update(units=units, use_stress=use)
    return StepStressTest(**voltage), story


def _step_call(data: StepStressTest) -> str:
    return f"eb.estimate({source(data)}, method='mle')"


@_exercise(7)
def _acceleration(rng: Random) -> Question:
    data, story = _stepped(rng)
    alpha = estimate(data, None, "mle").acceleration
    return Question(
        f"{story} By the MLE, how many times faster do units fail in the first step than in use?",
        alpha,
        "Change the units and the use stress, and choose the figure Acceleration.",
        f"{_step_call(data)}.acceleration",
        [
            Mistake(1 / alpha, "That is upside down: stress makes failures come faster."),
            Mistake(estimate(data).acceleration, "That is the E-Bayes row."),
        ],
    )


@_exercise(7)
def _life_in_use(rng: Random) -> Question:
    data, story = _stepped(rng)
    fit = estimate(data, None, "mle")
    life = fit.limits("mtbf", 0.9, "lower").lower
    return Question(
        f"{story} What is the classical 90% one-sided lower limit on the mean life in use, in hours?",
        life,
        "Choose the figure Mean life, and read the MLE row.",
        f'{_step_call(data)}.limits("mtbf", 0.9, "lower").lower',
        [Mistake(fit.mtbf, _ESTIMATE), Mistake(1 / life, _RATE), Mistake(fit.limits("mtbf", 0.9).lower, _TWO_SIDED)],
    )


@_exercise(8)
def _b10(rng: Random) -> Question:
    times, running = [_pick(rng, range(low, low + 100, 10)) for low in (200, 350, 480)], _pick(rng, range(4, 10))
    data = LifeTest([*times, 600], [True, True, True, False], [1, 1, 1, running])
    fit = estimate(data, WeibullPrior(), "mle")
    return Question(
        f"Bearings fail at {times[0]}, {times[1]} and {times[2]} h, and {running} more still run at 600 h. "
        "By the Weibull MLE, what is the B10 life, in hours?",
        fit.reliable_life(0.9),
        "B10 is the reliable life at a reliability of 0.9. Enter the running bearings as suspensions (S).",
        f"{_call(data, WeibullPrior(), 'mle')}.reliable_life(0.9)",
        [
            Mistake(fit.reliable_life(0.1), "By then 90% have failed. B10 is when 10% have."),
            Mistake(
                estimate(data, None, "mle").reliable_life(0.9), "That assumes a constant rate. Use the Weibull model."
            ),
            Mistake(
                estimate(LifeTest(times, True), WeibullPrior(), "mle").reliable_life(0.9),
                "That leaves out the bearings that still run.",
            ),
        ],
    )


@_exercise(8)
def _weibayes(rng: Random) -> Question:
    units, time = _pick(rng, range(4, 9)), _pick(rng, range(1400, 2100, 100))
    data = LifeTest([time], [False], [units])

    def limit(shape: float, side: str = "lower") -> float:
        return float(estimate(data, WeibullPrior(shape=shape), "mle").limits("reliability", 0.9, side, at=1000).lower)

    return Question(
        f"{units} bearings run {time:,} h with no failure, and the shape is known to be 2. "
        "What is the classical 90% one-sided lower limit on the reliability at 1,000 h?",
        limit(2),
        f"With shape 2, a unit that lasts {time:,} h counts as ({time / 1000})² units that last 1,000 h.",
        f'{_call(data, WeibullPrior(shape=2), "mle")}.limits("reliability", 0.9, "lower", at=1000).lower',
        [Mistake(limit(1), "That assumes shape 1, with no wear-out."), Mistake(limit(2, "two-sided"), _TWO_SIDED)],
    )


@_exercise(9)
def _units_needed(rng: Random) -> Question:
    goal = _pick(rng, range(85, 98)) / 100

    def units(method: str = "mle", failures: int = 1, level: float = 0.9) -> int:
        return plan(BetaPrior(), reliability=goal, failures=failures, level=level, method=method).units or 0

    return Question(
        f"With no prior, how many units show a reliability of {goal} at the 90% level, if one failure is allowed?",
        units(),
        "Set the goal and the failures, and read the Classical column.",
        f'eb.plan(eb.BetaPrior(), reliability={goal}, failures=1, method="mle").units',
        [
            Mistake(units(failures=0), "That plan allows no failure."),
            Mistake(units("e-bayes"), "That plan leans on the prior."),
            Mistake(units(level=0.95), _TWO_SIDED),
        ],
    )


@_exercise(9)
def _producer_risk(rng: Random) -> Question:
    truth = _pick(rng, range(950, 985, 5)) / 1000
    test = plan(BetaPrior(), reliability=0.9, method="mle")
    risk = 1 - test.pass_probability(truth)
    return Question(
        f"A plan tests {test.units} units and allows no failure. Your product is good: its reliability is {truth}. "
        "What is the chance that it fails the test?",
        risk,
        f"All {test.units} must survive for it to pass.",
        f'1 - eb.plan(eb.BetaPrior(), reliability=0.9, method="mle").pass_probability({truth})',
        [
            Mistake(1 - risk, "That is the chance that it passes."),
            Mistake(test.consumer_risk, "That is the consumer's risk."),
        ],
    )
