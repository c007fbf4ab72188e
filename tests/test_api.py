"""What is kept for good. Add to these lists with care, and never take from them."""

import inspect
import re
from datetime import datetime

import pytest

import pfsoas
from pfsoas.cli import main
from pfsoas.locations import APP_FOLDER
from tests.cases import make_case

REFERENCE = (APP_FOLDER / "docs/reference.md").read_text("utf-8")
FUNCTIONS = {
    "read_case": "(path, *more, start='', preset='', time_unit='', layout='', timezone='', file_timezone='', unit='', "
    "select=(), column=None, dates='', decimal='', encoding='', machines='', power_unit='', counter='', "
    "closed_orders='', hidden_rows='', struck_rows='')",
    "solve": "(case, method='best', *, seed=1, seconds=None, iterations=None, neighbours=None, tabu_length=None, "
    "slide_step_hours=0.5)",
    "quote": "(result, hours, *, name='New order', release=None, energy_factor=1.0, family='', dates=(), cost=0.0)",
    "write_plan": "(result, folder)",
    "advance": "(result, to, *, frozen_hours=0.0, out=None)",
}
ATTRIBUTES = {
    "Case": {"notes": tuple},
    "Result": {"tnr": float, "tec": float, "accepted": list, "rejected": list, "upper_bound": float, "notes": tuple},
    "Quote": {"earliest": pfsoas.Offer, "offers": tuple, "notes": tuple},
    "Offer": {
        "delivery": datetime,
        "price": float,
        "extra_energy_cost": float,
        "extra_demand_cost": float,
        "extra_shift_cost": float,
        "dropped": tuple,
        "delayed": tuple,
        "keeps_promises": bool,
    },
    "InputError": {},
    "NoPlanError": {"orders": tuple, "certain": bool},
}
FOR_ANY_FILE = "--select --column --dates --decimal --encoding"
FOR_ORDERS = "--time-unit --layout --machines --closed-orders --hidden-rows --struck-rows"
FOR_PRICES = "--timezone --file-timezone --unit"
FOR_INPUT = f"--start --preset --power-unit --counter {FOR_ORDERS} {FOR_PRICES} {FOR_ANY_FILE}"
FLAGS = {
    "": "--version",
    "dashboard": "--host --port --no-browser",
    "password": "--read-only --stdin --remove",
    "solve": "--out --workbook --report --semicolons --method --seed --seconds --iterations "
    f"--neighbours --tabu-length --slide-step-hours --language {FOR_INPUT}",
    "advance": f"--to --out --frozen-hours --language {FOR_INPUT}",
    "convert orders": f"--machines-out --language {FOR_ORDERS} {FOR_ANY_FILE}",
    "convert tariff": f"--language {FOR_PRICES} {FOR_ANY_FILE}",
}
FLAG = r"--[a-z][a-z-]*"


def test_the_public_names():
    assert sorted(pfsoas.__all__) == sorted([*FUNCTIONS, *ATTRIBUTES])
    assert re.match(r"\d+\.\d+\.\d+", pfsoas.__version__)
    assert issubclass(pfsoas.InputError, ValueError)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_functions_arguments(name):
    parameters = inspect.signature(getattr(pfsoas, name)).parameters.values()
    assert str(inspect.Signature([each.replace(annotation=each.empty) for each in parameters])) == FUNCTIONS[name]


def test_the_public_attributes():
    orders = "order,revenue,due,deadline,required,A\nX,90,4,4,yes,{}"
    case = make_case(orders.format(1))
    result = pfsoas.solve(case, iterations=1)
    quote = pfsoas.quote(result, {"A": 1})
    with pytest.raises(pfsoas.NoPlanError) as refusal:
        pfsoas.solve(make_case(orders.format(5)))
    for each in (case, result, quote, quote.earliest, refusal.value):
        for attribute, kind in ATTRIBUTES[type(each).__name__].items():
            assert isinstance(getattr(each, attribute), kind), attribute


@pytest.mark.parametrize("command", FLAGS)
def test_a_commands_flags(command, capsys):
    with pytest.raises(SystemExit):
        main([*command.split(), "--help"])
    usage = capsys.readouterr().out.split("\n\n")[0]
    assert set(re.findall(FLAG, usage)) == set(FLAGS[command].split())


def test_read_case_has_a_keyword_for_each_flag_about_the_input():
    keywords = {f"--{name.replace('_', '-')}" for name in inspect.signature(pfsoas.read_case).parameters}
    assert keywords - {"--path", "--more"} == set(FOR_INPUT.split())


def test_the_reference_lists_all_of_this_and_no_more():
    assert set(re.findall(FLAG, REFERENCE)) == {"--help", *" ".join(FLAGS.values()).split()}
    assert set(re.findall(r"^\| `(\w+)\(", REFERENCE, re.MULTILINE)) == set(FUNCTIONS)
    attributes = {(name, attribute) for name, public in ATTRIBUTES.items() for attribute in public}
    assert set(re.findall(r"`([A-Z]\w+)\.(\w+)`", REFERENCE)) == attributes


def test_machines_that_no_order_shares_do_not_stop_a_program_with_a_question(tmp_path):
    path = tmp_path / "times.csv"
    path.write_text("Order,Saw (h),Furnace 1 (h),Furnace 2 (h)\nA,1,2,\nB,1,,3\n")
    case = pfsoas.read_case(path)
    assert len(case.stages) == 3
    assert any("separate steps" in note for note in case.notes) and any("--machines" in note for note in case.notes)
    assert len(pfsoas.read_case(path, machines="alternatives").stages) == 2
