"""The rule language: its meaning against Python's own, its messages and its limits."""

import re

import numpy as np
import pytest
from random_rules import Meaning, random_rule
from scipy.optimize import linear_sum_assignment

ENGINES = ["auto", "symbolic", "classes", "dense", "sparse"]
SIDES = "rows = 100\ncolumns = 100\n"


def optimum(meaning, sign):
    """The most pairs, then the best weight. None if SciPy's doubles would not be exact."""
    bonus = 2 * meaning.rows * max(map(abs, meaning.weights.values()), default=0) + 1
    if bonus * meaning.rows > 2**50:
        return None
    gains = np.zeros((meaning.rows, meaning.columns))
    for pair, weight in meaning.weights.items():
        gains[pair] = sign * weight + bonus
    pairs = zip(*linear_sum_assignment(gains, maximize=True), strict=True)
    weights = [meaning.weights[pair] for pair in pairs if pair in meaning.weights]
    return len(weights), sum(weights)


@pytest.mark.filterwarnings("ignore::SyntaxWarning")
@pytest.mark.parametrize(
    ("seed", "bits"), [(seed, 2 + seed % 6) for seed in range(90)] + [(90, 8), (91, 8), (92, 9)]
)
def test_a_random_rule_means_what_python_says(bimatch, seed, bits):
    text = random_rule(seed, bits)
    meaning = Meaning(text)
    verb, sign = [("maximize", 1), ("minimize", -1)][seed // 6 % 2]
    expected = optimum(meaning, sign)
    for engine in ENGINES:
        arguments = [verb, bimatch.write("random.rule", text), "--engine", engine]
        if meaning.faults:
            message = bimatch(*arguments, status=2).stderr
            x, y = re.search(r"at x = (\d+), y = (\d+)", message).groups()
            assert meaning.faults[int(x), int(y)] in message, text
            continue
        answer = bimatch.json(*arguments)
        expected = expected or (answer["pairs"], answer["weight"])
        assert (answer["pairs"], answer["weight"]) == expected, text


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("weight = x + z", "3:14: unknown name 'z'"),
        ("größe = 1; weight = größe + z", "3:29: unknown name 'z'"),
        ("weight = len([1])", "3:10: unknown function 'len'"),
        ("weight = x / 2", "3:12: '/' cannot be used: it gives a float"),
        ("weight = 1.5", "3:10: '1.5' is a float"),
        ("weight = 1e6", "3:10: '1e6' is a float"),
        ("weight = 'a'", "3:10: ''' cannot be used: strings"),
        ("weight = x.bit_count()", "3:11: '.' cannot be used: attributes"),
        ("weight = x in [1]", "3:12: 'in' cannot be used"),
        ("weight = x && y", "3:12: '&&' cannot be used: write 'and'"),
        ("import os", "3:1: 'import' cannot be used"),
        ("weight = 012", "3:10: '012' is not a valid integer: drop the leading zero"),
        ("weight = 1__0", "an underscore belongs between digits"),
        ("weight = 0b12", "not one of its digits"),
        ("weight = 0x", "it has no digits"),
        ("weight = 1" + "0" * 160, "it needs more than 512 bits"),
        ("weight = x \u2212 y", "3:12: unexpected character U+2212"),
        ("weight = $", "3:10: unexpected character '$'"),
        ("weight = (x +\n y", "3:10: this bracket is never closed"),
        ("weight = [1 2]", "3:13: expected ']' to close the bracket at 3:10, not '2'"),
        ("weight = x +", "3:13: expected a value, but the line ends"),
        ("weight = x if y", "expected 'else'"),
        ("weight = x == not y", "3:15: 'not' needs parentheses"),
        ("edge = x = y", "3:10: expected an operator or the end of the line, not '='; equality"),
        ("weight x", "3:8: expected '=' after the name"),
        ("3 = x", "3:1: expected a line of the form name = expression"),
        ("x = 3", "3:1: 'x' is built in"),
        ("rows = 3", "3:1: 'rows' is already defined on line 1"),
        ("edge = 1", "the rule does not define 'weight'"),
        ("weight = abs", "3:10: abs is a function"),
        ("weight = abs(x, y)", "3:10: abs takes one argument, not 2"),
        ("weight = min(x)", "3:10: min takes two or more"),
        ("weight = [1, 2]", "3:10: an integer is needed here"),
        ("weight = x[0]", "3:11: only a table takes an index"),
        ("weight = [1] if x else 2", "3:10: the alternatives must both be integers"),
        ("weight = [1, [2]][x]", "3:18: this table has items of different depths"),
        ("weight = 2 ** x", "3:12: an exponent cannot depend on x or y"),
        ("weight = 2 ** -1", "3:12: a negative exponent"),
        ("weight = 2**2**40", "3:11: overflow: a value needs more than 512 bits\n"),
        ("weight = 1 << 10**12", "3:12: overflow: a value needs more than 512 bits\n"),
        ("unused = 1 // 0", "3:12: division by zero\n"),
        ("weight = x // (y - 70)", "3:12: division by zero, at x = 0, y = 70"),
        ("weight = [1, 5 % (x - 9)][0]", "3:16: division by zero, at x = 9, y = 0"),
        ("edge = 1 << (x != 7) - 1\nweight = 0", "3:10: a negative shift count, at x = 7, y = 0"),
        ("weight = [[1, 2], [3]][x == 5][y == 6]", "3:31: index 1 is out of range for a table of"),
        ("weight = (x == 3) << 63", "3:10: overflow: the weight does not fit a 64-bit integer, at"),
        (
            "weight = 1 << (x == 3) * 600 > 0",
            "3:12: overflow: a value needs more than 512 bits, at",
        ),
        pytest.param("weight = " + "(" * 9999, "nested more than 200 deep", id="brackets"),
        pytest.param("weight = " + "-" * 9999, "nested more than 200 deep", id="signs"),
        pytest.param("weight = " + "1**" * 9999, "nested more than 200 deep", id="powers"),
        pytest.param("\n" * 10**6, "at most 1000000 lines", id="lines"),
    ],
)
def test_a_fault_is_placed_and_explained(bimatch, lines, message):
    errors = bimatch("maximize", bimatch.write("bad.rule", SIDES + lines), status=2).stderr
    assert "bad.rule:" in errors
    assert message in errors


