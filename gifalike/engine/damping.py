"""The logarithmic axis of Laplace spectra."""

from dataclasses import dataclass

from gifalike.formats.gifa_header import Rates


@dataclass
class Damping:
    """`low` and `high` are what `$dmin` and `$dmax` show: a rate times `factor`."""

    low: float = 1.0
    high: float = 10.0
    factor: float = 1.0

    @property
    def rates(self) -> tuple[float, float, float]:
        """The ends without the factor, then the factor: what a data file holds."""
        return self.low / self.factor, self.high / self.factor, self.factor

    def take(self, rates: Rates) -> None:
        """The inverse of `rates`. What is None stays as it is."""
        if any(rates):
            low, high, factor = (new or old for new, old in zip(rates, self.rates, strict=True))
            self.low, self.high, self.factor = low * factor, high * factor, factor
