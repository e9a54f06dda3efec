"""The verdicts as JUnit XML, for CI: a suite for each claim, a case for each check."""

import re
from pathlib import Path
from xml.etree import ElementTree

from l1dp.atomic_files import write_text
from l1dp.report.terminal import Entry
from l1dp.workflow import stored

_NOT_XML = re.compile("[^\t\n\r -\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


def write_junit(verdicts_file: Path, junit_file: Path) -> None:
    """What makes `l1dp verify` exit 1 is a failure. What is undecided is skipped."""
    verdicts, root = stored.read(verdicts_file), ElementTree.Element("testsuites", name="l1dp")
    for entry in (*verdicts["claims"], *verdicts["studies"]):
        suite = ElementTree.SubElement(root, "testsuite", name=f"{entry['id']}: {entry['title']}")
        for check in entry["checks"]:
            _add_case(suite, entry["id"], check["name"], check, "supported", "refuted")
        for control in entry["controls"]:
            _add_case(
                suite, entry["id"], f"control: {control['name']}", control, "refuted", "supported"
            )
        whole = {"verdict": entry["verdict"].replace("measured", "supported")}
        _add_case(suite, entry["id"], "verdict", whole, "supported", "refuted")
    # The attributes are those of junit-10.xsd, by which Jenkins's xUnit plugin checks a file.
    counted = {"tests": "testcase", "failures": "failure", "errors": "error"}
    for element in (root, *root):
        own = counted if element is root else counted | {"skipped": "skipped"}
        for attribute, tag in own.items():
            element.set(attribute, str(len(element.findall(f".//{tag}"))))
    ElementTree.indent(root)
    text = ElementTree.tostring(root, encoding="unicode")
    write_text(junit_file, f'<?xml version="1.0" encoding="utf-8"?>\n{_NOT_XML.sub("?", text)}\n')


def _add_case(
    suite: ElementTree.Element, claim: str, name: str, check: Entry, passes: str, fails: str
) -> None:
    case = ElementTree.SubElement(suite, "testcase", classname=claim, name=name)
    if check["verdict"] != passes:
        keys = ("measured", "interval", "predicted", "note")
        evidence = "\n".join(
            f"{key}: {check[key]}" for key in keys if check.get(key) not in (None, "")
        )
        tag = "failure" if check["verdict"] == fails else "skipped"
        ElementTree.SubElement(case, tag, message=check["verdict"]).text = evidence
