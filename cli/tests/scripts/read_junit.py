"""Prints what junitparser finds in a JUnit file."""

import sys

from junitparser import Failure, JUnitXml

for suite in JUnitXml.fromfile(sys.argv[1]):
    failing = [case for case in suite if any(isinstance(result, Failure) for result in case.result)]
    assert suite.failures == len(failing)
    assert all("dambreak solve" in case.result[0].text for case in failing)
    print(f"{suite.name}: {suite.tests} tests, failing {[case.name for case in failing]}")
