from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lfree_bench.errors import InputError
from lfree_bench.model.equation import Equation
from lfree_bench.model.parsing import parse_proportion, parse_system, parse_systems


@pytest.mark.parametrize(
    "text",
    [
        *(
            "x+y=2z",
            " x + y = 2 z ",
            "X+Y=2Z",
            "x+y==2*z",
            "x+y=z*2",
            "x+y-2z=0",
            "x+y=2z.",
            "x + y + -2z = 0",
        ),
        *("x_1 + x_2 = 2x_3", "x1+x2=2x3", "x_{1}+x_2=2x3", r"$x_1 + x_2 = 2 \cdot x_3$", "x+x'=2x''"),
        *("x\u2081 + x\u2082 = 2x\u2083", "x + y \u2212 2\u00b7z = 0", "x\u00a0+\u00a0y = 2\u00d7z"),
        *("\U0001d465 + \U0001d466 = 2\U0001d467", "\ufeffx+y=2z\r\n", "\u03b1+\u03b2=2\u03b3"),
        *("x+y=z+z", "x-z=z-y", "2x+y+1=x+2z+1", "2(x-z)+y=x", "ap3", "AP3", "3-AP"),
    ],
)
def test_every_spelling_gives_the_same_equation(text):
    assert parse_system(text).equations == (Equation((1, 1, -2)),)


@pytest.mark.parametrize(
    "text",
    [
        *("x+y\u22610 (mod 7)", "x+y=0 (mod 7)", "x + y = 0 mod 7", "x+y=0(mod7).", "x+y=0, modulo 7"),
        *(r"$x+y \equiv 0 \pmod{7}$", r"x+y\equiv 0\pmod 7", r"x+y \equiv 0 \ (\mathrm{mod}\ 7)"),
    ],
)
def test_every_spelling_gives_the_same_congruence(text):
    assert parse_system(text).equations == (Equation((1, 1), 0, 7),)
    assert str(parse_system(text)) == "x+y=0 (mod 7)"


@pytest.mark.parametrize(
    ("text", "moduli", "warned"),
    [
        ("a+c\u22612b, b+d\u22612c (mod 7)", [7, 7], False),
        ("ap4 (mod 7)", [7, 7], False),
        ("x=y (mod 2), y=z (mod 3)", [2, 3], False),
        ("x+y=z, x\u2261y (mod 3)", [None, 3], False),
        ("x+y=z, x=y (mod 3)", [None, 3], True),
    ],
)
def test_each_equation_of_a_system_has_its_own_modulus(text, moduli, warned, caplog):
    system = parse_system(text)
    assert [equation.modulus for equation in system.equations] == moduli
    assert ("last equation only" in caplog.text) == warned
    assert parse_system(str(system)) == system


@pytest.mark.parametrize(("name", "terms"), [("b2", 2), ("b3", 3), ("B_4", 4), ("$B_{12}$", 12)])
def test_a_b_h_set_forbids_equal_sums_of_h_terms(name, terms):
    assert parse_system(name).equations == (Equation((1,) * terms + (-1,) * terms),)


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("|x-y|=4", ["x-y=4"]),
        (r"4 = \left| x - y \right|", ["x-y=4"]),
        ("abs(x-2y)=4", ["x-2y=4", "x-2y=-4"]),
        (r"x+y=\pm 4 \pmod 9", ["x+y=4 (mod 9)", "x+y=-4 (mod 9)"]),
        ("|x-y|=|z-w|", ["x-y=z-w"]),
        ("|x-y|=1, x+y=z", ["x-y=1, x+y=z", "x-y=-1, x+y=z"]),
    ],
)
def test_an_absolute_value_forbids_either_sign(text, meant):
    assert parse_systems(text) == tuple(map(parse_system, meant))


def test_constants_move_to_the_right():
    assert parse_system("2x + 3*y = 5z - 1").equations == (Equation((2, 3, -5), -1),)