@pytest.mark.parametrize(
    ("rows", "message"),
    [("x", "cannot depend on x or y"), ("-1", "must be from 0"), ("2**62 + 1", "must be from 0")],
)
def test_a_side_is_a_count(bimatch, rows, message):
    text = f"rows = {rows}\ncolumns = 1\nweight = 1"
    assert f":1:8: rows {message}" in bimatch("maximize", "-", feed=text, status=2).stderr


@pytest.mark.parametrize(
    ("setting", "message"),
    [
        ("bits=3", "'bits' cannot be set: the rule defines no such constant"),
        ("weight=3", "3:1: 'weight' cannot be set: it depends on x or y"),
        ("rows=x", "the setting of rows: the value cannot depend on x or y"),
        ("rows=1.5", "the setting of rows: '1.5' is a float"),
        ("rows=1//0", "the setting of rows: division by zero"),
        ("rows=1;columns=2", "expected the end of the value"),
        ("rows", "set must be NAME=VALUE"),
    ],
)
def test_a_bad_setting_is_refused(bimatch, setting, message):
    run = bimatch("maximize", "-", "--set", setting, feed=SIDES + "weight = x", status=2)
    assert message in run.stderr


def test_only_a_rule_takes_settings(bimatch, shifts):
    assert "not a rule" in bimatch("maximize", shifts, "--set", "a=1", status=2).stderr


def test_settings_replace_integers_and_tables(bimatch):
    text = "n = 1\nt = [0]\nrows = n\ncolumns = n\nweight = t[x]"
    answer = bimatch.json("maximize", "-", "--set", "n=1 + 1", "--set=t=[3, 4]", feed=text)
    assert (answer["pairs"], answer["weight"]) == (2, 7)


@pytest.mark.parametrize("separator", ",;\t")
def test_a_table_with_equals_signs_is_not_a_rule(bimatch, separator):
    table = "n=1,a=1,a=2\nweight=2,1,5\nrows=3,2,1\n".replace(",", separator)
    assert bimatch.json("maximize", "-", feed=table)["weight"] == 7


@pytest.mark.parametrize(
    "text",
    [
        "n = 9; rows = n; columns = n; weight = x",
        "n=9;rows=n;columns=n;weight=x;",
        "rows=9;columns=9;weight=x # a; b",
        "t=[9,1];n=t[0]\nrows=n\ncolumns=n\nweight=x",
        "n=8+(1==1)\nrows=n\ncolumns=n\nweight=x",
        pytest.param("# a note\n" * 10000 + "rows = 9; columns = 9; weight = x", id="comments"),
    ],
)
def test_a_rule_is_recognised(bimatch, text):
    assert bimatch.json("maximize", "-", feed=text)["weight"] == 36


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(bimatch, encoding, line_end):
    text = "# é\nc = [1, # one\n 2]\n\n  rows = \\\n2\ncolumns = 2\nweight = c[x] * c[y]"
    name = bimatch.write("rule.txt", text.replace("\n", line_end).encode(encoding))
    assert bimatch.json("maximize", name)["weight"] == 5


def chain(step, length):
    lines = (f"a{at + 1} = {step.replace('a', f'a{at}')}\n" for at in range(length))
    return f"a0 = x\n{''.join(lines)}weight = a{length}"


@pytest.mark.parametrize(
    ("lines", "weight"),
    [
        pytest.param("weight = x" + " + x" * 99999, 100000, id="sum"),
        pytest.param(chain("a + 1", 30000), 60001, id="names"),
        pytest.param(chain("a + 1 if y else a + 2", 300), 901, id="names-in-branches"),
        pytest.param("weight = " + "0 if x > 5 else " * 20000 + "x", 1, id="else"),
        pytest.param("weight = " + "(1 + " * 200 + "x" + ")" * 200, 401, id="brackets"),
    ],
)
def test_a_long_rule_is_solved(bimatch, lines, weight):
    name = bimatch.write("long.rule", "rows = 2\ncolumns = 2\n" + lines)
    assert bimatch.json("maximize", name)["weight"] == weight


@pytest.mark.parametrize("limit", [["--time-limit", "0.3"], ["--memory-limit", "5M"]])
def test_a_limit_names_the_expression_that_grew(bimatch, limit):
    name = bimatch.write("big.rule", "rows = 2**40\ncolumns = rows\nweight = 1 + (x * y >> 70)")
    assert "the expression at big.rule:3:17" in bimatch("maximize", name, *limit, status=3).stderr


def test_a_later_version_is_refused_before_its_syntax(bimatch):
    rest = "\nrows = 2\ncolumns = 2\nweight = x + y"
    assert bimatch.json("maximize", "-", feed=f"rule_version = 1{rest}")["weight"] == 2
    run = bimatch("maximize", "-", feed=f"rule_version = 2{rest} @ 3", status=2)
    assert ":1:1: this bimatch reads only rule_version = 1" in run.stderr
