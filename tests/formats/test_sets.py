import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lfree_bench.errors import InputError
from lfree_bench.formats.bfiles import read_b_file
from lfree_bench.formats.sets import parse_set
from lfree_bench.formats.sets.several import SeveralSets

SET = [-3, 2, 12, 1200]


@pytest.mark.parametrize(
    "text",
    [
        *(
            "-3\n2\n12\n1200\n",
            "\n -3 \n\n2\n12\n\n1200",
            "-3,\n2,\n12,\n1200,\n",
            '"-3"\n"2"\n"12"\n"1200"\n',
        ),
        *("-3,2,12,1200", "-3, 2, 12, 1200,", "-3;2;12;1200", "-3\t2\t12\t1200", "-3 2 12 1200"),
        *("{-3, 2, 12, 1200}", "[-3,2,12,1200]", "(-3, 2, 12, 1200)", r"$A = \{-3, 2, 12, 1200\}$"),
        *("[\n  -3,\n  2,\n  12,\n  1200\n]\n", '["-3", "2", "12", "1200"]', "-3, 2,\n12, 1200\n"),
        *("-3.0\n2.0\n12.00\n1200.0\n", "\u22123, +2, 12, 1_200", "-3\n2\n12\n1.200E+03\n"),
        *("value\n-3\n2\n12\n1200\n", "My set of 4 numbers\n\nvalue\n-3\n2\n12\n1200\n"),
        "n = 4\nA = {-3, 2, 12, 1200}\n",
        "Details,Results\nname,size\na,-3\nb,2\nc,12\nd,1200\n",
        "name,size\n,mm\na,-3\nb,2\nc,12\nd,1200\n",
        "Author,Jane\n\nname,size\na,-3\nb,2\nc,12\nd,1200\n",
        "My set, a draft\nname,size\nnone yet,\na,-3\nb,2\nc,12\nd,1200\n",
        "name,value\na,-3\nb,2\nc,12\nd,1200\n",
        "Results;\nid;size\n1;-3\n2;2,0\n3;12\n4;1\u00a0200\n;\n",
        ",0\n0,-3\n1,2\n2,12\n3,1200\n",
        "# A000000\n1 -3\n2 2\n3 12\n4 1200\n",
        "0\t-3\n1\t2\n2\t12\n3\t1200\n",
        "-3 # the least\n2\n# more\n12\n1200\n",
    ],
)
def test_every_layout_gives_the_same_set(text):
    assert parse_set(text) == SET


@pytest.mark.parametrize(
    "text", ["-1..3,7", "-1 .. 3, 7", "{-1,0,...,3,7}", "-1, \u2026, 3, 7", "-1..3\n7\n"]
)
def test_ranges_include_both_ends(text):
    assert parse_set(text) == [-1, 0, 1, 2, 3, 7]


@pytest.mark.parametrize("text", ["{}", "[]", "", " \n"])
def test_the_empty_set_can_be_written(text):
    assert parse_set(text) == []


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1\n1.23E+18\n", "line 2: .* rounded"),
        ("1\n9007199254740993.0\n", "line 2: .* rounded"),
        ("1\n2\n2.5\n", "line 3: '2.5' is not an integer"),
        ("1\n2\n1.200\n", "line 3: .* thousands"),
        ("1\n2\n1,200\n", "line 3: .* one number or several"),
        ("950, 1,200", "one number or several"),
        ("1..1,000", "one number or several"),
        ("1\n2\nl2\n4\n", "line 3"),
        ("1\n#REF!\n3\n", "line 2"),
        ("value\nNaN\n2\n3\n", "line 2: 'NaN'"),
        ("name,value\na,1\nb,2\nTotal,3\n", "line 4: the row 'Total'"),
        ("1\nNaN\n3\n", "line 2"),
        ("name,value\na,NaN\nb,2\nc,5\n", "line 2: 'NaN'"),
        ("name,size\na,#N/A\nb,NA\nc,5\nd,7\n", "line 2: '#N/A'"),
        ("name;size\na;unknown\nb;2\nc;5\n", "line 2: 'unknown'"),
        ("a,NaN\nb,2\nc,5\n", "line 1"),
        ("1 5\n2 7\n#BEZUG! 9\n", "line 3"),
        ("name;value\na;1\nb;2\nSumme;3\n", "line 4: the row 'Summe'"),
        ("A = {1, 4}\nB = {2, x}\n", "line 2: 'x'"),
        ("A = {1, 4}\nA = {2, 3}\n", "line 2: two sets have the name"),
        ("1 5\n2 7\n4 9\n5 11\n", "line 3: .* b-file"),
        ("1 5\n2 7\n3 9\n4\n", "line 4: .* b-file"),
        ("5 9\n2 7\n", "line 1: .* table"),
        ("a,b\n5,9\n2,7\n", "line 2: any of the columns"),
        ("name,value\na,1\nb,2\nc\n", "line 4: expected 2 cells"),
        ("[1, 2, 3", "does not end with"),
        ("1,3,...,9", "steps of 1"),
        ("1,2,3,...", "both of its ends"),
        ("9..1", "backwards"),
        ("1-40", "written 1..40"),
    ],
)
def test_a_doubtful_set_is_refused_with_its_line(text, message):
    with pytest.raises(InputError, match=message):
        parse_set(text)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("Title\n1\n2\n", "line 1: skipping the heading"),
        ("1 5\n2 7\n", "b-file"),
        ("name,value\na,1\nb,\nc,3\n", "line 3: skipping an empty cell"),
        ("name,value\na,\nb,2\nc,5\n", "line 2: skipping an empty cell"),
        ("", "empty set"),
    ],
)
def test_whatever_is_left_out_is_reported(text, warning, caplog):
    parse_set(text)
    assert warning in caplog.text


