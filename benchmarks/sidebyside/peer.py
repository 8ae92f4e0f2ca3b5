"""One task of one peer, in a process of its own: `python -m sidebyside.peer MODULE TASK REQUEST`."""

import importlib
import json
import sys
from pathlib import Path

if __name__ == "__main__":
    module, task, request = sys.argv[1:]
    work = getattr(importlib.import_module(f"sidebyside.{module}"), task)
    print(json.dumps(work(json.loads(Path(request).read_text()))))
