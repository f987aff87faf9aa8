"""The second family: random counts, deductibles and covers, and truncated laws with a shape of 0 or less."""

import math
from dataclasses import dataclass, replace
from decimal import Decimal

from . import fixed
from .draws import AT_POINTS, AT_PROBABILITIES, Case, Draws, draw_probability, rounded, size_group, text

COUNTS = ("poisson", "binomial", "negative-binomial") * 3 + ("fixed",)
STARTS = ("at 0", "at 0", "above 0", "shifted down", "deductible", "deductible")
PLACES = ("body", "body", "body", "left tail", "right tail", "right tail", "atom", "beside an atom")
KNOT_PLACES = ("knot", "beside a knot")
MOST_TERMS = 10**12


@dataclass(frozen=True)
class Count:
    """Its variance is mean (1 + excess), and it is at most `most`."""

    options: dict[str, str]
    mean: Decimal
    excess: Decimal
    most: int = MOST_TERMS

    def thinned(self, share: Decimal) -> "Count":
        return replace(self, mean=self.mean * share, excess=self.excess * share)

    def variance(self) -> Decimal:
        return self.mean * (1 + self.excess)

    def draw_likely(self, draws: Draws) -> int:
        """A number of terms from the body, given that there are some."""
        spread = max(self.variance().sqrt(), Decimal(1))
        return max(1, min(round(self.mean + Decimal(draws.uniform(-2, 3)) * spread), self.most))


def draw_count(draws: Draws, kind: str) -> Count:
    mean = draws.power_of_ten(*draws.choice(((-9, 9), (-9, 9), (-1, 3))))
    if kind == "fixed":
        n = int(draws.power_of_ten(0, draws.choice((2, 9)), digits=10))
        return Count({"n": str(n)}, Decimal(n), Decimal(-1), n)
    if kind == "poisson":
        return Count({"count": kind, "count-mean": text(mean)}, mean, Decimal(0))
    if kind == "binomial":
        size = math.ceil(max(mean, Decimal(1)) * draws.power_of_ten(0.01, draws.choice((1, 2.9))))
        prob = rounded(mean / size, 6)
        return Count(
            {"count": kind, "count-size": str(size), "count-prob": text(prob)}, size * prob, -prob, size
        )
    shape = draws.choice(
        (Decimal(draws.integer(1, 10)), draws.power_of_ten(-2, 4), draws.power_of_ten(-2, 4))
    )
    odds = mean / shape
    prob = rounded(1 / (1 + odds), 4) if odds > 1 else 1 - rounded(odds / (1 + odds), 4)
    given = draws.choice(({"count-mean": text(mean)}, {"count-prob": text(prob)}))
    return Count({"count": kind, "count-size": text(shape)} | given, mean, odds)


@dataclass(frozen=True)
class Compound:
    """What is left once the deductible is applied, in units of the scale: each term is `offset` + `term`."""

    count: Count
    term: fixed.Law
    offset: Decimal

    def body(self, draws: Draws) -> tuple[Decimal, Decimal]:
        """A centre and a spread for the sum, given that it is not 0."""
        n = max(1, round(self.count.mean))
        centre, spread = replace(self.term, n=n).body(draws)
        centre += n * self.offset
        return centre, (spread**2 + self.count.variance() * (centre / n) ** 2).sqrt()

    def top(self) -> Decimal:
        return self.count.most * (self.offset + self.term.width)

    def into_support(self, draws: Draws, point: Decimal) -> Decimal:
        """Moves a point out of a gap between the sums of k and of k + 1 terms."""
        k = min(int(point / self.offset), self.count.most) if self.offset else self.count.most
        if k > 0 and point < k * (self.offset + self.term.width):
            return point
        k = max(k, 1)
        return k * self.offset + fixed.draw_point(draws, replace(self.term, n=k), "body")


def draw_special_point(draws: Draws, law: Compound, place: str) -> Decimal:
    """An atom or a knot, or a point beside it."""
    k, width = law.count.draw_likely(draws), law.term.width
    if "atom" in place:
        is_censored = law.term.model == "censored"
        point = draws.choice((0, k, k, k)) * (law.offset + width) if is_censored else Decimal(0)
    elif width.is_finite():
        terms = replace(law.term, n=k)
        point = k * law.offset + draws.choice((0, 1, 1, 1)) * fixed.draw_knot(
            draws, terms, terms.body(draws)[0]
        )
    else:
        point = k * law.offset
    if "beside" not in place:
        return point
    side = 1 if point == 0 else -1 if point == law.top() else draws.choice((-1, 1))
    room = width if width.is_finite() else Decimal(1)
    return point + side * min(room, point or room) * draws.power_of_ten(-30, -1)


