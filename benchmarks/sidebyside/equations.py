"""The equations that entromatch exports, and their text in other languages."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from types import ModuleType
from typing import Any

INPUT = re.compile(r"\b(y)(\d+)\b")
STEP = re.compile(r"\bv\d+\b")


@dataclass(frozen=True)
class StraightLine:
    """Assignments over the state y, which is numbered from 0."""

    steps: list[list[str]]
    outputs: list[str]

    def lines(self, declaration: str) -> list[str]:
        """The steps, after reading the state from an array."""
        text = " ".join([formula for _, formula in self.steps] + self.outputs)
        reads = [[f"y{i}", f"y[{i}]"] for i in sorted({int(index) for _, index in INPUT.findall(text)})]
        return [f"{declaration}{name} = {formula};" for name, formula in reads + self.steps]

    def c(self, name: str) -> str:
        """A function of arrays, which hold each number LANES times in a row."""
        stores = [f"out[{i}] = {output};" for i, output in enumerate(self.outputs)]
        body = re.sub(r"\b(y|out)\[(\d+)]", r"\1[\2 * LANES + lane]", "\n".join(self.lines("const double ") + stores))
        loop = f"for (int lane = 0; lane < LANES; lane++) {{\n{body}\n}}"
        return f"static inline void {name}(const double *restrict y, double *restrict out) {{\n{loop}\n}}\n"

    def python(self, arguments: str, library: ModuleType) -> Callable[..., list[Any]]:
        """A function of arrays whose first axis is the input's number; further axes broadcast."""
        scope = {name: getattr(library, name) for name in ("exp", "log", "sqrt", "pow")}
        exec("\n ".join([f"def function({arguments}):", *self.lines(""), f"return [{', '.join(self.outputs)}]"]), scope)
        function: Callable[..., list[Any]] = scope["function"]
        return function

    def formulas(self) -> list[str]:
        """Each output written out in full for SBML, where the states are y_0, y_1 and so on."""
        known: dict[str, str] = {}

        def expanded(formula: str) -> str:
            renamed = INPUT.sub(r"\1_\2", formula.replace("log(", "ln("))
            return STEP.sub(lambda step: known[step.group()], renamed)

        for name, formula in self.steps:
            known[name] = f"({expanded(formula)})"
        return [expanded(output) for output in self.outputs]


def sbml(initial: list[float], formulas: list[str], changes: list[list[float]]) -> str:
    """A model whose formulas are the rates of reactions."""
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
    for i, formula in enumerate(formulas):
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
