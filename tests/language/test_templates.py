"""Every template can be extracted and filled in, and no text for people is written outside one."""

import ast
import inspect
import re
from collections import defaultdict

import pytest
import streamlit as st
from babel.messages import extract

from pfsoas.language import templates
from pfsoas.language.messages import PLACEHOLDER
from pfsoas.language.templates import KEYWORDS, template_calls
from pfsoas.locations import APP_FOLDER

TREES = {path.relative_to(APP_FOLDER).as_posix(): ast.parse(path.read_bytes()) for path in templates.source_files()}
CALLS = [(f"{name}:{call.lineno}", texts) for name, tree in TREES.items() for call, texts in template_calls(tree)]

# What takes text for people, and how many of its first arguments do.
TAKES_TEXT = {"Fault": 2, "BadCell": 2, "Question": 1, "NoPlanError": 1, "BrokenPlanError": 1, "note": 1}
# The command line's --help, and the sentences by which files of release 1 are recognised.
ENGLISH_ONLY = ("pfsoas/cli/__init__.py", "pfsoas/scenarios/formats/release_1.py")
# Each of these marks one thing that several modules put in their own words.
SHARED_CODES = {"empty_file", "mixed_currencies", "no_work", "price_gap", "start_assumed", "use_flag", "zone_assumed"}
TEXT_KEYWORDS = {"label", "body", "help", "placeholder", "text", "title", "captions", "problem", "remedy", "page_title"}
STREAMLIT_WITHOUT_TEXT = {"html", "switch_page", "Page", "page_link", "form", "space", "query_params", "session_state"}
STREAMLIT_WITHOUT_TEXT |= {"get_option", "user"}
INPUT = re.compile(
    "(text|number|date|time|datetime)_input|text_area|selectbox|multiselect|radio|pills|segmented_control"
    "|(select_)?slider|toggle|checkbox"
)
MARKUP = re.compile(r":material/\w+:|:[\w-]+\[|&\w+;|<[^<>]*>|pfsoas")


def faults_of_templates(tree):
    for call, texts in template_calls(tree):
        if texts.keys() != set(KEYWORDS[call.func.id]) or not all(texts.values()):
            yield call, "is not a literal"
            continue
        if not re.fullmatch("[a-z][a-z0-9_]*", texts.get("code", "none")):
            yield call, "has a malformed code"
        both = texts["one"] + texts.get("many", "")
        if re.search(r"(?<!%)\{\w", PLACEHOLDER.sub("", both)):
            yield call, "has an unknown format"
        used, given = {name for name, _style in PLACEHOLDER.findall(both)}, {each.arg for each in call.keywords}
        # The count may only pick the form, and `cell` may only be for code to read.
        optional = {"count", "cell"} if "many" in texts else given & {"cell"}
        if None not in given and used - optional != given - optional:
            yield call, f"does not match its arguments: {sorted((used ^ given) - optional)}"


def is_bare(node, f_strings=False):
    """Whether an expression has words outside a template; with `f_strings`, also whether it makes a finished string."""
    match node:
        case ast.Constant(value=str(text)):
            return bool(re.search("[A-Za-z]{2}", MARKUP.sub("", text)))
        case ast.JoinedStr(values):
            literal = "".join(each.value if isinstance(each, ast.Constant) else "0" for each in values)
            return f_strings or is_bare(ast.Constant(literal))
        case ast.Call(func=ast.Name("_")):
            return f_strings
        case ast.IfExp(_, one, other) | ast.BinOp(one, ast.Add(), other):
            return is_bare(one, f_strings) or is_bare(other, f_strings)
        case ast.BoolOp(_, parts) | ast.List(parts) | ast.Tuple(parts):
            return any(is_bare(part, f_strings) for part in parts)
        case ast.ListComp(part) | ast.GeneratorExp(part):
            return is_bare(part, f_strings)
    return False


def bare_text(tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.AugAssign) and ast.unparse(node.target).endswith("notes") and is_bare(node.value, True):
            yield node, "is a bare note"
        if not isinstance(node, ast.Call):
            continue
        path = ast.unparse(node.func).split(".")
        keywords = [each.value for each in node.keywords if each.arg in TEXT_KEYWORDS]
        if path[-1] in TAKES_TEXT or re.search(r"notes\.(append|extend)$", ".".join(path)):
            if any(is_bare(each, True) for each in node.args[: TAKES_TEXT.get(path[-1], 1)] + keywords):
                yield node, "needs a message"
        elif path[-1] == "fault" and any(is_bare(each, True) for each in node.args[-2:]):
            yield node, "needs a message"
        elif path[0] == "st":
            first = [] if STREAMLIT_WITHOUT_TEXT & set(path) else node.args[:1]
            if any(map(is_bare, first + keywords)):
                yield node, "shows bare English"