@pytest.mark.parametrize("column", ["b", "B", "2"])
def test_a_column_is_chosen_by_heading_or_number(column):
    assert parse_set("a,b\n5,9\n2,7\n", column=column) == [9, 7]


@pytest.mark.parametrize(
    ("text", "second"),
    [
        ("A = {1, 4}\nB = {2,\n 3}\n", "B"),
        ("A = 1, 4\n\nB = 2..3", "B"),
        ("{1, 4}, {2, 3}", "2"),
        ("[1, 4]\n[2, 3]\n", "2"),
        ("[\n [1, 4],\n [2, 3]\n]\n", "2"),
    ],
)
def test_several_sets_are_never_merged_and_one_can_be_chosen(text, second):
    with pytest.raises(SeveralSets, match="holds 2 sets") as refusal:
        parse_set(text)
    assert list(refusal.value.sets.values()) == [[1, 4], [2, 3]]
    assert parse_set(text, column=second) == [2, 3]


@pytest.mark.parametrize("row", ["#REF! 9", "#N/A,9", "3 #DIV/0!", "3 9 #REF!", "NaN NaN"])
def test_a_lost_value_in_a_b_file_is_no_comment_or_header(tmp_path, row):
    (tmp_path / "b.txt").write_text(f"# A000000\n{row}\n4 11 # new\n")
    with pytest.raises(InputError, match="line 2"):
        read_b_file(tmp_path / "b.txt")


def test_integers_may_be_longer_than_python_converts():
    assert parse_set(f"1, 1{'0' * 5000}") == [1, 10**5000]


LAYOUTS = [
    lambda values: "\n".join(map(str, values)),
    lambda values: " ".join(map(str, values)),
    lambda values: "x\n" + "".join(f'"{value}"\n' for value in values),
    lambda values: "".join(f"{n} {value}\n" for n, value in enumerate(values, 1)),
    lambda values: "n,a(n)\n" + "".join(f"{n},{value}\n" for n, value in enumerate(values)),
    lambda values: ",".join(map(str, values)),
    str,
]


@settings(max_examples=300)
@given(st.lists(st.integers(0, 1500) | st.integers(), min_size=2, max_size=8), st.sampled_from(LAYOUTS))
def test_a_written_set_reads_back(values, layout):
    assert parse_set(layout(values)) == values


PIECES = [*'0123,,; \t\n\n\n-.{}[]"#:ex|', "..", "...", "000", "value", "\u00a0", "\u00b2", "\x0c", "sep=;"]


@settings(max_examples=300)
@given(st.lists(st.sampled_from(PIECES), max_size=14).map("".join), st.sampled_from([None, None, "2"]))
def test_any_text_gives_integers_or_one_line(text, column):
    try:
        assert all(type(element) is int for element in parse_set(text, column=column))
    except InputError as error:
        assert len(str(error).splitlines()) == 1
