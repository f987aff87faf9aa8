"""The first family: a fixed number of terms, with no deductible and a shape above 0."""

from dataclasses import dataclass
from decimal import Decimal

from .draws import (
    AT_POINTS,
    AT_PROBABILITIES,
    MODELS,
    Case,
    Draws,
    draw_probability,
    rounded,
    size_group,
    text,
)

PLACES = ("body", "body", "knot", "beside a knot", "left tail", "right tail")


@dataclass(frozen=True)
class Law:
    """A law with beta = 1 and mu = 0. `width` is (tau - mu) / beta, and infinite for the unbounded model."""

    model: str
    n: int
    alpha: Decimal
    width: Decimal

    def moment(self, order: int, cap: Decimal) -> Decimal:
        """E (1 + X)^order, for a term that is censored or truncated at `cap`."""
        top, power = 1 + cap, order - self.alpha
        integral = top.ln() if power == 0 else (top**power - 1) / power
        if self.alpha == 0:
            return integral / top.ln()
        below = self.alpha * integral
        if self.model == "censored" and cap == self.width:
            return below + top**power
        return below / (1 - top**-self.alpha)

    def body(self, draws: Draws) -> tuple[Decimal, Decimal]:
        """A centre and a spread for the sum, given that no term is beyond a likely largest one."""
        odds = self.n * draws.power_of_ten(0.1, 1)
        cap = min(self.width, odds ** (1 / self.alpha) - 1) if self.alpha > 0 else self.width
        mean = self.moment(1, cap)
        return self.n * (mean - 1), (self.n * (self.moment(2, cap) - mean**2)).sqrt()


def draw_law(draws: Draws) -> Law:
    model = draws.choice(MODELS)
    n = int(draws.power_of_ten(0, 9, digits=10))
    whole = Decimal(int(draws.power_of_ten(0, draws.choice((1, 3)))))
    near_whole = whole + draws.choice((-1, 1)) * draws.power_of_ten(-20, -3, digits=1)
    alpha = draws.choice((whole, near_whole) + (draws.power_of_ten(-3, 3),) * 6)
    return Law(model, n, alpha, Decimal("inf") if model == "unbounded" else draws.power_of_ten(-9, 15))


def draw_knot(draws: Draws, law: Law, centre: Decimal) -> Decimal:
    """An inner knot where there is one: any, or the nearest to the body."""
    index = draws.choice((draws.integer(1, law.n), round(centre / law.width)))
    return max(1, min(index, law.n - 1)) * law.width


def draw_point(draws: Draws, law: Law, place: str) -> Decimal:
    centre, spread = law.body(draws)
    top = law.n * law.width
    if place == "knot":
        return draw_knot(draws, law, centre)
    if place == "beside a knot":
        knot = draw_knot(draws, law, centre)
        return knot + (-1 if knot == top else draws.choice((-1, 1))) * law.width * draws.power_of_ten(-30, -1)

    side = {"body": draws.choice((-1, 1)), "left tail": -1, "right tail": 1}[place]
    deviations = Decimal(draws.uniform(0, 3)) if place == "body" else draws.power_of_ten(0.7, 2)
    point = rounded(centre + side * deviations * spread, 24)
    if 0 < point < top and (place == "body" or draws.integer(0, 2) == 0):
        return point
    decades = 0.3 if place == "body" else draws.choice((2, 12, 300))
    if side < 0:
        return rounded(centre * draws.power_of_ten(-decades, -0.01), 12)
    if law.model == "unbounded":
        return rounded(centre * draws.power_of_ten(0.01, decades), 12)
    return top - rounded((top - centre) * draws.power_of_ten(-min(decades, 40), -0.01), 12)


def draw_case(seed: int, number: int) -> Case:
    draws = Draws(seed, number)
    law = draw_law(draws)
    quantity = draws.choice(AT_POINTS + AT_PROBABILITIES)
    has_knots = law.model != "unbounded" and quantity in AT_POINTS
    place = draws.choice([place for place in PLACES if has_knots or "knot" not in place])
    beta = Decimal(draws.choice(("1", "1", "0.001", "250000")))
    mu = draws.choice((Decimal(0), beta, Decimal(-3)))
    if quantity in AT_PROBABILITIES:
        x = draw_probability(draws, quantity, place)
    else:
        point = draw_point(draws, law, place)
        if abs(point.adjusted()) > 40:
            mu = Decimal(0)  # or x would be hundreds of digits long
        x = law.n * mu + beta * point
    options = {
        "model": law.model,
        "n": str(law.n),
        "alpha": text(law.alpha),
        "beta": text(beta),
        "mu": text(mu),
    }
    if law.model != "unbounded":
        options["tau"] = text(mu + beta * law.width)
    groups = {"model": law.model, "n": size_group(Decimal(law.n)), "place": place, "quantity": quantity}
    return Case(number, options | {"quantity": quantity}, text(x), groups)
