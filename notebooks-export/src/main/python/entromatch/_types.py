"""The types of the commands' arguments. The choices are those of the flags."""

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, Protocol, TypeAlias

import pandas as pd
from numpy.typing import NDArray


class PolarsFrame(Protocol):
    """Eager or lazy. Polars is not named, since it need not be installed."""

    def collect_schema(self) -> Any: ...


class AnnData(Protocol):
    """Nor need anndata be."""

    @property
    def var_names(self) -> Any: ...


File: TypeAlias = str | os.PathLike[str]
Frame: TypeAlias = pd.DataFrame | PolarsFrame | Mapping[str, Any] | Sequence[Mapping[str, Any]] | NDArray[Any]
Table: TypeAlias = File | Frame
Tables: TypeAlias = Table | Sequence[Table] | Mapping[str, Table]
Times: TypeAlias = str | float | Iterable[float]

# A flag that is repeated as NAME=VALUE takes a dict, or that text once or in a list.
Settings: TypeAlias = Mapping[str, float | str] | pd.Series | Iterable[str]
Pairs: TypeAlias = Mapping[str, str] | Iterable[str]
Headers: TypeAlias = Mapping[str, str | int] | Iterable[str]
Courses: TypeAlias = Mapping[str, Mapping[float, float] | pd.Series | str] | Iterable[str]

Method: TypeAlias = Literal[
    "em", "em-quadrature", "lna", "ode", "sde", "ssa", "leap", "mixture", "fsp", "particle", "marginal"
]
Contender: TypeAlias = Literal[
    "ode", "lna", "em", "em-quadrature", "em-corrected", "mixture", "fsp", "particle", "marginal"
]
Integrator: TypeAlias = Literal["auto", "runge-kutta", "stiff", "adams-moulton"]
Scheme: TypeAlias = Literal["splitting", "euler"]
Optimizer: TypeAlias = Literal["lbfgs", "nelder-mead"]
Sampler: TypeAlias = Literal["auto", "nuts", "metropolis", "smc", "laplace", "none", "independence", "importance"]
Correction: TypeAlias = Literal["auto", "on", "off"] | bool
Objective: TypeAlias = Literal["posterior", "likelihood"]
Design: TypeAlias = Literal["snapshot", "tracked", "moments"]
