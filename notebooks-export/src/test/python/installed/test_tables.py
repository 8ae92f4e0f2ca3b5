from datetime import date
from typing import Any

import numpy as np
import pandas as pd
import polars as pl
import pytest
from samples import FRAME, MEAN
from scipy import stats

import entromatch

SWITCHED = "input on = 0\n" + MEAN.replace("(x,", "(x + on,")
COLUMNS = FRAME.to_dict("list")
FORMS = {
    "lists": COLUMNS,
    "arrays": {"time": range(1, 5), "y": FRAME["y"].to_numpy()},
    "series": dict(FRAME.items()),
    "polars series": pl.DataFrame(COLUMNS).to_dict(),
    "dicts by row": FRAME.to_dict(),
    "rows": FRAME.to_dict("records"),
    "record array": FRAME.to_records(index=False),
    "one series": FRAME.set_index("time")["y"],
    "polars": pl.DataFrame(COLUMNS),
    "lazy polars": pl.LazyFrame(COLUMNS),
    "kept index": FRAME.set_index("time", drop=False),
    "kept and unnamed levels": FRAME.set_index("time", drop=False, append=True),
}
WEEKS = pd.period_range("2020-12-21", periods=4, freq="W")


@pytest.mark.parametrize("form", FORMS)
def test_each_form_is_the_same_table(form: str) -> None:
    assert entromatch.data(FORMS[form], MEAN)[["time", "y"]].to_dict("list") == COLUMNS


@pytest.mark.filterwarnings("ignore::entromatch.EntromatchWarning")
def test_a_dict_of_tables_holds_conditions_and_any_other_dict_columns() -> None:
    both = entromatch.data({"contrôle": COLUMNS, "Δ": pl.DataFrame(COLUMNS)}, MEAN)
    assert both["condition"].tolist() == ["contrôle"] * 4 + ["Δ"] * 4
    assert set(entromatch.data(COLUMNS | {"condition": "wt"}, MEAN)["condition"]) == {"wt"}


@pytest.mark.parametrize("indexed", [False, True])
def test_no_label_makes_a_comment_of_its_row(indexed: bool) -> None:
    labels = ["#1", "control", "% serum", "//a", '#2, "b"', "# c"]
    frame = pd.DataFrame({"cell": labels, "time": 1, "y": range(len(labels))})
    read = entromatch.data(frame.set_index("cell") if indexed else frame, MEAN)
    assert dict(zip(read["cell"], read["y"], strict=True)) == dict(zip(labels, frame["y"], strict=True))


def test_polars_keeps_its_dates_nulls_and_whole_labels() -> None:
    days = [date(2024, 2, 28), date(2024, 3, 1), date(2024, 3, 2)]
    frame = pl.DataFrame({"cell": [7, 7, None], "time": days, "y": [1.5, 2.5, None]})
    read = entromatch.data(frame, MEAN, time_unit="d").dropna()
    assert read[["cell", "time", "y"]].to_numpy().tolist() == [["7", 0, 1.5], ["7", 2, 2.5]]


@pytest.mark.parametrize(
    "frame",
    [
        FRAME.assign(on=[False, True, True, False]),
        FRAME.assign(on=[False, True, None, False]),
        FRAME.assign(on=pd.array([False, True, None, False])),
        FRAME.assign(on=pd.Categorical([False, True, True, False])),
        FRAME.assign(on=[False, True, True, False]).set_index(["on", "time"]),
        pl.DataFrame(COLUMNS | {"on": [False, True, None, False]}),
    ],
)
def test_a_boolean_input_is_one_or_zero(frame: Any) -> None:
    expected = stats.norm.logpdf(FRAME["y"], [1, 2, 2, 1]).sum()
    assert entromatch.loglik(SWITCHED, frame)["loglik"] == pytest.approx(expected)


@pytest.mark.filterwarnings("ignore::entromatch.EntromatchWarning")
def test_a_boolean_setting_is_one_or_zero() -> None:
    expected = stats.norm.logpdf(FRAME["y"], 2).sum()
    assert entromatch.loglik(SWITCHED, FRAME, set={"on": True})["loglik"] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("frame", "days"),
    [
        (FRAME.assign(time=WEEKS), [0, 7, 14, 21]),
        (FRAME[["y"]].set_index(WEEKS), [0, 7, 14, 21]),
        (FRAME.assign(time=WEEKS).set_index("time", drop=False), [0, 7, 14, 21]),
        (FRAME.assign(time=pd.period_range("2024-01", periods=4, freq="M")), [0, 31, 60, 91]),
        (FRAME.assign(time=pd.period_range("2023", periods=4, freq="Y")), [0, 365, 731, 1096]),
    ],
)
def test_a_period_is_its_first_moment(frame: pd.DataFrame, days: list[int]) -> None:
    assert entromatch.data(frame, MEAN, time_unit="d")["time"].tolist() == days


def test_pandas_own_summaries_keep_their_two_rows_of_headers() -> None:
    cells = pd.DataFrame({"time": [1, 1, 2, 2], "y": [1.0, 3.0, 4.0, 8.0]})
    moments = entromatch.data(cells.groupby("time").agg(["count", "mean", "std"]), MEAN)
    assert moments[["time", "n", "y.mean"]].to_numpy().tolist() == [[1, 2, 2], [2, 2, 6]]


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ({"time": [1, 2], "y": [1]}, "do not make one table"),
        (FRAME.set_index("time", drop=False).assign(time=[5, 6, 7, 8]), "both named 'time', but differ"),
        (np.ones((4, 2)), "expected a path, a DataFrame or a dict of columns"),
    ],
)
def test_what_is_no_table_is_refused(source: Any, message: str) -> None:
    with pytest.raises(entromatch.InputError, match=message):
        entromatch.data(source, MEAN)
