"""The page as a reader uses it, in Chromium at 1,300 pixels."""

import shutil
from dataclasses import replace
from pathlib import Path

import pytest
from chromium import chromium
from stored_competitions import optimum, question, run, setup, simulated

from lfree_bench.api.reporting import report
from lfree_bench.competition import store

HOSTILE = "</script><img src=x onerror=\"document.title='run'\">"
LONG = "CASHWMaxSAT-DisjCom-S6-with-core-boosting-and-stratification"
SLOWNESS = {"quick": 0.3, "plain": 1, "copy": 1, LONG: 2, HOSTILE: 4, "求解器 #1?": 8}
ODD = "50% <i>odd</i> #1"
CSS = "css selector"


def write_contest(folder):
    made_up, runs = simulated(SLOWNESS, instances=30, repeats=2)
    odd = replace(
        question(ODD, answer=5, family="<u>"), equations=("x<y",), parameters={"set": [*range(999)]}
    )
    store.begin(folder, setup([odd, *made_up.instances.values()], SLOWNESS, 2), runs)
    store.add_run(
        folder, run(HOSTILE, ODD, 2, repeat=2, **optimum(4)), b"o 16\n<b>mine</b>\n", b"a warning\n"
    )
    report(folder)


@pytest.fixture(scope="module")
def browser():
    with chromium() as session:
        yield session


@pytest.fixture(scope="module")
def folder(browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp("a page #1")
    write_contest(folder)
    return folder


@pytest.fixture
def page(browser, folder):
    browser.get((folder / "report.html").as_uri())
    yield browser
    assert browser.get_log("browser") == []


def texts(page, selector):
    return page.execute_script(
        "return [...document.querySelectorAll(arguments[0])].map((one) => one.textContent)", selector
    )


def click(page, selector, text):
    page.find_elements(CSS, selector)[texts(page, selector).index(text)].click()


def instances(page):
    return [text.split(" x")[0] for text in texts(page, "#max-instances td:first-child")]


def test_six_entrants_fit_and_the_ranking_is_on_the_first_screen(page):
    overflowing = """return [...document.querySelectorAll("html, .scroll, td, th")]
        .filter((one) => one.scrollWidth > one.clientWidth + 1).map((one) => one.textContent.slice(0, 80))"""
    assert page.execute_script("return innerWidth") == 1300 and page.execute_script(overflowing) == []
    assert sorted(texts(page, "#max-instances th")[1:7]) == sorted(SLOWNESS)
    ranking = page.find_element(CSS, "#max-ranking").rect
    assert ranking["y"] + ranking["height"] < page.execute_script("return innerHeight")


def test_names_stay_text_and_the_plots_load(page):
    assert page.title == "Competition on made up" and not page.find_elements(CSS, "i, u, td img")
    assert HOSTILE in texts(page, "#max-ranking td") and HOSTILE in texts(page, "#max-scatter option")
    widths = page.execute_script("return [...document.images].map((image) => image.naturalWidth)")
    assert len(widths) == 2 and min(widths) > 500


def test_a_row_has_its_equation_parameters_cost_and_memory(page):
    instance, first, *_, known = texts(page, "#max-instances tbody tr:nth-child(2) td")
    assert (instance, known) == ("interval-0 x+y=2z interval, n=100 20 elements", "5 planted")
    assert first.startswith("5 cost 15 ") and first.endswith(" s 40 MiB")
    assert texts(page, "#max-ranking tbody tr:first-child td")[5] == "69"


def test_filters_by_family_verdict_and_text_combine(page):
    click(page, "#max-instances button", "Next")
    assert texts(page, "#max-instances .controls span") == ["26 to 31 of 31"]
    click(page, "#max-instances [name=family] option", "primes")
    assert instances(page) == [f"primes-{number}" for number in range(1, 30, 2)]
    page.find_element(CSS, "#max-instances input").send_keys("N=11 z+w")
    assert instances(page) == [f"primes-{number}" for number in range(11, 20, 2)]
    click(page, "#max-instances [name=verdict] option", "wrong")
    assert texts(page, "#max-instances .controls span") == ["No row matches."]
    page.find_element(CSS, "#max-instances input").send_keys("\b" * 8)
    click(page, "#max-instances [name=family] option", "all")
    assert instances(page) == [ODD]


def test_an_entrants_column_sorts_by_par2_with_runs_not_made_last(page, folder):
    made_up, runs = simulated(SLOWNESS, instances=30, repeats=2)
    par2 = dict.fromkeys(made_up.instances, 0)
    for one in runs:
        par2[one.instance] += (one.solver == "plain") * (one.usage.wall_seconds if one.usage.finished else 20)
    click(page, "#max-instances th button", "plain")
    assert instances(page) == sorted(par2, key=par2.get)[:25]
    click(page, "#max-instances th button", "plain")
    assert instances(page) == sorted(par2, key=par2.get, reverse=True)[:25]


@pytest.mark.parametrize(
    ("table", "text", "log"),
    [("max-instances", "2.00 s", "o 16\n<b>mine</b>"), ("doubtful-runs", "stderr", "a warning")],
)
def test_a_result_leads_to_its_log(page, table, text, log):
    click(page, f"#{table} tbody tr:first-child a", text)
    assert page.find_element(CSS, "body").text == log


def test_the_reader_picks_the_pair_of_the_scatter_plot(page):
    def points():
        return page.execute_script(
            """return [...document.querySelectorAll("#max-scatter circle")]
            .map((point) => [point.cx.baseVal.value - 56, 356 - point.cy.baseVal.value])"""
        )

    click(page, "#max-scatter label:first-child option", "quick")
    click(page, "#max-scatter label:last-child option", LONG)
    before = points()
    assert len(before) == 30 and all(0 < across <= up + 0.01 < 350 for across, up in before)
    assert texts(page, "#max-scatter p")[0].endswith("quick is significantly faster.")
    click(page, "#max-scatter label:first-child option", LONG)
    click(page, "#max-scatter label:last-child option", "quick")
    assert points() == [pytest.approx([up, across], abs=0.01) for across, up in before]
    click(page, "#max-scatter label:first-child option", "plain")
    click(page, "#max-scatter label:last-child option", "copy")
    assert texts(page, "#max-scatter p")[0].endswith("They are not separated.")


def test_the_page_of_a_check_has_the_same_filters(browser, tmp_path):
    report(shutil.copytree(Path(__file__).parents[1] / "samples" / "check-1", tmp_path / "check"))
    browser.get((tmp_path / "check" / "report.html").as_uri())
    cases = browser.find_elements(CSS, "div.table")[-1]
    assert len(cases.find_elements(CSS, "tbody tr")) == 4
    cases.find_element(CSS, "[name=verdict] option[value=match]").click()
    assert len(cases.find_elements(CSS, "tbody tr")) == 3 and browser.get_log("browser") == []


@pytest.mark.slow
def test_a_report_of_100_000_runs_opens(browser, tmp_path):
    slowness = {f"solver-{number}": 1 + number / 5 for number in range(10)}
    store.begin(tmp_path, *simulated(slowness, instances=10_000, repeats=1))
    assert report(tmp_path).comparisons["significant"].all()
    browser.get((tmp_path / "report.html").as_uri())
    click(browser, "#max-instances th button", "solver-9")
    browser.find_element(CSS, "#max-instances input").send_keys("primes-9999")
    assert instances(browser) == ["primes-9999"]
    assert browser.execute_script('return document.querySelectorAll("circle").length') == 10_000
