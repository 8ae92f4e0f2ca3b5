from pathlib import Path
from typing import Any

import anndata
import numpy as np
import pandas as pd
import polars as pl
import pytest
from samples import POISSON
from scipy import sparse

import entromatch

GENES = ["01", "NA", 'heat shock "protein" 70, a b c d']
COUNTS = np.array([[7, 0, 9, 18], [0, 0, 1, 0], [2, 2, 0, 3]])
FRAME = pd.DataFrame(COUNTS, index=GENES)
NAMED = FRAME.rename_axis("gene").add_prefix("cell")
FORMS = {
    "numbered cells": FRAME,
    "cells with any numbers": FRAME.set_axis([10, 3, 47, 5], axis="columns").rename_axis("transcript"),
    "cells with numbers as text": FRAME.set_axis(["10", "3", "47", "5"], axis="columns").rename_axis("transcript"),
    "gene column": NAMED.reset_index(),
    "last gene column": FRAME.assign(symbol=GENES).set_axis([5, 2, 9]),
    "kept index": NAMED.reset_index().set_index("gene", drop=False),
    "annotations": NAMED.assign(Length=[1500, 900, 700], variable=[True, False, True]),
    "polars": pl.DataFrame(NAMED.reset_index().to_dict("list")),
}

anndata.settings.allow_write_nullable_strings = True


def fitted(source: Any, matrix: Any = "mrna", **options: Any) -> pd.DataFrame:
    return entromatch.batch(POISSON, source, matrix=matrix, no_report=True, no_predictive=True, **options).estimates


def annotated(main: Any, **parts: Any) -> anndata.AnnData:
    return anndata.AnnData(main, obs=pd.DataFrame(index=list("abcd")), var=pd.DataFrame(index=GENES), **parts)


@pytest.fixture(scope="module")
def expected() -> pd.DataFrame:
    return fitted(NAMED)


def test_each_gene_has_its_conjugate_posterior(expected: pd.DataFrame) -> None:
    assert expected["group"].tolist() == GENES
    assert (abs(expected["mean"] - (2 + COUNTS.sum(axis=1)) / 4.5) < 4 * expected["mcse"]).all()


@pytest.mark.parametrize("form", FORMS)
def test_each_frame_is_the_same_matrix(form: str, expected: pd.DataFrame) -> None:
    pd.testing.assert_frame_equal(fitted(FORMS[form]), expected)


@pytest.mark.parametrize("storage", [np.float32, sparse.csr_matrix, sparse.csc_array])
def test_an_anndata_reads_in_memory_backed_and_by_path(storage: Any, expected: pd.DataFrame, tmp_path: Path) -> None:
    cells = annotated(storage(COUNTS.T))
    cells.write_h5ad(tmp_path / "cells.h5ad")
    backed = anndata.read_h5ad(tmp_path / "cells.h5ad", backed="r")
    for source in (cells, backed, tmp_path / "cells.h5ad"):
        pd.testing.assert_frame_equal(fitted(source), expected)
    backed.file.close()
    pd.testing.assert_frame_equal(fitted(backed), expected)
    assert fitted(cells[:, GENES[:1]])["mean"].tolist() == expected["mean"][:1].tolist()


@pytest.mark.parametrize("saved", [False, True])
@pytest.mark.parametrize(
    ("main", "message"),
    [(np.log1p(COUNTS.T), r"^X: '01' has the value 2\.07\d*, but mrna is a count"), (None, "there is no 'X'")],
)
def test_a_layer_is_chosen_where_x_holds_no_counts(
    main: Any, message: str, saved: bool, expected: pd.DataFrame, tmp_path: Path
) -> None:
    source = annotated(main, layers={"counts": sparse.csr_matrix(COUNTS.T)})
    if saved:
        source.write_h5ad(tmp_path / "cells.h5ad")
        source = str(tmp_path / "cells.h5ad")
    with pytest.raises(entromatch.InputError, match=message + r".*matrix=\{'mrna': 'counts'\}"):
        fitted(source)
    pd.testing.assert_frame_equal(fitted(source, {"mrna": "counts"}), expected)


def test_two_layers_with_a_depth_for_each_cell_have_their_conjugate_posteriors() -> None:
    model = """
        param a = 1 ~ gamma(2, 0.5)
        param b = 1 ~ gamma(2, 0.5)
        input depth = 1
        start steady
        state U = 0
        state S = 0
        -> U; a
        U -> ; U
        -> S; b
        S -> ; S
        observe u ~ binomial(U, depth)
        observe s ~ binomial(S, depth)
    """
    cells = annotated(None, layers={"nascent": COUNTS.T, "mature": sparse.csr_matrix(COUNTS.T // 2)})
    cells.obs["size"] = [0.5, 0.1, 0.6, 0.8]
    options = {"matrix": {"u": "nascent", "s": "mature"}, "no_report": True, "no_predictive": True}
    found = entromatch.batch(model, cells, inputs={"depth": "size"}, **options).estimates
    expected = (2 + np.stack([COUNTS, COUNTS // 2], axis=1).sum(axis=2).ravel()) / 2.5
    assert (abs(found["mean"] - expected) < 4 * found["mcse"]).all()
    by_name = cells.obs.rename(columns={"size": "depth"}).rename_axis("cell").iloc[::-1]
    pd.testing.assert_frame_equal(entromatch.batch(model, cells, inputs=by_name, **options).estimates, found)
    with pytest.raises(entromatch.InputError, match=r"obs has no column 'sise'\. Its columns are: 'size'"):
        entromatch.batch(model, cells, inputs={"depth": "sise"}, **options)


def test_raw_has_its_own_genes(expected: pd.DataFrame, tmp_path: Path) -> None:
    cells = annotated(np.log1p(COUNTS.T))
    cells.raw = annotated(sparse.csr_matrix(COUNTS.T))
    cells[:, GENES[:1]].copy().write_h5ad(tmp_path / "cells.h5ad")
    pd.testing.assert_frame_equal(fitted(tmp_path / "cells.h5ad", {"mrna": "raw"}), expected)


def test_antibodies_are_no_genes() -> None:
    cells = annotated(COUNTS.T)
    cells.var["feature_types"] = pd.Categorical(["Gene Expression", "Antibody Capture", "Gene Expression"])
    assert fitted(cells)["group"].tolist() == [GENES[0], GENES[2]]
    assert fitted(cells, feature_type="Antibody Capture")["group"].tolist() == [GENES[1]]


def test_a_missing_value_is_no_zero(expected: pd.DataFrame) -> None:
    cells = anndata.AnnData(np.vstack([COUNTS.T, np.full(3, np.nan)]), var=pd.DataFrame(index=GENES))
    pd.testing.assert_frame_equal(fitted(cells), expected)


@pytest.mark.parametrize(
    ("source", "matrix", "message"),
    [
        (annotated(COUNTS.T), {"mrna": "spliced"}, "there is no 'spliced' to fit. The AnnData has 'X'"),
        (annotated(COUNTS.T), {}, "name an observable"),
        (annotated(COUNTS.T), {"a": "X", "b": "X"}, "needs a model that observes a and b"),
        (annotated(COUNTS.T), None, "an AnnData needs matrix="),
        (FRAME, {"mrna": "counts"}, "only an AnnData"),
        (COUNTS, "mrna", "expected a path, a DataFrame"),
        ("absent.h5ad", "mrna", "absent.h5ad: no such file"),
    ],
)
def test_a_wrong_choice_is_named(source: Any, matrix: Any, message: str) -> None:
    with pytest.raises(entromatch.InputError, match=message):
        fitted(source, matrix)
