from xml.etree import ElementTree

from l1dp.report.junit import write_junit
from l1dp.report.terminal import failures, scores
from l1dp.workflow import stored


def check(verdict, **fields):
    return {"name": "a <b> & \x00", "verdict": verdict, "caught": verdict == "refuted", **fields}


CLAIM = {
    "id": "thm-1",
    "title": "One",
    "verdict": "inconclusive",
    "checks": [check("supported"), check("untestable", note="why"), check("inconclusive")],
    "controls": [check("refuted"), check("supported", measured=0.5)],
}


def test_it_fails_just_where_the_exit_code_does(tmp_path):
    verdicts = {"claims": [CLAIM], "studies": []}
    stored.write(tmp_path / "verdicts.json", verdicts)
    write_junit(tmp_path / "verdicts.json", tmp_path / "junit.xml")
    root = ElementTree.parse(tmp_path / "junit.xml").getroot()
    counts = {"tests": "6", "failures": "1", "errors": "0"}
    assert root.attrib == {"name": "l1dp", **counts}
    assert root[0].attrib == {"name": "thm-1: One", "skipped": "3", **counts}
    assert len(failures(verdicts)) == 1
    assert root.find(".//failure").text == "measured: 0.5"
    assert root.find(".//testcase").get("name") == "a <b> & ?"


def test_a_check_that_is_set_aside_is_counted():
    assert scores(CLAIM) == ("1/3 (1 untestable)", "1/2")