def loose_sentences(node):
    """Sentences anywhere but in a template or a docstring, such as in a constant that is shown later."""
    match node:
        case ast.Expr(ast.Constant()):
            return
        case ast.Call(ast.Attribute(_, "exception") | ast.Name("ValueError")):  # These are for developers.
            return
        case ast.Call(ast.Name(name), args, keywords) if name in KEYWORDS:
            parts = [*args[len(KEYWORDS[name]) :], *keywords]
        case ast.Constant(str(text)) if re.search(r"[A-Za-z]{2} [a-z]{2,}[.?](?: [A-Z]|$)", text):
            yield node, f"is outside a template: {text[:50]}"
            return
        case _:
            parts = ast.iter_child_nodes(node)
    for part in parts:
        yield from loose_sentences(part)


def translated_at_import(node):
    match node:
        case ast.Call(func=ast.Name("_")) | ast.Call(ast.Name("str"), [ast.Call(ast.Name("phrase" | "message"))]):
            yield node, "is translated at import"
        case ast.FunctionDef() | ast.AsyncFunctionDef() | ast.Lambda():
            for part in (node.args, *getattr(node, "decorator_list", ())):
                yield from translated_at_import(part)
        case _:
            for child in ast.iter_child_nodes(node):
                yield from translated_at_import(child)


def inputs_without_key(tree):
    """Streamlit knows such an input by its label, so the language switch would empty it."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute) and INPUT.fullmatch(node.func.attr):
            by_place = list(inspect.signature(getattr(st, node.func.attr)).parameters)[: len(node.args)]
            given = {*by_place, *(each.arg for each in node.keywords)}
            if given.isdisjoint({"key", None}) and "disabled=True" not in ast.unparse(node):
                yield node, "has no key"


def found_by(check, folder=""):
    trees = ((name, tree) for name, tree in TREES.items() if name.startswith(folder))
    return [f"{name}:{node.lineno} {what}" for name, tree in trees for node, what in check(tree)]


def test_templates_are_literals_that_match_their_arguments():
    assert found_by(faults_of_templates) == []


def test_no_fault_question_note_or_widget_gets_bare_text():
    assert found_by(bare_text) == []


def test_every_input_has_a_key():
    assert found_by(inputs_without_key) == []


def test_no_sentence_stands_outside_a_template():
    assert [place for place in found_by(loose_sentences) if not place.startswith(ENGLISH_ONLY)] == []


def test_the_package_translates_nothing_at_import():
    """The pages may: they run again at each click."""
    assert found_by(translated_at_import, "pfsoas/") == []


@pytest.mark.parametrize(
    ("check", "source"),
    [
        (faults_of_templates, "phrase(text)"),
        (faults_of_templates, "_(f'{n} orders')"),
        (faults_of_templates, "_('{n} orders')"),
        (faults_of_templates, "_('Orders', n=1)"),
        (faults_of_templates, "_('{n:>5} orders', n=1)"),
        (faults_of_templates, "message('Too late.', 'late')"),
        (inputs_without_key, "st.toggle(label, True)"),
        (bare_text, "Fault(problem, 'Mend it.')"),
        (bare_text, "BadCell(f'{problem}', remedy)"),
        (bare_text, "notes.append(_('Assumed.'))"),
        (bare_text, "self.notes += ['Assumed.']"),
        (bare_text, "st.button(_('Go'), help='Starts.' if ready else None)"),
        (bare_text, "st.caption(f'{count} orders')"),
        (bare_text, "row.fault('due', problem, 'Mend it')"),
        (loose_sentences, "HINT = f'{name} is not saved.'"),
        (translated_at_import, "class A:\n    label = _('Go')"),
        (translated_at_import, "def button(label=_('Go')): ..."),
    ],
)
def test_the_checks_notice_a_slip(check, source):
    assert list(check(ast.parse(source)))


def test_a_code_belongs_to_one_module_or_one_template():
    """One fault may have several wordings. The same code with another wording elsewhere is a clash."""
    uses = defaultdict(set)
    for place, texts in CALLS:
        if "code" in texts:
            uses[texts["code"]].add((place.partition(":")[0], texts["one"]))
    clashes = {
        code: found for code, found in uses.items() if all(len(set(part)) > 1 for part in zip(*found, strict=True))
    }
    assert clashes.keys() - SHARED_CODES == set()


def test_a_singular_has_one_plural():
    """A catalogue is keyed by the code and the singular, so a second plural would be lost."""
    plurals = defaultdict(set)
    for _place, texts in CALLS:
        plurals[texts.get("code"), texts["one"]].add(texts.get("many"))
    assert {key: found for key, found in plurals.items() if len(found) > 1} == {}


def test_every_template_is_collected():
    written = {(each.context, each.id) for each in list(templates.extract())[1:]}
    forms = {(t.get("code"), (t["one"], t["many"]) if "many" in t else t["one"]) for _place, t in CALLS}
    assert written == forms >= {("date_pattern", "EEE d MMM y"), (None, ", ")}


def test_babels_own_scanner_finds_no_further_template():
    keywords = {name: (roles.index("one") + 1,) for name, roles in KEYWORDS.items()}
    found = {
        each[1] for path in templates.source_files() for each in extract.extract_from_file("python", path, keywords)
    }
    assert found
    assert found - {text for _place, texts in CALLS for text in texts.values()} == set()
