"""The other end of support/session.ts: one call a line on standard input, one answer a line on standard output."""

import json
import os
import sys
import traceback


def serve(*functions):
    by_name = {function.__name__: function for function in functions}
    answers = os.fdopen(os.dup(1), "w", buffering=1)
    # Whatever else is printed must not get among the answers.
    os.dup2(2, 1)
    for line in sys.stdin:
        name, arguments = json.loads(line)
        try:
            answer = {"result": by_name[name](*arguments)}
        except Exception:  # noqa: BLE001 - the test that called gets it
            answer = {"error": traceback.format_exc()}
        print(json.dumps(answer), file=answers)