def draw_point(draws: Draws, law: Compound, place: str) -> Decimal:
    if "atom" in place or "knot" in place:
        return draw_special_point(draws, law, place)
    centre, spread = law.body(draws)
    side = {"body": draws.choice((-1, 1)), "left tail": -1, "right tail": 1}[place]
    deviations = Decimal(draws.uniform(0, 3)) if place == "body" else draws.power_of_ten(0.7, 2)
    point = rounded(centre + side * deviations * spread, 24)
    if not 0 < point < law.top() or (place != "body" and draws.integer(0, 1) == 0):
        is_light = side > 0 and law.term.width.is_finite()
        decades = 0.3 if place == "body" else draws.choice((1, 2, 4) if is_light else (2, 12, 100))
        point = rounded(centre * draws.power_of_ten(0.01, decades) ** side, 12)
        if point >= law.top():
            point = law.top() - rounded((law.top() - centre) * draws.power_of_ten(-decades, -0.01), 12)
    return law.into_support(draws, point)


def draw_level(draws: Draws, law: Compound, quantity: str, place: str) -> Decimal:
    """A probability. Where the sum is nearly always 0, most lie beyond that atom."""
    level = draw_probability(draws, quantity, place)
    if law.count.mean > 1 or draws.integer(0, 3) == 0:
        return level
    above = rounded(law.count.mean * (level if quantity == "isf" else 1 - level) / 2, 6)
    return above if quantity == "isf" else 1 - above


def draw_term(draws: Draws, is_fixed: bool) -> tuple[fixed.Law, str]:
    """A term, and where it starts. With a fixed count it is one that the first family lacks."""
    term, start = fixed.draw_law(draws), draws.choice(STARTS)
    if term.width.is_finite() and draws.integer(0, 1) == 0:
        term = replace(term, width=draws.power_of_ten(-1, 3))
    if term.model == "truncated" and draws.integer(0, 1) == 0:
        tiny, any_size = draws.power_of_ten(-20, -3, digits=1), draws.power_of_ten(-2, 1.5)
        whole = Decimal(draws.integer(2, 5))
        term = replace(term, alpha=-draws.choice((Decimal(0), Decimal(1), whole, tiny, any_size, any_size)))
    return term, "deductible" if is_fixed and term.alpha > 0 else start


def share_above(term: fixed.Law, growth: Decimal) -> Decimal:
    """P(X > d), where d - mu is (growth - 1) beta, and `term` is what lies above d."""
    if term.model != "truncated":
        return growth**-term.alpha
    top = growth * (1 + term.width)
    if term.alpha == 0:
        return 1 - growth.ln() / top.ln()
    return (growth**-term.alpha - top**-term.alpha) / (1 - top**-term.alpha)


def draw_case(seed: int, number: int) -> Case:
    draws = Draws(seed, number + (1 << 31))
    kind = draws.choice(COUNTS)
    count = draw_count(draws, kind)
    term, start = draw_term(draws, kind == "fixed")
    beta = Decimal(draws.choice(("1", "1", "0.001", "250000")))
    offset = Decimal(0)
    if start in ("above 0", "shifted down"):
        offset = draws.choice((Decimal(1), draws.power_of_ten(-3, 2)))
    mu, deductible, growth = offset * beta, Decimal(0), Decimal(1)
    if start == "shifted down":
        deductible = beta * draws.power_of_ten(-1, 1)
        mu += deductible
    elif start == "deductible":
        mu = draws.choice((Decimal(0), beta))
        growth += rounded(draws.power_of_ten(-2, 1.5) / max(Decimal(1), term.alpha), 3)
        deductible = mu + beta * (growth - 1)
    law, scale = Compound(count.thinned(share_above(term, growth)), term, offset), beta * growth

    options = (
        {"model": term.model}
        | count.options
        | {"alpha": text(term.alpha), "beta": text(beta), "mu": text(mu)}
    )
    if deductible:
        options["deductible"] = text(deductible)
    if term.width.is_finite():
        cover = scale * (offset + term.width)
        options |= (
            {"cover": text(cover)}
            if deductible and draws.integer(0, 1)
            else {"tau": text(deductible + cover)}
        )
    quantity = draws.choice((*AT_POINTS, "lev", "lev", *AT_PROBABILITIES))
    if quantity in AT_PROBABILITIES:
        place = draws.choice([place for place in PLACES if "atom" not in place])
        x = draw_level(draws, law, quantity, place)
    else:
        place = draws.choice(PLACES + (KNOT_PLACES if offset or term.width.is_finite() else ()))
        x = scale * draw_point(draws, law, place)
    groups = {
        "model": term.model,
        "count": kind,
        "mean": size_group(count.mean),
        "start": start,
        "alpha": "above 0" if term.alpha > 0 else "0 or less",
        "place": place,
        "quantity": quantity,
    }
    return Case(number, options | {"quantity": quantity}, text(x), groups)
