"""The equations and data that entromatch exports, and their text in other languages."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from types import ModuleType
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .plan import Json

Array = NDArray[np.float64]
INPUT = re.compile(r"\b([ypdu])(\d+)\b")
STEP = re.compile(r"\bv\d+\b")


@dataclass(frozen=True)
class StraightLine:
    """Assignments over the state y, the parameters p, their logarithms u and a row of data d, each numbered from 0."""

    steps: list[list[str]]
    outputs: list[str]

    def uses(self, letter: str) -> list[int]:
        text = " ".join([formula for _, formula in self.steps] + self.outputs)
        return sorted({int(index) for found, index in INPUT.findall(text) if found == letter})

    def lines(self, declaration: str, first: int = 0, scalars: str = "") -> list[str]:
        """The steps, after reading the inputs from arrays that count from `first`. Scalars are not read."""
        letters = [letter for letter in "ypdu" if letter not in scalars]
        reads = [[f"{letter}{i}", f"{letter}[{i + first}]"] for letter in letters for i in self.uses(letter)]
        return [f"{declaration}{name} = {formula};" for name, formula in reads + self.steps]

    def c(self, name: str, inputs: str) -> str:
        """A function of arrays. All but the parameters hold each number LANES times in a row."""
        arguments = "".join(f"const double *restrict {letter}, " for letter in inputs)
        stores = [f"out[{i}] = {output};" for i, output in enumerate(self.outputs)]
        body = re.sub(r"\b(y|d|out)\[(\d+)]", r"\1[\2 * LANES + lane]", "\n".join(self.lines("const double ") + stores))
        loop = f"for (int lane = 0; lane < LANES; lane++) {{\n{body}\n}}"
        return f"static inline void {name}({arguments}double *restrict out) {{\n{loop}\n}}\n"

    def python(self, arguments: str, library: ModuleType) -> Callable[..., list[Any]]:
        """A function of arrays whose first axis is the input's number; further axes broadcast."""
        scope = {name: getattr(library, name) for name in ("exp", "log", "sqrt", "pow")}
        exec("\n ".join([f"def function({arguments}):", *self.lines(""), f"return [{', '.join(self.outputs)}]"]), scope)
        function: Callable[..., list[Any]] = scope["function"]
        return function

    def formulas(self) -> list[str]:
        """Each output written out in full for SBML, where the inputs are y_0, p_0 and so on."""
        known: dict[str, str] = {}

        def expanded(formula: str) -> str:
            renamed = INPUT.sub(r"\1_\2", formula.replace("log(", "ln("))
            return STEP.sub(lambda step: known[step.group()], renamed)

        for name, formula in self.steps:
            known[name] = f"({expanded(formula)})"
        return [expanded(output) for output in self.outputs]


class Posterior:
    """One workload, as `ExportedPosterior` describes it."""

    def __init__(self, exported: Json):
        self.values: Array = np.array(exported["values"])
        self.priors: list[Json] = exported["priors"]
        self.means: int = exported["means"]
        self.tracked: bool = exported["tracked"]
        self.times: Array = np.array(exported["times"]) - exported["start"]
        self.rows: Array = np.array(exported["rows"])
        self.log_jacobian: float = exported["logJacobian"]
        self.initial, self.slope, self.observe, self.prior = (
            StraightLine(**exported[name]) for name in ("initial", "slope", "observe", "prior")
        )
        self.size = len(self.slope.outputs)
        self._prior = self.prior.python("u", np)

    def log_prior(self, u: Array) -> tuple[float, Array]:
        """The value and gradient, by complex steps."""
        value = self._prior(u[:, None] + 1e-30j * np.eye(len(u)))[0]
        return float(value[0].real), value.imag * 1e30


def sbml(
    initial: list[float], parameters: list[float], formulas: list[str], changes: list[list[float]] | None = None
) -> str:
    """A model whose formulas are rate rules or, given their changes, the rates of reactions."""
    import libsbml

    document = libsbml.SBMLDocument(3, 2)
    model = document.createModel("exported")
    compartment = model.createCompartment()
    compartment.initDefaults()
    compartment.setId("cell")
    compartment.setSize(1)
    for i, amount in enumerate(initial):
        species = model.createSpecies()
        species.initDefaults()
        species.setId(f"y_{i}")
        species.setCompartment("cell")
        species.setHasOnlySubstanceUnits(True)
        species.setInitialAmount(amount)
    for i, value in enumerate(parameters):
        parameter = model.createParameter()
        parameter.initDefaults()
        parameter.setId(f"p_{i}")
        parameter.setValue(value)
    for i, formula in enumerate(formulas):
        if changes is None:
            law = model.createRateRule()
            law.setVariable(f"y_{i}")
        else:
            reaction = model.createReaction()
            reaction.setId(f"r_{i}")
            reaction.setReversible(False)
            law = reaction.createKineticLaw()
            for j, change in enumerate(changes[i]):
                species = model.getSpecies(j)
                if change:
                    (reaction.addProduct if change > 0 else reaction.addReactant)(species, abs(change))
                elif f"y_{j}" in formula:
                    reaction.addModifier(species)
        law.setMath(libsbml.parseL3Formula(formula))
    return str(libsbml.writeSBMLToString(document))