def test_commas_join_equations_over_shared_variables():
    assert parse_system("a+c=2b, b+d=2c").equations == (Equation((1, 1, -2, 0)), Equation((0, -2, 1, 1)))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("xy=z", "not linear"),
        ("x*y=z", "not linear"),
        ("(x+1)(y+1)=z", "not linear"),
        ("x^2+y^2=z^2", "not linear"),
        ("x\u00b2+y\u00b2=z\u00b2", "not linear"),
        ("x**2=y", "not linear"),
        ("sin(x)=y", "not linear"),
        ("x+y<=z", "inequalities"),
        ("x+y\u2261z", "needs a modulus"),
        ("x+y=z (mod n)", "ends with its modulus"),
        ("x+y=z (mod -7)", "ends with its modulus"),
        ("x+y=z (mod 2^5)", "powers"),
        ("(x+y) % 7 = 0", "ends with its modulus"),
        ("x+y=z (mod 0)", "at least 1"),
        ("x+y\u2262z (mod 7)", "inequalities"),
        ("|x-y|=z", "absolute value"),
        ("|x-y|=-4", "absolute value"),
        ("|x|+|y|=4", "absolute value"),
        ("|x-y|=4 (mod 7)", "absolute value"),
        ("|x-2y|=4", "several equations"),
        ("b1", "two terms"),
        ("x/2+y=z", "integers"),
        ("1.5x+y=z", "integers"),
        ("x+y=1e3", "in full"),
        ("x1+...+x5=y", "every term"),
        ("x+y=z=w", "exactly one"),
        ("x+y=1,000z", "exactly one"),
        ("x+y=2 3z", "out of place"),
        ("x+y", "no '='"),
        ("", "no '='"),
        ("x+=z", "missing"),
        ("2(x+y=z", "not closed"),
        ("x+y=y+x", "no variable"),
        ("ap2", "three terms"),
        ("(" * 5000 + "x=y", "too deeply"),
    ],
    ids=lambda value: value[:20],
)
def test_what_is_not_a_linear_equation_is_refused_with_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_system(text)


@pytest.mark.parametrize(("text", "warning"), [("x+y+w=z+w", "w cancel"), ("x+X=y", "capital and small")])
def test_a_likely_slip_gets_a_warning(text, warning, caplog):
    parse_system(text)
    assert warning in caplog.text


@given(st.lists(st.integers().filter(bool), min_size=1, max_size=12), st.integers())
def test_coefficients_of_any_size_are_read_exactly(coefficients, constant):
    text = " ".join(f"{c:+}*x_{i}" for i, c in enumerate(coefficients, 1)) + f" = {constant}"
    assert parse_system(text).equations == (Equation(tuple(coefficients), constant),)


SIDE = st.lists(st.sampled_from([*"xyzeE0123+++--*()_' ", "x_1", "_{", "}", "\u2081", "\u0663"]), max_size=7)


@settings(max_examples=300)
@given(st.lists(st.tuples(SIDE, SIDE), min_size=1, max_size=2) | st.text())
def test_any_text_is_refused_in_one_line_or_survives_printing(rows):
    text = rows if isinstance(rows, str) else ",".join("=".join(map("".join, row)) for row in rows)
    try:
        system = parse_system(text)
    except InputError as error:
        assert len(str(error).splitlines()) == 1
    else:
        assert parse_system(str(system)) == system


@pytest.mark.parametrize("value", ["2/5", " 2 / 5", "0.4", ".4", "0,4", "40%", "40 %", 0.4, Fraction(2, 5)])
def test_a_proportion_is_exact(value):
    assert parse_proportion(value) == Fraction(2, 5)


@pytest.mark.parametrize("value", ["40", "3/2", "1/0", "-0.1", "", "nan", float("inf"), Fraction(3, 2), True])
def test_a_proportion_outside_the_unit_interval_is_refused(value):
    with pytest.raises(InputError, match="between 0 and 1"):
        parse_proportion(value)
