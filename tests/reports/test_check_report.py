import json
import re
import shutil
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest
from chromium import chromium

from lfree_bench import InputError, check, report

SAMPLE = Path(__file__).parents[1] / "samples" / "check-1"


def test_the_page_is_self_contained_and_shows_names_as_text(tmp_path):
    graph = nx.cycle_graph(5)
    graph.name = "</script><b>=1+1"
    results = check(graph, "x+y=z", reductions="approximation", out=tmp_path)
    page = (tmp_path / "report.html").read_text()
    assert "<b>=1+1" in results["graph"][0] and "<b>=1+1" not in page
    assert re.findall(r'(?:src|href)="(.{10})', page) == ["data:image"] * 4  # graph, labels, times, ratios


def test_the_papers_bound_is_given_only_for_the_sets_that_it_is_about():
    results = check("cycle:4", ["x+y=z", "x+y=z+1"], reductions=["max", "count"])
    assert list(results["label_bound"]) == [8 * (28 + 8**3 + 1), None, None, None]
    assert results["largest_label"][0] < results["label_bound"][0]


def test_a_stored_check_of_format_1_gives_its_table_again(tmp_path):
    results = report(shutil.copytree(SAMPLE, tmp_path / "copy"))
    assert list(results["found"]) == [2, 2, 11, None]
    stored = pd.read_csv(tmp_path / "copy" / "results.csv")
    assert list(stored.columns[:6]) == ["graph", "equation", "reduction", "expected", "found", "verdict"]
    assert list(stored["verdict"]) == ["match", "match", "match", "not-applicable"]


@pytest.mark.parametrize(
    ("change", "reason"),
    [({"format": 3}, "newer"), ({"cases": [{"graph": "g"}]}, "damaged"), ({"cases": []}, "damaged")],
)
def test_a_newer_or_damaged_check_is_refused(tmp_path, change, reason):
    (tmp_path / "check.json").write_text(json.dumps(json.loads((SAMPLE / "check.json").read_text()) | change))
    with pytest.raises(InputError, match=reason):
        report(tmp_path)


@pytest.mark.slow
def test_in_a_browser_a_match_reads_as_an_answer_and_each_reason_is_whole(tmp_path):
    check(["cycle:5", "complete:99"], "x+y=z", reductions="count", out=tmp_path)
    with chromium() as browser:
        browser.get((tmp_path / "report.html").as_uri())
        assert "match (both give 11)" in browser.find_element("tag name", "body").text
        cells = browser.find_elements("xpath", "//td[contains(., 'raise it with --limit')]")
        cut = "return arguments[0].scrollWidth > arguments[0].clientWidth"
        assert len(cells) == 2 and not any(browser.execute_script(cut, cell) for cell in cells)
