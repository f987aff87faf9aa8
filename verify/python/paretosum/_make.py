"""The ways to make a law."""

from dataclasses import dataclass
from typing import Any, TypeAlias

from . import _core
from ._law import Law
from ._numbers import Number, Plain, plain, spell
from ._parameters import checked, from_cells

Omissible: TypeAlias = "Number | None"

SCIPY_FAMILIES = ("pareto", "lomax", "truncpareto", "genpareto")


@dataclass(frozen=True)
class Count:
    """A random number of terms, to give as `n`. See `poisson`, `binomial` and `negative_binomial`."""

    parameters: tuple[tuple[str, Plain], ...]


def make_count(**parameters: Omissible) -> Count:
    Law(model="unbounded", alpha=1, **parameters)  # A bad count is refused where it is written.
    return Count(tuple(checked(parameters).items()))


def poisson(mean: Number) -> Count:
    """A Poisson number of terms."""
    return make_count(count="poisson", count_mean=mean)


def binomial(size: Number, prob: Number) -> Count:
    """A binomial number of terms, as in R's dbinom and SciPy's binom."""
    return make_count(count="binomial", count_size=size, count_prob=prob)


def negative_binomial(size: Number, prob: Omissible = None, *, mean: Omissible = None) -> Count:
    """A negative binomial number of terms, as in R's dnbinom and SciPy's nbinom, or else by its mean."""
    return make_count(count="negative-binomial", count_size=size, count_prob=prob, count_mean=mean)


def make_sum(model: str, n: "Count | Omissible", /, **parameters: Omissible) -> Law:
    count: dict[str, Any] = dict(n.parameters) if isinstance(n, Count) else {"n": n}
    return Law(model=model, **count, **parameters)


def truncated_sum(
    n: "Count | Omissible" = None,
    alpha: Omissible = None,
    beta: Omissible = None,
    mu: Omissible = None,
    tau: Omissible = None,
    **others: Omissible,
) -> Law:
    """The sum of n Pareto Type II terms, each conditioned on being at most tau.

    alpha is the shape, beta the scale (1) and mu the least value (0). n is a number, or a count such as
    `poisson(5)`. With `deductible=d`, each term is max(X - d, 0). These are other ways to give them:

        cover              tau = deductible + cover
        minimum            Type I: beta = mu = minimum
        exponent           the density falls as this power: alpha = exponent - 1
        gpd_xi, gpd_sigma  the generalised Pareto law: alpha = 1 / xi, beta = sigma / xi

    A float is taken as that double, and an int, str, Fraction or Decimal exactly.
    """
    return make_sum("truncated", n, alpha=alpha, beta=beta, mu=mu, tau=tau, **others)


def censored_sum(
    n: "Count | Omissible" = None,
    alpha: Omissible = None,
    beta: Omissible = None,
    mu: Omissible = None,
    tau: Omissible = None,
    **others: Omissible,
) -> Law:
    """The sum of n terms min(X, tau), where X is Pareto Type II. See `truncated_sum` for the parameters."""
    return make_sum("censored", n, alpha=alpha, beta=beta, mu=mu, tau=tau, **others)


def unbounded_sum(
    n: "Count | Omissible" = None,
    alpha: Omissible = None,
    beta: Omissible = None,
    mu: Omissible = None,
    **others: Omissible,
) -> Law:
    """The sum of n Pareto Type II terms with no bound. See `truncated_sum` for the parameters."""
    return make_sum("unbounded", n, alpha=alpha, beta=beta, mu=mu, **others)


def from_scipy(frozen: Any, n: "Count | Number" = 1, *, model: str | None = None, **others: Omissible) -> Law:
    """The sum of n terms of a frozen `pareto`, `lomax`, `truncpareto` or `genpareto`, converted exactly.

    More parameters may follow, as in `from_scipy(lomax(2), n=5, model="censored", deductible=1, cover=9)`.
    """
    family = getattr(frozen, "dist", None)
    if (
        family is None
        or not type(family).__module__.startswith("scipy.")
        or family.name not in SCIPY_FAMILIES
    ):
        raise ValueError(
            f"from_scipy takes a frozen {', '.join(SCIPY_FAMILIES)}, such as scipy.stats.lomax(2), "
            f"and not {getattr(family, 'name', type(frozen).__name__)}"
        )
    names = [*family.shapes.replace(",", " ").split(), "loc", "scale"]
    theirs = {}
    for name, value in (dict(zip(names, frozen.args, strict=False)) | frozen.kwds).items():
        try:
            theirs[name] = spell(plain(value), exactly=True)
        except TypeError as error:
            raise ValueError(f"{name}: {error}") from None
    ours = from_cells(_core.convert_family(f"scipy.{family.name}", theirs))
    del ours["n"]
    implied = str(ours.pop("model"))
    for name in ours.keys() & others.keys():
        raise ValueError(f"{name} is given twice: the frozen {family.name} sets it too")
    return make_sum(model or implied, n, **ours, **others)
