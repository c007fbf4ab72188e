"""pyproject.toml, requirements.txt and constraints.txt say the same."""

import re
import tomllib
from importlib import metadata

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from pfsoas.locations import APP_FOLDER

PROJECT = tomllib.loads((APP_FOLDER / "pyproject.toml").read_text("utf-8"))["project"]
NEEDED, DEV = PROJECT["dependencies"], PROJECT["optional-dependencies"]["dev"]
TESTED_ON = {"extra": "", "sys_platform": "linux", "platform_system": "Linux", "python_version": "3.11"}


def lines(name):
    return [line for line in (APP_FOLDER / name).read_text("utf-8").splitlines() if line and not line.startswith("#")]


def pins():
    pairs = (line.split("==") for line in lines("constraints.txt"))
    return {canonicalize_name(name): version for name, version in pairs}


def not_met_by_the_pins(requirements):
    pinned = pins()
    return [
        str(each)
        for each in map(Requirement, requirements)
        if not each.marker or each.marker.evaluate(TESTED_ON)
        if not (version := pinned.get(canonicalize_name(each.name))) or version not in each.specifier
    ]


def test_requirements_txt_is_the_dependencies_and_pytest():
    (pytest,) = (line for line in DEV if Requirement(line).name == "pytest")
    assert sorted(lines("requirements.txt")) == sorted([*NEEDED, pytest])


def test_a_constraint_is_only_a_name_and_a_version():
    assert [line for line in lines("constraints.txt") if not re.fullmatch(r"[\w.-]+==[\w.]+", line)] == []
    assert "://" not in (APP_FOLDER / "constraints.txt").read_text("utf-8")


def test_every_dependency_has_a_tested_version_within_its_range():
    assert not_met_by_the_pins([*NEEDED, *DEV]) == []
    assert not_met_by_the_pins(["streamlit<1", "unlisted"]) == ["streamlit<1", "unlisted"]


def test_so_has_everything_that_the_tested_versions_need():
    pinned = pins()
    installed = [each for each in metadata.distributions() if pinned.get(canonicalize_name(each.name)) == each.version]
    assert not_met_by_the_pins(line for each in installed for line in each.requires or ()) == []
