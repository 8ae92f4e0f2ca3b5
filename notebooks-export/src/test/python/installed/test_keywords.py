"""Holds each function's keywords against its command's flags, which the completion script lists."""

import inspect
import re
import subprocess
import sys
from collections.abc import Callable
from typing import Any, Literal, get_args, get_origin, get_type_hints

import pytest

import entromatch
from entromatch import _types

Commands = dict[str, str]


@pytest.fixture(scope="module")
def commands() -> Commands:
    script = subprocess.check_output([sys.executable, "-m", "entromatch", "completion"], encoding="utf-8")
    found = dict(re.findall(r"^function _picocli_entromatch_(\w+)\(\) \{(.*?)^\}", script, re.M | re.S))
    return {name: body for name, body in found.items() if name not in ("completion", "help")}


def flags(completion: str, kind: str) -> set[str]:
    listed = re.findall(r"'--([\w-]+)'", re.findall(rf"local {kind}_opts=.*", completion)[0])
    return {name.replace("-", "_") for name in listed} - {"help", "version"}


def keywords(function: Callable[..., Any]) -> dict[str, Any]:
    """With their types."""
    parameters = inspect.signature(function).parameters.values()
    assert all(each.kind is not each.VAR_KEYWORD for each in parameters)
    hints = get_type_hints(function, localns=vars(_types))
    return {each.name.rstrip("_"): hints[each.name] for each in parameters if each.kind is each.KEYWORD_ONLY}


def choices(hint: Any) -> set[str]:
    return set(get_args(hint)) if get_origin(hint) is Literal else set().union(*map(choices, get_args(hint)))


def test_each_flag_is_a_keyword_of_its_kind(commands: Commands) -> None:
    assert {"fit", "batch", "example"} < set(commands)
    for name, completion in commands.items():
        hints = keywords(getattr(entromatch, name))
        assert set(hints) == flags(completion, "flag") | flags(completion, "arg"), name
        assert {key for key, hint in hints.items() if hint in (bool, bool | None)} == flags(completion, "flag"), name


def test_each_keyword_has_its_flags_choices(commands: Commands) -> None:
    assert "--method values" in commands["fit"]
    for name, completion in commands.items():
        listed = re.findall(r"local \w+=\((.*)\) # --([\w-]+) values", completion)
        expected = {flag.replace("-", "_"): set(re.findall(r'"(.*?)"', values)) for values, flag in listed}
        typed = {key: choices(hint) for key, hint in keywords(getattr(entromatch, name)).items() if choices(hint)}
        assert typed == expected, name


def test_the_classes_take_their_commands_keywords() -> None:
    assert keywords(entromatch.Run.predict) == keywords(entromatch.predict)
    for_one_point = ("gradient", "simulations")
    expected = {name: hint for name, hint in keywords(entromatch.loglik).items() if name not in for_one_point}
    assert keywords(entromatch.Problem.__init__) == expected
