"""Turns a DataFrame, an AnnData or its file into a matrix of genes by cells that `batch` reads."""

from __future__ import annotations

import csv
import io
import os
from collections.abc import Mapping
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from . import _arguments, _frames
from ._errors import InputError
from ._scratch import file_name, saved

# A dense matrix on disk may not fit in memory, so it is made sparse in blocks of about so many values.
_BLOCK = 20_000_000


@dataclass(frozen=True)
class Matrix:
    """A file whose values measure an observable. The advice is for when those values are refused."""

    observable: str
    file: str
    advice: str = ""


def matrices(source: Any, choice: str | Mapping[str, str], inputs: Any) -> tuple[list[Matrix], Any]:
    """The choice is an observable's name, or maps several to layers of an AnnData. The cells' inputs follow."""
    layers = {choice: "X"} if isinstance(choice, str) else choice
    if not isinstance(layers, Mapping) or not layers:
        raise InputError(f"matrix={choice!r}: name an observable, as in matrix='mrna' or matrix={{'mrna': 'counts'}}")
    if is_h5ad(source):
        annotated = _open(_arguments.path(source))
        with closing(annotated.file):
            return matrices(annotated, layers, inputs)
    if hasattr(source, "var_names"):
        found = [_of_layer(source, observable, layer) for observable, layer in layers.items()]
        return found, _of_obs(source.obs, inputs) if _names_columns(inputs) else inputs
    (observable, layer), *others = layers.items()
    if layer != "X" or others:
        raise InputError(
            f"only an AnnData or its .h5ad file has layers such as '{layer}'. Write matrix='{observable}'."
        )
    if _names_columns(inputs):
        raise InputError("only an AnnData has columns for inputs= to name. Give a table with a row for each cell.")
    if isinstance(source, (str, os.PathLike)):
        return [Matrix(observable, _arguments.path(source))], inputs
    return [Matrix(observable, _of_frame(_frames.as_pandas(source, "counts")))], inputs


def _names_columns(inputs: object) -> bool:
    return isinstance(inputs, Mapping) and all(isinstance(each, str) for each in inputs.values())


def _of_obs(obs: pd.DataFrame, inputs: Mapping[str, str]) -> pd.DataFrame | None:
    for column in inputs.values():
        if column not in obs.columns:
            present = ", ".join(map(repr, obs.columns)) or "none"
            raise InputError(f"the AnnData's obs has no column '{column}'. Its columns are: {present}.")
    return pd.DataFrame({name: obs[column].to_numpy() for name, column in inputs.items()}) if inputs else None


def is_h5ad(source: object) -> bool:
    return isinstance(source, (str, os.PathLike)) and Path(source).suffix.lower() == ".h5ad"


def _of_frame(frame: pd.DataFrame) -> str:
    """A header that could pass for a number is changed, or the line of headers would pass for a gene."""
    headers = [each if isinstance(each, str) and each[:1].isalpha() else f"cell {each}" for each in frame.columns]
    genes = frame.index.get_level_values(0)
    labelled = frame.set_axis(headers, axis="columns").set_axis(genes.rename(None if genes.name is None else "gene"))
    text = labelled.to_csv(na_rep="NA", quoting=csv.QUOTE_NONNUMERIC)
    return str(saved({"counts.csv": text.encode()}))


def _open(file: str) -> Any:
    if not Path(file).is_file():
        raise InputError(f"{file}: no such file")
    try:
        import anndata
    except ImportError:
        raise InputError(f"{file} needs the package anndata. Run: pip install anndata") from None
    try:
        return anndata.read_h5ad(file, backed="r")
    except (OSError, KeyError, TypeError, ValueError) as problem:
        raise InputError(f"{file} cannot be read as an AnnData: {problem}") from None


def _of_layer(annotated: Any, observable: str, layer: str) -> Matrix:
    """An AnnData has cells for rows. It is saved in 10x's form, which stays sparse."""
    from scipy.io import mmwrite

    present = _layers(annotated)
    others = [name for name in present if name != layer]
    example = "counts" if "counts" in others else next(iter(others), "")
    advice = f" The AnnData has {', '.join(map(repr, others))}. Choose as in matrix={{{observable!r}: {example!r}}}."
    if layer not in present:
        raise InputError(f"there is no '{layer}' to fit." + (advice if others else " The AnnData holds no matrix."))
    if layer in annotated.layers:
        values, genes = annotated.layers[layer], annotated.var
    else:
        holder = annotated.raw if layer == "raw" else annotated
        values, genes = holder.X, holder.var
    if 0 in values.shape:
        raise InputError(
            f"the AnnData has {values.shape[0]} cells and {values.shape[1]} genes, so nothing can be fitted"
        )
    entries = io.BytesIO()
    mmwrite(entries, _sparse(values).T, symmetry="general")
    features = genes.filter(["feature_types"]).set_axis(pd.MultiIndex.from_arrays([genes.index, genes.index]))
    files = {
        file_name(layer).lstrip(".") + ".mtx": entries.getvalue(),
        "features.tsv": features.to_csv(sep="\t", header=False).encode(),
        "barcodes.tsv": annotated.obs_names.to_frame().to_csv(sep="\t", header=False, index=False).encode(),
    }
    return Matrix(observable, str(saved(files)), advice if others else "")


def _layers(annotated: Any) -> list[str]:
    """Where there is no X, a backed AnnData raises and one in memory gives None."""
    try:
        has_main = annotated.X is not None
    except KeyError:
        has_main = False
    named = [name for name in annotated.layers if name is not None]
    return list(dict.fromkeys(["X"] * has_main + named + ["raw"] * (annotated.raw is not None)))


def _sparse(values: Any) -> Any:
    from scipy import sparse

    if hasattr(values, "to_memory"):
        values = values.to_memory()
    if sparse.issparse(values):
        whole = sparse.csr_matrix(values, dtype=float, copy=True)
    else:
        step = max(1, _BLOCK // values.shape[1])
        blocks = (np.asarray(values[start : start + step], dtype=float) for start in range(0, values.shape[0], step))
        whole = sparse.vstack([sparse.csr_matrix(block) for block in blocks], format="csr")
    # Two entries for one place would be read as two cells.
    whole.sum_duplicates()
    return whole
